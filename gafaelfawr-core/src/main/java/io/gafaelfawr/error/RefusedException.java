package io.gafaelfawr.error;

/** A rule forbids the request. Nothing was changed, and the message is fit to show the caller. */
public final class RefusedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The rule that refused. Later releases may add reasons. */
  public enum Reason {
    PERMISSION_DENIED,
    NOT_FOUND,
    NOT_SUPPORTED,
    INVALID_SCOPES,
    INVALID_EXPIRES,
    INVALID_MINIMUM_LIFETIME,
    DUPLICATE_TOKEN_NAME,
    DUPLICATE_ADMIN,
    DUPLICATE_CLIENT,
    INVALID_CLIENT,
    RETURN_URI_MISMATCH,
    ALREADY_IMPERSONATING,
    /** The caller's token was revoked, or expired, before the write took effect. */
    INVALID_TOKEN,
    /** The caller's account was frozen before the write took effect. */
    ACCOUNT_FROZEN,
    /** The caller's account expired before the write took effect. */
    ACCOUNT_EXPIRED,
    /** A username or a group's name is in use, or was. */
    NAME_TAKEN,
    /** The request would pass a stated limit. */
    LIMIT_REACHED
  }

  private final Reason reason;

  public RefusedException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  /** Returns the refusal of a caller who may not do this. */
  public static RefusedException denied(String message) {
    return new RefusedException(Reason.PERMISSION_DENIED, message);
  }

  /** Returns the refusal of a request for something that does not exist. */
  public static RefusedException notFound(String message) {
    return new RefusedException(Reason.NOT_FOUND, message);
  }

  public Reason reason() {
    return reason;
  }
}
