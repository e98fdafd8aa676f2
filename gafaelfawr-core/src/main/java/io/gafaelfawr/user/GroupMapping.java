package io.gafaelfawr.user;

import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.SetMultimap;
import java.util.Collection;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/** Which groups grant which scopes. */
final class GroupMapping {
  private final ImmutableSetMultimap<GroupName, Scope> scopesByGroup;

  GroupMapping(SetMultimap<GroupName, Scope> scopesByGroup) {
    this.scopesByGroup = ImmutableSetMultimap.copyOf(scopesByGroup);
  }

  /** Returns the scopes of each of these groups that grants any. */
  SortedMap<GroupName, Scopes> grants(Collection<GroupName> groups) {
    var grants = new TreeMap<GroupName, Scopes>();
    groups.stream()
        .filter(scopesByGroup::containsKey)
        .forEach(group -> grants.put(group, Scopes.copyOf(scopesByGroup.get(group))));
    return grants;
  }

  /** Returns a session's scopes, or nothing if no group is mapped. */
  Optional<Scopes> sessionScopes(Collection<GroupName> groups) {
    return grants(groups).values().stream()
        .reduce(Scopes::plus)
        .map(scopes -> scopes.plus(Scope.USER_TOKEN));
  }
}
