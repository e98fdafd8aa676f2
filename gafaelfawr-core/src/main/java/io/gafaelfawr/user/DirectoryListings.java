package io.gafaelfawr.user;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.user.UserDirectory.GroupEntry;
import io.gafaelfawr.user.internal.IdCache;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Lists the whole directory, with the IDs that have been allocated so far. */
record DirectoryListings(
    Optional<UserDirectory> directory,
    UserEntries entries,
    Enrollments enrollments,
    Optional<IdCache> ids,
    IdRules rules,
    UsernamePolicy usernames) {
  /** Returns every user in the directory, with the IDs that they have so far. Allocates nothing. */
  SortedMap<Username, UserMetadata> allUsers() {
    Map<Username, DirectoryEntry> all = DirectoryIndex.entries(listing());
    // The roster is asked about all of them before any answer is awaited.
    for (List<Username> batch : Iterables.partition(List.copyOf(all.keySet()), 500)) {
      Maps.toMap(batch, enrollments::of)
          .forEach(
              (username, own) ->
                  all.computeIfPresent(
                      username, (unused, entry) -> entry.with(Futures.await(own))));
    }
    var groups = new HashSet<GroupName>();
    all.forEach(
        (username, entry) ->
            groups.addAll(
                rules.groups.groupsToAllocate(Subject.of(username, UserMetadata.NONE), entry)));
    Map<GroupName, Gid> gids = ids.map(cache -> cache.gids(groups, false)).orElse(Map.of());
    Map<Username, Uid> uids = ids.map(cache -> cache.uids(all.keySet())).orElse(Map.of());
    var users = new TreeMap<Username, UserMetadata>();
    all.forEach(
        (username, entry) -> {
          var allocated = new AllocatedIds(Optional.ofNullable(uids.get(username)), gids);
          users.put(
              username,
              rules.explain(Subject.of(username, UserMetadata.NONE), entry, allocated).metadata());
        });
    return users;
  }

  /**
   * Returns every group in the directory, and every local or managed one, that has a GID so far,
   * sorted by name. Allocates nothing.
   */
  List<Group> allGroups() {
    Stream<Group> managed =
        enrollments.groups().stream()
            .flatMap(group -> group.gid().map(gid -> new Group(group.name(), gid)).stream());
    return Group.sorted(Stream.concat(otherGroups().stream(), managed).toList());
  }

  private List<Group> otherGroups() {
    UserDirectory.Listing listing = listing();
    Set<GroupEntry> all = listing.members().keySet();
    if (ids.isEmpty()) {
      return Group.sorted(
          all.stream()
              .flatMap(group -> group.gid().map(gid -> new Group(group.name(), gid)).stream())
              .toList());
    }
    Set<GroupName> names =
        Sets.union(
            all.stream().map(GroupEntry::name).collect(toSet()), rules.groups.local().names());
    List<Username> owners =
        DirectoryIndex.entries(listing).entrySet().stream()
            .filter(user -> !rules.groups.spellsOthersGroup(user.getKey(), user.getValue()))
            .map(Map.Entry::getKey)
            .filter(
                user ->
                    rules.groups.privateGroups()
                        && names.contains(user.privateGroup())
                        && !rules.groups.local().names().contains(user.privateGroup()))
            .toList();
    var gids = new HashMap<GroupName, Gid>();
    ids.get().uids(owners).forEach((owner, uid) -> gids.put(owner.privateGroup(), uid.asGid()));
    Set<GroupName> owned = owners.stream().map(Username::privateGroup).collect(toSet());
    gids.putAll(ids.get().gids(Sets.difference(names, owned), false));
    return Group.sorted(
        gids.entrySet().stream().map(e -> new Group(e.getKey(), e.getValue())).toList());
  }

  /** A listing may rightly take long, so a small search first shows that the directory answers. */
  private UserDirectory.Listing listing() {
    entries.check(Username.of("nobody"));
    return directory
        .map(UserDirectory::list)
        .map(all -> DirectoryIndex.restrict(all, usernames))
        .orElse(new UserDirectory.Listing(List.of(), Map.of()));
  }
}
