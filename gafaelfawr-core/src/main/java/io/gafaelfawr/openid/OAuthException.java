package io.gafaelfawr.openid;

/** A client's request is refused with one of OAuth's error codes. */
public final class OAuthException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String error;

  OAuthException(String error, String description) {
    super(description);
    this.error = error;
  }

  /** Returns the code, such as {@code invalid_grant}. */
  public String error() {
    return error;
  }
}
