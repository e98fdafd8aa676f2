package io.gafaelfawr.error;

import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Something that the gateway relies on failed, so there is no answer: neither yes nor no. */
public final class UnavailableException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** What failed. Later releases may add sources. */
  public enum Source {
    REDIS,
    DATABASE,
    LDAP,
    FIRESTORE,
    /** The login provider. */
    PROVIDER,
    /** Every source answered, but together they do not describe a usable account. */
    USER_DATA,
    /** A bounded queue is full. */
    OVERLOAD,
    /** The mail server. */
    MAIL
  }

  private final Source source;
  private final @Nullable String username;

  public UnavailableException(Source source, String message) {
    this(source, message, null, null);
  }

  public UnavailableException(Source source, String message, @Nullable Throwable cause) {
    this(source, message, cause, null);
  }

  private UnavailableException(
      Source source, String message, @Nullable Throwable cause, @Nullable String username) {
    super(message, cause);
    this.source = source;
    this.username = username;
  }

  /** Returns this failure, marked with the user whom it affected. */
  public UnavailableException forUser(String username) {
    return new UnavailableException(source, getMessage(), getCause(), username);
  }

  public Source source() {
    return source;
  }

  public Optional<String> username() {
    return Optional.ofNullable(username);
  }

  @Override
  public String getMessage() {
    return String.valueOf(super.getMessage());
  }
}
