package io.gafaelfawr.people.internal;

import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.notice.internal.AddressBook;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.user.Subject;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.Stamps;
import java.util.Optional;
import java.util.Set;

/** Finds the address that the directory, a login provider or an administrator vouches for. */
public record Addresses(Optional<Persons> persons, UserInfoService users, Stamps stamps)
    implements AddressBook {
  /** Someone whom only the directory knows has no ID, and is told from the next by a stamp. */
  @Override
  public String keyOf(Username user) {
    return persons
        .flatMap(all -> all.roster().stores().people().find(user))
        .map(Person::id)
        .orElseGet(() -> byName(user));
  }

  @Override
  public Optional<String> addressAtHand(Username user) {
    return persons
        .filter(unused -> !users.hasDirectory())
        .flatMap(all -> all.roster().stores().people().find(user))
        .flatMap(Person::verifiedEmail);
  }

  private String byName(Username user) {
    return user + " " + stamps.lastFreed(user);
  }

  @Override
  public Optional<String> addressOf(String key) {
    int space = key.indexOf(' ');
    if (space >= 0) {
      return Optional.of(new Username(key.substring(0, space)))
          .filter(user -> byName(user).equals(key))
          .flatMap(this::listed);
    }
    return persons
        .flatMap(all -> all.roster().stores().people().findAll(Set.of(key)).stream().findFirst())
        .flatMap(
            person -> users.hasDirectory() ? listed(person.username()) : person.verifiedEmail());
  }

  private Optional<String> listed(Username user) {
    return Futures.await(users.membership(Subject.of(user, UserMetadata.NONE))).email();
  }
}
