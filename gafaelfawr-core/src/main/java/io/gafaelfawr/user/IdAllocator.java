package io.gafaelfawr.user;

import io.gafaelfawr.error.UnavailableException;
import java.util.Map;
import java.util.Set;

/**
 * Gives each user and group an ID for good. Calls may block, and throw {@link UnavailableException}
 * on failure.
 */
public interface IdAllocator {
  /** Returns the IDs of those names that have one. Assigns nothing. */
  Map<String, Long> find(IdRange range, Set<String> names);

  /** Returns the ID of every name, assigning new ones with no duplicate or gap, even in a race. */
  Map<String, Long> allocate(IdRange range, Set<String> names);

  /** Creates the counters that are missing, and leaves the others alone. */
  void initialize();
}
