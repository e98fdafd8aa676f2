package io.gafaelfawr.adapters.http;

import io.gafaelfawr.access.AccessRule;
import java.util.concurrent.CompletionStage;

/**
 * Decides HTTP requests under rules. A {@link Guard} does so with the stores, and the {@code
 * ClientGuard} of {@code gafaelfawr-client} by asking a running gateway. Both are safe between
 * threads.
 */
public interface RequestGuard {
  /**
   * Returns what to do with a request, without blocking. The stage never fails: a failure is a
   * refusal.
   */
  CompletionStage<Verdict> decide(WebRequest request, AccessRule rule);

  /**
   * Throws, with the reason, if this guard cannot enforce a rule. Call it for each rule at start.
   */
  void validate(AccessRule rule);
}
