package io.gafaelfawr.user;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.collect.ImmutableSetMultimap.toImmutableSetMultimap;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Which groups grant which scopes, as in the setting {@code groupMapping}. Names are compared
 * exactly. Immutable.
 */
public final class GroupMapping {
  private final ImmutableSetMultimap<String, Scope> scopesByGroup;

  private final Builder grants;
  private final ImmutableSetMultimap<GroupName, GitHubTeam> teamsByName;

  private GroupMapping(Builder grants) {
    this.grants = grants;
    this.teamsByName =
        grants.scopesByTeam.keySet().stream()
            .collect(toImmutableSetMultimap(GitHubTeam::groupName, team -> team));
    var byGroup = ImmutableSetMultimap.<String, Scope>builder().putAll(grants.scopesByGroup);
    // A name that several mapped teams share does not say which is meant, so it grants what all do.
    teamsByName
        .asMap()
        .forEach(
            (name, teams) ->
                byGroup.putAll(
                    name.value(),
                    teams.stream()
                        .map(grants.scopesByTeam::get)
                        .reduce(Sets::intersection)
                        .orElseThrow()));
    this.scopesByGroup = byGroup.build();
  }

  /** Returns a builder in which no group grants anything. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that begins with this mapping's grants. */
  public Builder toBuilder() {
    return grants.copy();
  }

  /** Returns every scope that some group grants. */
  public Scopes scopes() {
    return Scopes.copyOf(scopesByGroup.values()).plus(scopesOf(grants.scopesByTeam.keySet()));
  }

  /**
   * Returns the scopes that these groups give a session: all that they grant, and {@code
   * user:token}. Returns nothing if none of them is mapped, in which case a login through a
   * provider is refused.
   */
  public Optional<Scopes> sessionScopes(Collection<String> groups) {
    List<Scope> granted =
        groups.stream().flatMap(group -> scopesByGroup.get(group).stream()).toList();
    return granted.isEmpty()
        ? Optional.empty()
        : Optional.of(Scopes.copyOf(granted).plus(Scope.USER_TOKEN));
  }

  /** Returns the scopes that are granted to these very teams. */
  public Scopes scopesOf(Collection<GitHubTeam> teams) {
    return Scopes.copyOf(
        teams.stream()
            .flatMap(team -> grants.scopesByTeam.get(team.normalized()).stream())
            .toList());
  }

  /**
   * Returns whether a team counts as a group, which it does not if it only spells a mapped team's
   * name.
   */
  public boolean admits(GitHubTeam team) {
    Set<GitHubTeam> meant = teamsByName.get(team.groupName());
    return meant.isEmpty() || meant.contains(team.normalized());
  }

  /** Returns the scopes of each of these groups that grants any. */
  SortedMap<GroupName, Scopes> grants(Collection<GroupName> groups) {
    var grants = new TreeMap<GroupName, Scopes>();
    groups.stream()
        .filter(group -> scopesByGroup.containsKey(group.value()))
        .forEach(group -> grants.put(group, Scopes.copyOf(scopesByGroup.get(group.value()))));
    return grants;
  }

  /** Returns the scopes, perhaps none, of each of these groups whose names are not valid here. */
  SortedMap<String, Scopes> foreignGrants(Collection<String> groups) {
    var grants = new TreeMap<String, Scopes>();
    groups.forEach(group -> grants.put(group, Scopes.copyOf(scopesByGroup.get(group))));
    return grants;
  }

  /** Collects the grants. */
  public static final class Builder {
    private final SetMultimap<String, Scope> scopesByGroup = HashMultimap.create();

    private final SetMultimap<GitHubTeam, Scope> scopesByTeam = HashMultimap.create();

    private Builder() {}

    private Builder copy() {
      var copy = new Builder();
      copy.scopesByGroup.putAll(scopesByGroup);
      copy.scopesByTeam.putAll(scopesByTeam);
      return copy;
    }

    /**
     * Gives a scope to the members of a group.
     *
     * @throws IllegalArgumentException if the scope's name is invalid, or the group's is empty
     */
    public Builder grant(String scope, String group) {
      checkArgument(!group.isEmpty(), "a group's name is not empty");
      scopesByGroup.put(group, Scope.of(scope));
      return this;
    }

    /**
     * Gives a scope to the members of this very team. Another team with the same group name is then
     * no group at all.
     *
     * @throws IllegalArgumentException if the scope's name is invalid, or the team's cannot be a
     *     group's
     */
    public Builder grantTeam(String scope, GitHubTeam team) {
      var unused = team.groupName();
      scopesByTeam.put(team.normalized(), Scope.of(scope));
      return this;
    }

    public GroupMapping build() {
      return new GroupMapping(copy());
    }
  }

  boolean names(GroupName group) {
    return scopesByGroup.containsKey(group.value()) || teamsByName.containsKey(group);
  }
}
