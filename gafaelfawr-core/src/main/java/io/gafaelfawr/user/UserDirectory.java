package io.gafaelfawr.user;

import io.gafaelfawr.error.Probe;
import io.gafaelfawr.error.UnavailableException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Where users and groups are looked up. Calls may block, and throw {@link UnavailableException} if
 * the directory fails. Entries with invalid names are left out.
 */
public interface UserDirectory {
  /** A user's entry. A field is absent if the entry lacks it or it is not to be read. */
  record User(
      Username username,
      Optional<String> name,
      Optional<String> email,
      Optional<Uid> uid,
      Optional<Gid> gid) {}

  /** A group's entry, which may lack a GID. */
  record GroupEntry(GroupName name, Optional<Gid> gid) {}

  /**
   * Every user, and every group with the users that it lists.
   *
   * @param omittedGids the GIDs of the groups that were left out for their names
   */
  record Listing(List<User> users, Map<GroupEntry, Set<Username>> members, Set<Gid> omittedGids) {
    public Listing(List<User> users, Map<GroupEntry, Set<Username>> members) {
      this(users, members, Set.of());
    }
  }

  /**
   * A user's groups.
   *
   * @param foreignNames those whose names are not valid here
   */
  record Memberships(List<GroupEntry> groups, Set<String> foreignNames) {}

  /** A user's entry and groups. */
  record Found(Optional<User> user, Memberships memberships) {}

  /**
   * Returns what {@link #user} and {@link #memberships} do. The primary GID is the stated one, or
   * else the entry's.
   */
  default Found find(Username username, Optional<Gid> statedGid) {
    Optional<User> user = user(username);
    return new Found(user, memberships(username, statedGid.or(() -> user.flatMap(User::gid))));
  }

  /** Returns the user's entry, if there is one. */
  Optional<User> user(Username username);

  /**
   * Returns the groups that list the user, and the one whose GID is {@code primary}. If several
   * have that GID, it returns all of them or only those that list the user.
   */
  List<GroupEntry> groups(Username username, Optional<Gid> primary);

  /** Returns what {@link #groups} does, and the names of the groups that it leaves out. */
  default Memberships memberships(Username username, Optional<Gid> primary) {
    return new Memberships(groups(username, primary), Set.of());
  }

  /** Returns the group with exactly this name, whoever its members are. */
  Optional<GroupEntry> group(GroupName name);

  /**
   * Returns whether the group with exactly this name lists anybody. By default, every group does.
   */
  default boolean listsAnybody(GroupName name) {
    return group(name).isPresent();
  }

  /**
   * Returns the whole directory, in a number of searches that does not grow with each user. It has
   * the usernames of every {@link UsernamePolicy}.
   */
  Listing list();

  /** Tries the connection and the places where users and groups are sought. Never throws. */
  default List<Probe> probe() {
    return List.of();
  }
}
