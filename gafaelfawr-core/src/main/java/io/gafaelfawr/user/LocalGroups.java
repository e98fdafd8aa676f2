package io.gafaelfawr.user;

import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSetMultimap;
import com.google.common.collect.Sets;
import java.util.Collection;
import java.util.Set;

/** Groups whose members the site itself names, as in the setting {@code localGroups}. Immutable. */
record LocalGroups(
    ImmutableSet<GroupName> names,
    ImmutableSet<GroupName> ofEveryone,
    ImmutableSetMultimap<Username, GroupName> byMember) {
  static final LocalGroups NONE =
      new LocalGroups(ImmutableSet.of(), ImmutableSet.of(), ImmutableSetMultimap.of());

  LocalGroups with(GroupName group, Collection<Username> members) {
    var more = ImmutableSetMultimap.<Username, GroupName>builder().putAll(byMember);
    members.forEach(member -> more.put(member, group));
    return new LocalGroups(plus(names, group), ofEveryone, more.build());
  }

  LocalGroups withEveryone(GroupName group) {
    return new LocalGroups(plus(names, group), plus(ofEveryone, group), byMember);
  }

  /** Everyone means all who log in, which a bot never does. */
  Set<GroupName> of(Username user) {
    return user.isBot() || ofEveryone.isEmpty()
        ? byMember.get(user)
        : Sets.union(ofEveryone, byMember.get(user));
  }

  private static ImmutableSet<GroupName> plus(Set<GroupName> groups, GroupName group) {
    return ImmutableSet.<GroupName>builder().addAll(groups).add(group).build();
  }
}
