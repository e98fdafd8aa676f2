package io.gafaelfawr.user;

import java.util.Optional;

/** A person's full name and email address, either of which may be unknown. */
public record Contact(Optional<String> name, Optional<String> email) {
  /** Nothing known. */
  public static final Contact NONE = new Contact(Optional.empty(), Optional.empty());

  /** Returns each field of this contact, or else of the other. */
  public Contact or(Contact other) {
    return new Contact(name.or(other::name), email.or(other::email));
  }
}
