package io.gafaelfawr.login;

import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.secret.Secret;
import java.util.Optional;

/**
 * What a browser's cookie holds.
 *
 * @param csrf what a write that is authenticated by this cookie must also send
 * @param grant the provider's access token, kept to be revoked at logout
 * @param otherTab a second tab that is still at the provider
 */
public record BrowserSession(
    Optional<Credentials> credentials,
    Optional<Secret> csrf,
    Optional<Secret> grant,
    Optional<LoginAttempt> attempt,
    Optional<OtherTab> otherTab) {
  /** The session of a browser that has no cookie. */
  public static final BrowserSession EMPTY =
      new BrowserSession(
          Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

  /** The state with which a second tab will come back, and where it was going. */
  public record OtherTab(Secret state, WebUrl returnUrl) {}

  public BrowserSession withCredentials(Credentials credentials) {
    return new BrowserSession(Optional.of(credentials), csrf, grant, attempt, otherTab);
  }

  public BrowserSession withCsrf(Secret csrf) {
    return new BrowserSession(credentials, Optional.of(csrf), grant, attempt, otherTab);
  }

  BrowserSession withLogin(Optional<LoginAttempt> attempt, Optional<OtherTab> otherTab) {
    return new BrowserSession(credentials, csrf, grant, attempt, otherTab);
  }
}
