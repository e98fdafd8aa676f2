package io.gafaelfawr.user;

import io.gafaelfawr.error.UnavailableException;
import java.util.Collection;
import java.util.Map;

/**
 * Holds the key under which the {@link IdAllocator} knows a user, for those few whose key is not
 * their username: a person who takes a new name keeps their UID this way. Like allocated IDs, keys
 * are never deleted. Calls block, fail with {@link UnavailableException}, and join an open
 * transaction.
 */
public interface UidKeyStore {
  /** Returns the keys of those of these users that have one. */
  Map<Username, String> find(Collection<Username> users);

  /** Returns whether some user has been given this key. */
  boolean isGiven(String key);

  void put(Username user, String key);
}
