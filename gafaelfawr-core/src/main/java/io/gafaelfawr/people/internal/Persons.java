package io.gafaelfawr.people.internal;

import com.google.common.collect.Sets;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.account.internal.Holding;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.people.Person.Names;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.RosterStore;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * Keeps each username with one person. Whatever changes a name's person is called under that name's
 * lock.
 */
public record Persons(Roster roster) implements Holding {
  /** A provider may give one person any number of accounts. */
  private static final int MAX_IDENTITIES = 20;

  private PeopleStores stores() {
    return roster.stores();
  }

  /** Returns the person who holds a username. */
  public Optional<Person> find(Username username) {
    return stores()
        .people()
        .find(username)
        .filter(person -> person.names().held().contains(username));
  }

  /** Refuses a bot's name. */
  public static void requirePerson(Username username) {
    if (username.isBot()) {
      throw RefusedException.denied(
          "Names that begin with bot- are kept for services, which are not people");
    }
  }

  /** Refuses a name that an administrator has replaced. */
  public void requireNotFormer(Username username) {
    if (stores()
        .people()
        .find(username)
        .filter(person -> person.names().former().contains(username))
        .isPresent()) {
      throw new RefusedException(
          RefusedException.Reason.NAME_TAKEN,
          "The username " + username + " has been replaced by another, and stays taken.");
    }
  }

  /**
   * Returns the person who holds a username, and adds one if there is none.
   *
   * @param sameAccount other usernames of the same account at the provider, whose person this name
   *     joins
   */
  public Person enroll(Username username, List<Username> sameAccount) {
    requirePerson(username);
    requireNotFormer(username);
    return find(username)
        .or(
            () ->
                sameAccount.stream()
                    .flatMap(other -> find(other).stream())
                    .findFirst()
                    .flatMap(
                        known ->
                            change(
                                known,
                                person ->
                                    withNames(
                                        person,
                                        new Names(
                                            username,
                                            person.names().held(),
                                            person.names().former())))))
        .orElseGet(
            () ->
                save(
                    new Person(
                        roster.ambient().newSecret().reveal(),
                        new Names(username, Set.of(), Set.of()),
                        Contact.NONE,
                        Contact.NONE,
                        List.of(),
                        roster.ambient().now(),
                        Optional.empty(),
                        Optional.empty())));
  }

  /** Does {@link #enroll} under the name's lock, for a caller that holds none. */
  public Person enrollAlone(Username username, List<Username> sameAccount) {
    return roster.catalog().locked(username.value(), unused -> enroll(username, sameAccount));
  }

  public void state(Person known, Contact contact) {
    change(
        known,
        person ->
            new Person(
                person.id(),
                person.names(),
                contact,
                person.seen(),
                person.identities(),
                person.created(),
                person.firstLogin(),
                person.lastLogin()));
  }

  void noteLogin(Person known, Username username, Optional<Binding> identity, Contact seen) {
    Optional<Instant> now = Optional.of(roster.ambient().now());
    change(
        known,
        person -> {
          var identities = new ArrayList<>(person.identities());
          identity.ifPresent(
              used -> {
                identities.remove(used);
                identities.add(used);
              });
          return new Person(
              person.id(),
              new Names(username, person.names().held(), person.names().former()),
              person.stated(),
              seen,
              identities.subList(
                  Math.max(0, identities.size() - MAX_IDENTITIES), identities.size()),
              person.created(),
              person.firstLogin().or(() -> now),
              now);
        });
  }

  /** Tokens make a name someone's even before they are seen as a person. */
  @Override
  public boolean occupies(Username name, Username from) {
    return stores()
        .people()
        .find(name)
        .map(other -> !other.names().held().contains(from))
        .orElseGet(() -> !roster.catalog().list(name).isEmpty());
  }

  @Override
  public void move(Username from, Username to) {
    Person known =
        find(from).orElseThrow(() -> RefusedException.notFound("There is no such person"));
    change(
        known,
        person ->
            withNames(
                person,
                new Names(
                    to,
                    Sets.difference(person.names().held(), Set.of(from)),
                    Sets.union(person.names().former(), Set.of(from)))));
    forget(from);
    stores().requests().remove(to);
  }

  /** A person goes with the last of their names. */
  @Override
  public void release(Username name) {
    stores()
        .people()
        .find(name)
        .ifPresent(
            known ->
                roster.withPerson(
                    known.id(),
                    person -> {
                      Set<Username> rest = Sets.difference(person.names().held(), Set.of(name));
                      if (rest.isEmpty()) {
                        stores()
                            .memberships()
                            .of(person.id())
                            .keySet()
                            .forEach(group -> stores().memberships().remove(group, person.id()));
                        stores().people().remove(person.id());
                        return person;
                      }
                      return save(
                          withNames(
                              person,
                              new Names(
                                  rest.iterator().next(),
                                  rest,
                                  Sets.difference(person.names().former(), Set.of(name)))));
                    }));
    forget(name);
  }

  private void forget(Username name) {
    stores().roster().put(name, RosterStore.Entry.NONE);
    stores().requests().remove(name);
  }

  private Optional<Person> change(Person known, UnaryOperator<Person> change) {
    return roster.withPerson(known.id(), person -> save(change.apply(person)));
  }

  private Person save(Person person) {
    stores().people().put(person);
    return person;
  }

  private static Person withNames(Person person, Names names) {
    return new Person(
        person.id(),
        names,
        person.stated(),
        person.seen(),
        person.identities(),
        person.created(),
        person.firstLogin(),
        person.lastLogin());
  }
}
