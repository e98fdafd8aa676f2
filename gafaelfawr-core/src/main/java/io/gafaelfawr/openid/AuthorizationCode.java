package io.gafaelfawr.openid;

import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenKey;
import java.time.Duration;
import java.util.Optional;

/** A one-time code, {@code gc-<key>.<secret>}. */
public record AuthorizationCode(TokenKey key, Secret secret) {
  /** How long a code can be redeemed. */
  public static final Duration LIFETIME = Duration.ofHours(1);

  /** A code differs from a token only in its prefix. */
  static Optional<AuthorizationCode> tryParse(String text) {
    return text.startsWith("gc-")
        ? Token.tryParse("gt" + text.substring(2)).map(AuthorizationCode::like)
        : Optional.empty();
  }

  static AuthorizationCode like(Token token) {
    return new AuthorizationCode(token.key(), token.secret());
  }

  String reveal() {
    return "gc-" + key + "." + secret.reveal();
  }
}
