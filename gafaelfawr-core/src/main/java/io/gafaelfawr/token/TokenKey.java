package io.gafaelfawr.token;

import static com.google.common.base.Preconditions.checkArgument;

/** The public half of a token, which names it in lists, history and logs. */
public record TokenKey(String value) {
  static final int LENGTH = 22;

  public TokenKey {
    checkArgument(isPart(value), "a token's key has 22 characters of URL-safe base64");
  }

  public static TokenKey of(String value) {
    return new TokenKey(value);
  }

  static boolean isPart(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (!((c >= 'a' && c <= 'z')
          || (c >= 'A' && c <= 'Z')
          || (c >= '0' && c <= '9')
          || c == '-'
          || c == '_')) {
        return false;
      }
    }
    return text.length() == LENGTH;
  }

  @Override
  public String toString() {
    return value;
  }
}
