package io.gafaelfawr.event;

import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.quota.RateLimit;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.Optional;

/**
 * Hears what the gateway does. Methods are called on the path of a request, so they must not block.
 * Later releases may add methods, which do nothing by default.
 */
public interface GateListener {
  /** An authenticated request passed. */
  default void allowed(
      Username username, Optional<String> service, Optional<RateLimit> rateLimit) {}

  default void rateLimited(Username username, RateLimit rateLimit) {}

  /** A browser was sent to the provider. */
  default void loginAttempted() {}

  /** A browser was sent to enroll. */
  default void loginEnrollment() {}

  default void loginFailed() {}

  /** A user logged in, so long after the browser was sent to the provider. */
  default void loginSucceeded(Username username, Optional<Duration> elapsed) {}

  /** Maintenance counted the live tokens. */
  default void counted(TokenCatalog.Census census) {}

  /** An administrative action was recorded. */
  default void administered(AdminEvent event) {}
}
