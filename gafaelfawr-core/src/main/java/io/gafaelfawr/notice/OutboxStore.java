package io.gafaelfawr.notice;

import io.gafaelfawr.error.UnavailableException;
import java.time.Instant;
import java.util.List;
import java.util.Set;

/**
 * Holds notices through restarts, with their content encrypted. Calls block, fail with {@link
 * UnavailableException}, and join an open transaction.
 */
public interface OutboxStore {
  /** Adds a notice, or replaces the one with its ID. */
  void put(Notice notice);

  void remove(String id);

  /** Returns up to {@code limit} of a queue's notices, those due soonest first. */
  List<Notice> next(String queue, Set<String> exceptLanes, int limit);

  long count(String queue);

  /** Removes the notices that have expired. */
  void trim(Instant now);
}
