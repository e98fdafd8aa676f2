package io.gafaelfawr.people;

import io.gafaelfawr.account.internal.UserLifecycle;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.history.History;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.people.internal.Arrivals;
import io.gafaelfawr.people.internal.Persons;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.IdCache;
import io.gafaelfawr.user.internal.Stamps;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Shows and changes the people whom the site knows. Calls block, and need {@code admin:token}
 * unless they say otherwise.
 */
public final class PeopleService {
  private final Persons persons;
  private final PeopleStores stores;
  private final UserLifecycle lifecycle;
  private final Arrivals arrivals;
  private final Optional<IdCache> ids;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public PeopleService(
      Persons persons, UserLifecycle lifecycle, Arrivals arrivals, Optional<IdCache> ids) {
    this.ids = ids;
    this.persons = persons;
    this.stores = persons.roster().stores();
    this.lifecycle = lifecycle;
    this.arrivals = arrivals;
  }

  /**
   * Returns everyone, the newest first, or those whose username, name or email contains some text.
   */
  public History<Person> list(Caller caller, Optional<String> text) {
    caller.require(Scope.ADMIN_TOKEN);
    return History.of(stores.people().search(text), HistoryFilter.ALL);
  }

  /** Returns a person. They themselves may ask too. */
  public Person get(Caller caller, Username username) {
    if (!caller.is(username)) {
      caller.require(Scope.ADMIN_TOKEN);
    }
    return persons
        .find(username)
        .or(() -> arrivals.fromEarlier(username))
        .orElseThrow(() -> RefusedException.notFound("Nobody here has the username " + username));
  }

  /**
   * Returns the managed groups that a person is in, with when each membership ends. They themselves
   * may ask too.
   */
  public SortedMap<GroupName, Optional<Instant>> memberships(Caller caller, Username username) {
    Map<String, Optional<Instant>> held = stores.memberships().of(get(caller, username).id());
    Instant now = persons.roster().ambient().now();
    var groups = new TreeMap<GroupName, Optional<Instant>>();
    if (!held.isEmpty()) {
      stores
          .groups()
          .all()
          .forEach(
              group ->
                  Optional.ofNullable(held.get(group.id()))
                      .filter(end -> end.map(now::isBefore).orElse(true))
                      .ifPresent(end -> groups.put(group.name(), end)));
    }
    return groups;
  }

  /**
   * Adds a person if need be, and sets the name and email that count where the token, the provider
   * and the directory give none. Replacing an address withdraws the person's links and invitations.
   */
  public Person put(Caller caller, Username username, Contact contact) {
    caller.require(Scope.ADMIN_TOKEN);
    contact.name().ifPresent(name -> Text.line("a name", name));
    contact.email().ifPresent(email -> Text.line("an email address", email));
    lifecycle
        .actions()
        .perform(
            caller,
            Action.EDIT_PERSON,
            Optional.of(username),
            Optional.empty(),
            () -> {
              Person before = persons.enroll(username, List.of());
              arrivals.noteAddress(before, persons.state(before, contact), caller.actor());
              if (before.stated().email().isPresent()
                  && !before.stated().email().equals(contact.email())) {
                // An invitation may have gone to an address that was mistyped.
                before
                    .names()
                    .held()
                    .forEach(name -> lifecycle.tokens().stamps().renew(Stamps.ofAddress(name)));
              }
            });
    return published(caller, username);
  }

  /**
   * Moves a person's ID, allocated UID, memberships, account state and entry as an administrator to
   * an unused name, and revokes their tokens. The old name stays taken until that user is deleted.
   */
  public Person rename(Caller caller, Username from, Username to) {
    caller.require(Scope.ADMIN_TOKEN);
    Persons.requirePerson(to);
    // Someone who has not been seen since there was a list of people may still own files.
    if (!get(caller, from).names().held().contains(to)
        && ids.filter(cache -> cache.uids(List.of(to)).containsKey(to)).isPresent()
        && !lifecycle.tokens().stamps().wasFreed(to)) {
      throw UserLifecycle.taken(to);
    }
    lifecycle.rename(caller, from, to);
    return published(caller, to);
  }

  /**
   * Returns a person's logins under any of their names. They themselves may ask, with {@code
   * user:token}.
   */
  public History<LoginEvent> loginsOf(Caller caller, Username username, HistoryFilter filter) {
    caller.requireOwnerOrAdmin(username);
    Optional<String> id = persons.find(username).map(Person::id);
    // A login that was no person's may be a stranger's, or that of the name's earlier holder.
    Optional<Username> alsoUnder =
        Optional.of(username).filter(unused -> caller.has(Scope.ADMIN_TOKEN));
    return id.isEmpty() && alsoUnder.isPresent()
        ? logins(caller, filter.username(username), Optional.empty())
        : History.of(stores.logins().of(id.orElse(""), alsoUnder), filter);
  }

  /** Returns the site's logins, or those of the accounts with one subject. */
  public History<LoginEvent> logins(Caller caller, HistoryFilter filter, Optional<String> subject) {
    caller.require(Scope.ADMIN_TOKEN);
    return History.of(stores.logins().all(subject), filter);
  }

  private Person published(Caller caller, Username username) {
    Person person = get(caller, username);
    persons.roster().publish(person.id());
    return person;
  }
}
