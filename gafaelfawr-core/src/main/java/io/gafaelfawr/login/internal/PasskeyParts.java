package io.gafaelfawr.login.internal;

import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.login.PasskeyStore;
import io.gafaelfawr.login.PasskeyVerifier;
import io.gafaelfawr.people.internal.Persons;
import io.gafaelfawr.token.internal.TokenParts;

/** What passkeys are wired from. */
public record PasskeyParts(
    PasskeyVerifier verifier,
    PasskeyStore store,
    Persons persons,
    Ceremonies ceremonies,
    TokenParts tokens,
    AdminActions actions) {
  /** The claim in which a session keeps the ID of the passkey that began it. */
  public static final String CLAIM = "gafaelfawr_passkey";
}
