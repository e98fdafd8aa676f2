package io.gafaelfawr.people.internal;

import io.gafaelfawr.account.Binding;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.Username;
import java.util.Optional;
import java.util.Set;

/**
 * Someone who has proved who they are.
 *
 * @param pinned whether the username must be that identity's
 */
public record Arrival(
    Username username,
    Optional<Binding> identity,
    boolean pinned,
    Set<String> methods,
    Contact contact,
    boolean emailVerified,
    Visitor visitor) {
  /** Returns a login in which no provider has a part. */
  public static Arrival by(String method, Username username, Visitor visitor) {
    return new Arrival(
        username, Optional.empty(), false, Set.of(method), Contact.NONE, false, visitor);
  }
}
