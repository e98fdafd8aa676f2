package io.gafaelfawr.people;

import io.gafaelfawr.account.Binding;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Optional;

/**
 * Someone whose login was refused for want of a group, kept for review.
 *
 * @param identity the account that logged in, if the provider named one
 * @param pinned whether the site binds usernames to such accounts
 */
public record Applicant(
    Username username,
    Optional<Binding> identity,
    boolean pinned,
    Contact contact,
    Instant time,
    boolean emailVerified) {
  /** Makes a request whose address nobody vouches for. */
  public Applicant(
      Username username,
      Optional<Binding> identity,
      boolean pinned,
      Contact contact,
      Instant time) {
    this(username, identity, pinned, contact, time, false);
  }

  /** Returns the account to which admission binds the username. */
  Optional<Binding> binding() {
    return identity.filter(unused -> pinned);
  }
}
