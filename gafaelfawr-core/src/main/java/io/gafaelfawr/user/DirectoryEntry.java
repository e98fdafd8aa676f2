package io.gafaelfawr.user;

import io.gafaelfawr.user.UserDirectory.GroupEntry;
import io.gafaelfawr.user.UserDirectory.User;
import java.util.List;
import java.util.Optional;

/**
 * What the directory says about one user.
 *
 * @param groups those that list the user, and the one with the primary GID
 * @param namesake the group named like the user, where private groups are in use
 */
record DirectoryEntry(Optional<User> user, List<GroupEntry> groups, Optional<GroupEntry> namesake) {
  static final DirectoryEntry NONE =
      new DirectoryEntry(Optional.empty(), List.of(), Optional.empty());
}
