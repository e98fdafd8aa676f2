package io.gafaelfawr.login;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.secret.Secret;
import java.time.Instant;
import java.util.Optional;

/**
 * A login that a browser has begun. All its tabs share it.
 *
 * @param state what the provider must send back
 * @param seed the source of the PKCE verifier and the nonce; absent if the reference began it
 */
public record LoginAttempt(
    Secret state, Optional<Secret> seed, WebUrl returnUrl, Optional<Instant> started) {
  /** Returns the PKCE code verifier. */
  public Optional<Secret> verifier() {
    return derive("verifier");
  }

  /** Returns the nonce that the ID token must carry. */
  public Optional<Secret> nonce() {
    return derive("nonce");
  }

  private Optional<Secret> derive(String purpose) {
    return seed.map(value -> Secret.of(Secret.of(purpose + ":" + value.reveal()).digest()));
  }
}
