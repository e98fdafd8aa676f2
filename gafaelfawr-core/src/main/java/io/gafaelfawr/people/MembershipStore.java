package io.gafaelfawr.people;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.HistoryStore;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/**
 * Holds who is in which managed group, by their IDs. Calls block, fail with {@link
 * UnavailableException}, and join an open transaction.
 */
public interface MembershipStore {
  /** Returns when each of a person's memberships ends, by its group's ID. Some may have ended. */
  Map<String, Optional<Instant>> of(String person);

  /**
   * Returns the members whose time is not up, as a history by when each was first added. It takes
   * no filter.
   */
  HistoryStore<Member> members(String group, Instant now);

  /** Adds a membership, or changes when it ends. The cost does not grow with the group. */
  void put(String group, String person, Optional<Instant> expires, Instant now);

  void remove(String group, String person);

  /** Removes every membership of a group. */
  void clear(String group);

  /** Removes the memberships whose time is up. */
  void removeEnded(Instant now);
}
