package io.gafaelfawr.history;

import io.gafaelfawr.error.UnavailableException;

/**
 * Where administrative actions are written. Calls block, and fail with {@link
 * UnavailableException}.
 */
public interface AdminLog {
  /**
   * Records an event in a transaction that commits only if the work returns, so that work which
   * cannot be recorded is not begun.
   */
  void record(AdminEvent event, Runnable work);
}
