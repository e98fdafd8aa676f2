package io.gafaelfawr.people.internal;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import com.google.common.graph.Traverser;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.GroupMapping;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserInfoService;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * Decides who may see a managed group and change its members. It reads the lists, never the copy.
 */
public record Ownership(Persons persons, UserInfoService users, GroupMapping mapping) {

  /**
   * Returns a test for the groups that a caller owns, by name or through a group. This may ask the
   * directory, so take no lock; the test itself reads the present memberships.
   */
  public Function<List<ManagedGroup>, List<ManagedGroup>> ownedBy(Caller caller) {
    if (caller.has(Scope.ADMIN_TOKEN)) {
      return all -> all;
    }
    caller.require(Scope.USER_TOKEN);
    TokenData token = caller.token().orElseThrow();
    Set<String> granting = users.groupNames(token, Set.of(), Set.of()).found();
    return all -> {
      Optional<String> id = persons.find(token.username()).map(Person::id);
      Map<String, Optional<Instant>> memberships =
          id.map(persons.roster().stores().memberships()::of).orElse(Map.of());
      Map<GroupName, ManagedGroup> byName = Maps.uniqueIndex(all, ManagedGroup::name);
      // A provider's group that has a managed group's name is not that group, and choosing a
      // username makes nobody an owner.
      Predicate<GroupName> isIn =
          name ->
              granting.contains(name.value())
                  && Optional.ofNullable(byName.get(name))
                      .map(group -> isLive(memberships, group))
                      .orElse(!name.equals(token.username().privateGroup()));
      return all.stream()
          .filter(
              group ->
                  id.filter(group.ownerIds()::contains).isPresent()
                      || group.ownerGroups().stream().anyMatch(isIn))
          .toList();
    };
  }

  private boolean isLive(Map<String, Optional<Instant>> memberships, ManagedGroup group) {
    return memberships.containsKey(group.id())
        && memberships
            .getOrDefault(group.id(), Optional.empty())
            .map(persons.roster().ambient().now()::isBefore)
            .orElse(true);
  }

  /**
   * Returns the names of the groups that grant an {@code admin:} scope, and of those that own one,
   * at any remove.
   */
  public Set<GroupName> administrative(List<ManagedGroup> all) {
    Map<GroupName, ManagedGroup> byName = Maps.uniqueIndex(all, ManagedGroup::name);
    List<GroupName> granting =
        all.stream()
            .filter(
                group ->
                    group
                        .scopes()
                        .plus(
                            mapping
                                .sessionScopes(List.of(group.name().value()))
                                .orElse(Scopes.of()))
                        .names()
                        .stream()
                        .anyMatch(scope -> scope.startsWith("admin:")))
            .map(ManagedGroup::name)
            .toList();
    return ImmutableSet.copyOf(
        Traverser.<GroupName>forGraph(
                name ->
                    Optional.ofNullable(byName.get(name))
                        .map(ManagedGroup::ownerGroups)
                        .orElse(Set.of()))
            .breadthFirst(granting));
  }
}
