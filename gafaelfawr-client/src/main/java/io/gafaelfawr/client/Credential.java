package io.gafaelfawr.client;

import static java.util.stream.Collectors.joining;

import com.google.common.base.CharMatcher;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import java.util.List;
import java.util.Optional;

/** The header by which a question says who asks. */
record Credential(String header, Secret value) {
  private static final String COOKIE = "Cookie";

  /** No cookie of ours is longer, or has a character that could end it or its header. */
  private static final int MAX_COOKIE = 4096;

  private static final CharMatcher IN_COOKIE =
      CharMatcher.inRange('!', '~').and(CharMatcher.noneOf(";,"));

  static Credential of(Token token) {
    return new Credential("Authorization", Secret.of("Bearer " + token.reveal()));
  }

  /** Returns the header for these values of our cookie, or nothing if none could be a real one. */
  static Optional<Credential> ofCookies(List<String> values) {
    String header =
        values.stream()
            .filter(
                value ->
                    !value.isEmpty()
                        && value.length() <= MAX_COOKIE
                        && IN_COOKIE.matchesAllOf(value))
            .map(value -> "gafaelfawr=" + value)
            .collect(joining("; "));
    return header.isEmpty()
        ? Optional.empty()
        : Optional.of(new Credential(COOKIE, Secret.of(header)));
  }

  boolean isCookie() {
    return header.equals(COOKIE);
  }

  /** Returns a name for the whole credential, secret included, that is safe to keep. */
  String digest() {
    return header + value.digest();
  }
}
