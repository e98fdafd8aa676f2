package io.gafaelfawr.token;

import io.gafaelfawr.secret.Secret;
import java.util.Optional;
import java.util.random.RandomGenerator;

/** An opaque token, {@code gt-<key>.<secret>}. Only {@link #reveal} shows the secret. */
public record Token(TokenKey key, Secret secret) {
  private static final String PREFIX = "gt-";
  private static final int DOT = PREFIX.length() + TokenKey.LENGTH;

  public static Token random(RandomGenerator random) {
    return new Token(new TokenKey(Secret.random(random).reveal()), Secret.random(random));
  }

  /** Returns the token, or throws if the text is not one. */
  public static Token parse(String text) {
    return tryParse(text)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "a token looks like gt-<22 characters>.<22 characters>"));
  }

  /** Returns the token, or nothing if the text is not one. */
  public static Optional<Token> tryParse(String text) {
    if (text.length() != DOT + 1 + TokenKey.LENGTH
        || !text.startsWith(PREFIX)
        || text.charAt(DOT) != '.') {
      return Optional.empty();
    }
    String key = text.substring(PREFIX.length(), DOT);
    String secret = text.substring(DOT + 1);
    return TokenKey.isPart(key) && TokenKey.isPart(secret)
        ? Optional.of(new Token(new TokenKey(key), Secret.of(secret)))
        : Optional.empty();
  }

  /** Returns the whole token, as its holder presents it. */
  public String reveal() {
    return PREFIX + key + "." + secret.reveal();
  }

  @Override
  public String toString() {
    return PREFIX + key + ".<secret>";
  }
}
