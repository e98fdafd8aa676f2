package io.gafaelfawr.access;

import io.gafaelfawr.token.Token;
import java.util.Optional;

/**
 * What a request presents.
 *
 * @param impersonation the second token of an administrator's cookie, used while it is valid
 */
public record Credentials(Token token, Optional<Token> impersonation) {
  public static Credentials of(Token token) {
    return new Credentials(token, Optional.empty());
  }
}
