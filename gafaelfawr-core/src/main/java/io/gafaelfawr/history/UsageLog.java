package io.gafaelfawr.history;

import io.gafaelfawr.error.UnavailableException;
import java.time.Duration;
import java.util.List;

/** Where uses of tokens are written. Calls block, and fail with {@link UnavailableException}. */
public interface UsageLog {
  /** A token and address get at most one entry in the history in this time. */
  Duration INTERVAL = Duration.ofMinutes(5);

  /**
   * Moves each token's last use forward, and adds each use to the history unless it has an entry
   * within {@link #INTERVAL} before. Names and parents are filled in from the catalog.
   */
  void record(List<TokenUse> uses);
}
