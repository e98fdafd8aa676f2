package io.gafaelfawr.token;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.CharMatcher;

/** The public half of a token, which names it in lists, history and logs. */
public record TokenKey(String value) {
  static final int LENGTH = 22;

  /** A table, since a processor cannot predict which range a random character is in. */
  private static final CharMatcher BASE64 =
      CharMatcher.inRange('a', 'z')
          .or(CharMatcher.inRange('A', 'Z'))
          .or(CharMatcher.inRange('0', '9'))
          .or(CharMatcher.anyOf("-_"))
          .precomputed();

  public TokenKey {
    checkArgument(isPart(value), "a token's key has 22 characters of URL-safe base64");
  }

  public static TokenKey of(String value) {
    return new TokenKey(value);
  }

  static boolean isPart(String text) {
    return text.length() == LENGTH && BASE64.matchesAllOf(text);
  }

  @Override
  public String toString() {
    return value;
  }
}
