package io.gafaelfawr.login.internal;

import io.gafaelfawr.account.internal.Holding;
import io.gafaelfawr.login.PasskeyStore;
import io.gafaelfawr.people.internal.Persons;
import io.gafaelfawr.user.Username;

/** Removes a deleted person's passkeys. It must come before the holding that removes the person. */
public record PasskeyHolding(PasskeyStore store, Persons persons) implements Holding {
  @Override
  public boolean occupies(Username name, Username from) {
    return false;
  }

  /** They hang on the person's ID, which stays. */
  @Override
  public void move(Username from, Username to) {}

  @Override
  public void release(Username name) {
    persons
        .find(name)
        .filter(person -> person.username().equals(name))
        .ifPresent(person -> store.of(person.id()).forEach(passkey -> store.remove(passkey.id())));
  }
}
