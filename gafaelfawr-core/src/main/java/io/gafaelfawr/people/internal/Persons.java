package io.gafaelfawr.people.internal;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.account.internal.Holding;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.people.Person.Names;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.RosterStore;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
    Optional<Person> own = find(username);
    Optional<Person> account =
        sameAccount.stream()
            .filter(other -> !other.equals(username))
            .flatMap(other -> find(other).stream())
            .findFirst();
    if (own.filter(Persons::isPlaceholder).isPresent() && account.isPresent()) {
      merge(own.get(), account.get());
      own = Optional.empty();
    }
    return own.or(
            () ->
                account.flatMap(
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

  /** Returns whether a person is only a name that somebody added. */
  private static boolean isPlaceholder(Person person) {
    return person.firstLogin().isEmpty()
        && person.names().others().isEmpty()
        && person.names().former().isEmpty();
  }

  /** Gives what was prepared for a name to the person who turns out to have it. */
  private void merge(Person placeholder, Person real) {
    roster.withGroups(
        () ->
            roster.withPerson(
                real.id(),
                person -> {
                  Map<String, Instant> held =
                      Maps.transformValues(
                          stores().memberships().of(person.id()), end -> end.orElse(Instant.MAX));
                  stores()
                      .memberships()
                      .of(placeholder.id())
                      .forEach(
                          (group, end) -> {
                            if (end.orElse(Instant.MAX)
                                .isAfter(held.getOrDefault(group, Instant.MIN))) {
                              stores()
                                  .memberships()
                                  .put(group, person.id(), end, roster.ambient().now());
                            }
                          });
                  stores().groups().all().stream()
                      .filter(group -> group.ownerIds().contains(placeholder.id()))
                      .forEach(
                          group ->
                              stores()
                                  .groups()
                                  .put(
                                      new ManagedGroup(
                                          group.id(),
                                          group.name(),
                                          group.description(),
                                          group.scopes(),
                                          group.gid(),
                                          Sets.union(group.ownerIds(), Set.of(person.id())),
                                          group.ownerGroups())));
                  remove(placeholder);
                  return person;
                }));
  }

  private void remove(Person person) {
    stores()
        .memberships()
        .of(person.id())
        .keySet()
        .forEach(group -> stores().memberships().remove(group, person.id()));
    stores().people().remove(person.id());
    person.names().held().forEach(name -> stores().roster().put(name, RosterStore.Entry.NONE));
  }

  /** Does {@link #enroll} under the name's lock, for a caller that holds none. */
  public Person enrollAlone(Username username, List<Username> sameAccount) {
    return roster.catalog().locked(username.value(), unused -> enroll(username, sameAccount));
  }

  /** Sets what an administrator says of a person, and returns them as they now are. */
  public Person state(Person known, Contact contact) {
    return change(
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
                    person.lastLogin(),
                    person.vouched()))
        .orElse(known);
  }

  Person noteLogin(
      Person known,
      Username username,
      Optional<Binding> identity,
      Contact seen,
      Optional<String> vouched) {
    Optional<Instant> now = Optional.of(roster.ambient().now());
    return change(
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
                  now,
                  // An administrator's own word must not come back as the directory's.
                  vouched.filter(
                      address ->
                          seen.email().isPresent()
                              || !person.stated().email().equals(Optional.of(address))));
            })
        .orElse(known);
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

  /** A person goes with the name that they are shown by. Any other name is only freed. */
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
                      if (person.username().equals(name)) {
                        remove(person);
                        return person;
                      }
                      return save(
                          withNames(
                              person,
                              new Names(
                                  person.username(),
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
        person.lastLogin(),
        person.vouched());
  }
}
