package io.gafaelfawr.adapters.ldap;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.graph.Traverser;
import com.unboundid.ldap.sdk.DN;
import com.unboundid.ldap.sdk.Entry;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.UserDirectory.GroupEntry;
import io.gafaelfawr.user.UserDirectory.Listing;
import io.gafaelfawr.user.UserDirectory.User;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Works out who is in which group from all the entries, as searches would for each user. */
final class Roster {
  private final Layout layout;
  private final List<Entry> groups;
  private final ListMultimap<Username, Entry> users = LinkedListMultimap.create();
  private final SetMultimap<DN, Username> owners = HashMultimap.create();

  Roster(Layout layout, List<Entry> userEntries, List<Entry> groups) {
    this.layout = layout;
    this.groups = groups;
    for (Entry entry : userEntries) {
      Entries.values(entry, layout.userSearchAttr())
          .flatMap(name -> UsernamePolicy.POSIX.tryParse(name.toLowerCase(Locale.ROOT)).stream())
          .forEach(username -> users.put(username, entry));
    }
    for (Username username : users.keySet()) {
      for (Entry entry : Entries.own(layout, username, List.copyOf(users.get(username)))) {
        Entries.dn(entry.getDN()).ifPresent(dn -> owners.put(dn, username));
      }
    }
  }

  Listing listing() {
    List<List<Username>> listed = groups.stream().map(this::listedUsers).toList();
    SetMultimap<Integer, Integer> subgroups = subgroups();
    Traverser<Integer> nesting = Traverser.forGraph(subgroups::get);
    var members = new LinkedHashMap<GroupEntry, Set<Username>>();
    var omittedGids = new HashSet<Gid>();
    List<User> people = users.keySet().stream().flatMap(this::user).toList();
    SetMultimap<Integer, Username> byPrimaryGid = byPrimaryGid(people);
    for (int i = 0; i < groups.size(); i++) {
      Entry entry = groups.get(i);
      var all = new HashSet<Username>();
      for (int within : nesting.breadthFirst(i)) {
        all.addAll(listed.get(within));
        if (within != i) {
          all.addAll(byPrimaryGid.get(within));
        }
      }
      Entries.group(entry)
          .ifPresentOrElse(
              group -> members.computeIfAbsent(group, unused -> new HashSet<>()).addAll(all),
              () -> Entries.gid(entry).ifPresent(omittedGids::add));
    }
    return new Listing(people, members, omittedGids);
  }

  /** Returns whose primary group each group is, by its position. A shared GID makes it nobody's. */
  private SetMultimap<Integer, Username> byPrimaryGid(List<User> people) {
    ListMultimap<Gid, Integer> holders = LinkedListMultimap.create();
    IntStream.range(0, groups.size())
        .forEach(i -> Entries.gid(groups.get(i)).ifPresent(gid -> holders.put(gid, i)));
    SetMultimap<Integer, Username> members = HashMultimap.create();
    people.forEach(
        user ->
            user.gid()
                .map(holders::get)
                .filter(found -> found.size() == 1)
                .ifPresent(found -> members.put(found.get(0), user.username())));
    return members;
  }

  /** Entries with different UIDs are left out: either UID could be another person's. */
  private Stream<User> user(Username username) {
    List<User> found =
        users.get(username).stream().map(entry -> Entries.user(layout, username, entry)).toList();
    return found.stream().map(User::uid).distinct().count() == 1
        ? Stream.of(found.get(0))
        : Stream.empty();
  }

  /** Returns the groups that each group lists, all by their positions. */
  private SetMultimap<Integer, Integer> subgroups() {
    SetMultimap<Integer, Integer> subgroups = HashMultimap.create();
    if (layout.nestedGroups()) {
      Map<DN, Integer> positions = new HashMap<>();
      IntStream.range(0, groups.size())
          .forEach(i -> Entries.dn(groups.get(i).getDN()).ifPresent(dn -> positions.put(dn, i)));
      positions.forEach(
          (unused, i) ->
              Entries.values(groups.get(i), layout.subgroupAttr())
                  .flatMap(value -> Entries.dn(value).map(positions::get).stream())
                  .forEach(within -> subgroups.put(i, within)));
    }
    return subgroups;
  }

  private List<Username> listedUsers(Entry group) {
    return Entries.values(group, layout.groupMemberAttr()).flatMap(this::named).toList();
  }

  private Stream<Username> named(String member) {
    if (!layout.membersAreDns()) {
      return UsernamePolicy.POSIX.tryParse(member).stream()
          .filter(username -> layout.admitsStrangers() || users.containsKey(username));
    }
    return Entries.dn(member).stream()
        .flatMap(
            dn ->
                Stream.concat(
                    owners.get(dn).stream(),
                    layout.usualOwner(dn).stream()
                        .filter(name -> layout.admitsStrangers() && !users.containsKey(name))));
  }
}
