package io.gafaelfawr.openid;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** A way in which a client gets tokens. */
public enum GrantType {
  /** A browser brings it a code. */
  AUTHORIZATION_CODE("authorization_code"),
  /** It exchanges a refresh token for a new access token. */
  REFRESH_TOKEN("refresh_token"),
  /** It shows a code, which the person enters in a browser elsewhere (RFC 8628). */
  DEVICE_CODE("urn:ietf:params:oauth:grant-type:device_code");

  private final String value;

  GrantType(String value) {
    this.value = value;
  }

  /** Returns the type with this name in the protocol, or throws. */
  public static GrantType of(String value) {
    return tryParse(value)
        .orElseThrow(
            () -> new IllegalArgumentException("a grant type is one of " + List.of(values())));
  }

  static Optional<GrantType> tryParse(String value) {
    return Stream.of(values()).filter(type -> type.value.equals(value)).findFirst();
  }

  /** Returns its name in the protocol. */
  @Override
  public String toString() {
    return value;
  }
}
