package io.gafaelfawr.openid;

import java.util.Map;
import java.util.Optional;

/** A client's request is refused with one of OAuth's error codes. */
public final class OAuthException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String error;

  private final boolean challenges;

  OAuthException(String error, String description) {
    this(error, description, false);
  }

  private OAuthException(String error, String description, boolean challenges) {
    super(description);
    this.error = error;
    this.challenges = challenges;
  }

  static OAuthException wrongClient(boolean challenges) {
    return new OAuthException(
        "invalid_client", "The client is unknown, or its secret is wrong", challenges);
  }

  static OAuthException invalidGrant(String description) {
    return new OAuthException("invalid_grant", description);
  }

  /** Returns a parameter, or throws if it is missing. */
  static String required(Map<String, String> form, String name) {
    return Optional.ofNullable(form.get(name))
        .orElseThrow(() -> new OAuthException("invalid_request", name + " is required"));
  }

  /** Returns whether a client that sent its secret by HTTP Basic is owed 401 and a challenge. */
  public boolean challenges() {
    return challenges;
  }

  /** Returns the code, such as {@code invalid_grant}. */
  public String error() {
    return error;
  }
}
