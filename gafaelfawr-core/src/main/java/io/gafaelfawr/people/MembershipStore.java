package io.gafaelfawr.people;

import com.google.common.collect.Maps;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.HistoryStore;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Holds who is in which managed group, by their IDs. Calls block, fail with {@link
 * UnavailableException}, and join an open transaction.
 */
public interface MembershipStore {
  /** Returns when each of a person's memberships ends, by its group's ID. Some may have ended. */
  Map<String, Optional<Instant>> of(String person);

  /** Returns what {@link #of} would for each of these people, by their IDs. */
  default Map<String, Map<String, Optional<Instant>>> ofAll(Set<String> people) {
    return Maps.toMap(people, this::of);
  }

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

  /** Returns the people who have a membership that ends by then. */
  Set<String> peopleWithAnEndBy(Instant time);

  /** Removes the memberships whose time is up. */
  void removeEnded(Instant now);
}
