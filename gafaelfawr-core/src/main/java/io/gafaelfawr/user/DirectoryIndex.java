package io.gafaelfawr.user;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import io.gafaelfawr.user.UserDirectory.GroupEntry;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;

/** Turns a listing of the whole directory into the entries that single look-ups would give. */
final class DirectoryIndex {
  private DirectoryIndex() {}

  static Map<Username, DirectoryEntry> entries(UserDirectory.Listing listing) {
    ListMultimap<Username, GroupEntry> byMember = ArrayListMultimap.create();
    ListMultimap<Gid, GroupEntry> byGid = ArrayListMultimap.create();
    var byName = new HashMap<GroupName, GroupEntry>();
    var peopled = new HashSet<GroupName>();
    listing
        .members()
        .forEach(
            (group, members) -> {
              members.forEach(member -> byMember.put(member, group));
              group.gid().ifPresent(gid -> byGid.put(gid, group));
              byName.putIfAbsent(group.name(), group);
              if (!members.isEmpty()) {
                peopled.add(group.name());
              }
            });
    var entries = new HashMap<Username, DirectoryEntry>();
    for (UserDirectory.User user : listing.users()) {
      var groups = new ArrayList<>(byMember.get(user.username()));
      user.gid()
          .filter(gid -> !listing.omittedGids().contains(gid))
          .map(byGid::get)
          .filter(holders -> holders.size() == 1)
          .ifPresent(groups::addAll);
      GroupName own = user.username().privateGroup();
      DirectoryEntry entry =
          DirectoryEntry.of(Optional.of(user), groups, Optional.ofNullable(byName.get(own)));
      entries.put(user.username(), peopled.contains(own) ? entry.withPeopled(own) : entry);
    }
    return entries;
  }

  /** Leaves out the users whose names the site does not accept. */
  static UserDirectory.Listing restrict(UserDirectory.Listing all, UsernamePolicy usernames) {
    return new UserDirectory.Listing(
        all.users().stream()
            .filter(user -> usernames.tryParse(user.username().value()).isPresent())
            .toList(),
        all.members(),
        all.omittedGids());
  }
}
