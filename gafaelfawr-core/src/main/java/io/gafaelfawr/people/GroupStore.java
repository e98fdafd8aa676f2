package io.gafaelfawr.people;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GroupName;
import java.util.List;
import java.util.Optional;

/**
 * Holds the managed groups, and every name that one has had. Calls block, fail with {@link
 * UnavailableException}, and join an open transaction.
 */
public interface GroupStore {
  /** The group that had a name last, and the GID that files made under that name bear. */
  record Bearer(String id, Optional<Gid> gid) {}

  /** Returns every group, sorted by name. */
  List<ManagedGroup> all();

  /** Returns the group that has this name now. */
  Optional<ManagedGroup> find(GroupName name);

  /** Adds or replaces a group by its ID, and makes it the last bearer of its name. */
  void put(ManagedGroup group);

  /** Removes a group. It stays the last bearer of its names. */
  void remove(String id);

  /** Returns the last bearer of a name, if a group ever had it. */
  Optional<Bearer> lastBearer(GroupName name);
}
