package io.gafaelfawr.user;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.collect.Sets;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** Works out which scopes a user's groups grant. */
final class GroupScopes {
  private final GroupRules rules;
  private final boolean hasDirectory;

  /** Keyed by identity, so that a user's scopes are worked out once for each look-up. */
  private final Cache<DirectoryEntry, Scopes> granted =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().build();

  GroupScopes(GroupRules rules, boolean hasDirectory) {
    this.rules = rules;
    this.hasDirectory = hasDirectory;
  }

  /** Returns the scopes that a login would get now, whatever the user's tokens state. */
  Scopes granted(Username username, DirectoryEntry entry) {
    Function<DirectoryEntry, Scopes> work =
        unused ->
            of(Subject.of(username, UserMetadata.NONE), entry, Set.of(), Set.of())
                .orElse(Scopes.of());
    // Users with no entry may share one object, which must not be a key.
    return entry.isFound() ? granted.get(entry, work) : work.apply(entry);
  }

  /** Returns the scopes that a user's groups give a session, or nothing if they grant none. */
  Optional<Scopes> of(
      Subject subject,
      DirectoryEntry entry,
      Set<GroupName> groupsWithoutGid,
      Set<String> foreignGroups) {
    Scopes all =
        outside(subject, entry, groupsWithoutGid, foreignGroups)
            .plus(rules.hasLeft(subject, entry) ? Scopes.of() : entry.enrollment().scopes());
    return all.isEmpty() ? Optional.empty() : Optional.of(all.plus(Scope.USER_TOKEN));
  }

  /** Returns the scopes that the provider's or the directory's groups give. */
  Scopes outside(
      Subject subject,
      DirectoryEntry entry,
      Set<GroupName> groupsWithoutGid,
      Set<String> foreignGroups) {
    LoginGroups groups =
        names(
            rules.outsideGroups(subject, entry),
            rules.foreignGroups(subject, entry),
            groupsWithoutGid,
            foreignGroups);
    return rules
        .mapping()
        .sessionScopes(Sets.union(groups.found(), groups.skipped()))
        .orElse(Scopes.of());
  }

  LoginGroups names(
      Subject subject,
      DirectoryEntry entry,
      Set<GroupName> groupsWithoutGid,
      Set<String> foreignGroups) {
    return names(
        rules.grantingGroups(subject, entry),
        rules.foreignGroups(subject, entry),
        groupsWithoutGid,
        foreignGroups);
  }

  /** On a site with a directory, the groups that a login named do not count. */
  private LoginGroups names(
      List<GroupName> valid,
      Set<String> foreign,
      Set<GroupName> groupsWithoutGid,
      Set<String> foreignGroups) {
    var found = new TreeSet<String>();
    var skipped = new TreeSet<>(foreign);
    valid.forEach(group -> found.add(group.value()));
    if (!hasDirectory) {
      groupsWithoutGid.forEach(group -> found.add(group.value()));
      skipped.addAll(foreignGroups);
    }
    return new LoginGroups(found, skipped);
  }
}
