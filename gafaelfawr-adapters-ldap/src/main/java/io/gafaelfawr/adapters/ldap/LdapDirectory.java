package io.gafaelfawr.adapters.ldap;

import com.google.common.collect.Lists;
import com.unboundid.ldap.sdk.Entry;
import com.unboundid.ldap.sdk.Filter;
import io.gafaelfawr.error.Probe;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.UserDirectory;
import io.gafaelfawr.user.Username;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Looks users and groups up in LDAP. It connects when first asked. */
public final class LdapDirectory implements UserDirectory, AutoCloseable {
  /** Servers limit the size of a request, and so of a filter. */
  private static final int MEMBERS_PER_SEARCH = 100;

  private final Connector connector;
  private final Searcher searcher;
  private final Layout layout;

  LdapDirectory(Connector connector, Layout layout) {
    this.connector = connector;
    this.searcher = new Searcher(connector);
    this.layout = layout;
  }

  /**
   * Returns a builder for an {@code ldap://} or {@code ldaps://} URL, or throws. The URLs of
   * several servers with the same data may be given in order of preference, separated by spaces.
   */
  public static LdapDirectoryBuilder builder(String url) {
    return new LdapDirectoryBuilder(url);
  }

  @Override
  public Found find(Username username, Optional<Gid> statedGid) {
    List<Entry> entries = entries(username);
    Optional<User> user = user(username, entries);
    return new Found(
        user,
        memberships(
            memberValues(username, () -> entries), statedGid.or(() -> user.flatMap(User::gid))));
  }

  @Override
  public Optional<User> user(Username username) {
    return user(username, entries(username));
  }

  private Optional<User> user(Username username, List<Entry> entries) {
    return entries.stream().findFirst().map(entry -> Entries.user(layout, username, entry));
  }

  @Override
  public List<GroupEntry> groups(Username username, Optional<Gid> primary) {
    return memberships(username, primary).groups();
  }

  @Override
  public Memberships memberships(Username username, Optional<Gid> primary) {
    return memberships(memberValues(username, () -> entries(username)), primary);
  }

  private Memberships memberships(List<String> names, Optional<Gid> primary) {
    var groups = new ArrayList<GroupEntry>();
    Set<String> foreign = new TreeSet<>();
    if (!names.isEmpty()) {
      for (Entry entry : groupEntries(anyOf(layout.groupMemberAttr(), names), primary)) {
        Entries.group(entry)
            .ifPresentOrElse(groups::add, () -> Entries.groupName(entry).ifPresent(foreign::add));
      }
    }
    return new Memberships(groups, foreign);
  }

  /** The server matches {@code cn} in any case, but to us case matters. */
  @Override
  public Optional<GroupEntry> group(GroupName name) {
    return groups(Filter.createEqualityFilter(Layout.GROUP_NAME, name.value())).stream()
        .flatMap(entry -> Entries.group(entry).stream())
        .filter(group -> group.name().equals(name))
        .findFirst();
  }

  /** A group that must have a member, and has none, lists the empty name. */
  @Override
  public boolean listsAnybody(GroupName name) {
    Filter named = Filter.createEqualityFilter(Layout.GROUP_NAME, name.value());
    return searcher
        .search(layout.groups(named, layout.groupMemberAttr(), layout.subgroupAttr()))
        .stream()
        .filter(entry -> Entries.groupName(entry).equals(Optional.of(name.value())))
        .flatMap(
            entry ->
                Stream.of(layout.groupMemberAttr(), layout.subgroupAttr())
                    .flatMap(attribute -> Entries.values(entry, attribute)))
        .anyMatch(value -> !value.isBlank());
  }

  @Override
  public Listing list() {
    String members = layout.groupMemberAttr();
    return new Roster(
            layout,
            searcher.search(layout.users(Filter.createPresenceFilter(layout.userSearchAttr()))),
            searcher.search(
                layout.groups(
                    Filter.createPresenceFilter(Layout.GROUP_NAME),
                    members,
                    layout.nestedGroups() ? layout.subgroupAttr() : members)))
        .listing();
  }

  @Override
  public List<Probe> probe() {
    return new Prober(connector, layout).run();
  }

  private List<Entry> entries(Username username) {
    List<Entry> found =
        searcher.search(
            layout.users(Filter.createEqualityFilter(layout.userSearchAttr(), username.value())));
    if (found.size() > 1
        && found.stream().map(entry -> Entries.uid(layout, entry)).distinct().count() > 1) {
      throw new UnavailableException(
          UnavailableException.Source.USER_DATA,
          "The directory has several entries for " + username + ", with different UIDs");
    }
    return found;
  }

  /** Returns the values by which groups list a user: none for one who may have no groups. */
  private List<String> memberValues(Username username, Supplier<List<Entry>> own) {
    if (!layout.membersAreDns()) {
      return layout.admitsStrangers() || !own.get().isEmpty()
          ? List.of(username.value())
          : List.of();
    }
    List<Entry> entries = own.get();
    return entries.isEmpty() && layout.admitsStrangers()
        ? List.of(layout.usualDn(username).toString())
        : Entries.own(layout, username, entries).stream().map(Entry::getDN).toList();
  }

  /** Returns the groups that list a user, and their primary group unless others share its GID. */
  private Collection<Entry> groupEntries(Filter member, Optional<Gid> primary) {
    if (primary.isEmpty()) {
      return withEnclosing(groups(member)).values();
    }
    // It does not matter why a group was found, so one search usually does.
    List<Entry> found =
        groups(
            Filter.createORFilter(
                member, Filter.createEqualityFilter(Layout.GROUP_GID, primary.get().toString())));
    return found.stream().filter(entry -> Entries.gid(entry).equals(primary)).count() > 1
        ? groupEntries(member, Optional.empty())
        : withEnclosing(found).values();
  }

  /** Returns these groups by DN, and with nesting those that they are in, a level at a time. */
  private Map<String, Entry> withEnclosing(List<Entry> groups) {
    var all = new LinkedHashMap<String, Entry>();
    for (List<Entry> level = groups; !level.isEmpty(); ) {
      var fresh = new ArrayList<String>();
      for (Entry entry : level) {
        if (all.putIfAbsent(entry.getDN(), entry) == null && layout.nestedGroups()) {
          fresh.add(entry.getDN());
        }
      }
      level =
          Lists.partition(fresh, MEMBERS_PER_SEARCH).stream()
              .flatMap(dns -> groups(anyOf(layout.subgroupAttr(), dns)).stream())
              .toList();
    }
    return all;
  }

  private List<Entry> groups(Filter filter) {
    return searcher.search(layout.groups(filter));
  }

  private static Filter anyOf(String attribute, List<String> values) {
    List<Filter> each =
        values.stream().map(value -> Filter.createEqualityFilter(attribute, value)).toList();
    return each.size() == 1 ? each.get(0) : Filter.createORFilter(each);
  }

  @Override
  public void close() {
    searcher.close();
  }
}
