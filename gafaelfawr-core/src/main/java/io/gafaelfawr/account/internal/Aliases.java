package io.gafaelfawr.account.internal;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.account.AccountStore;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.account.BindingStore;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.IdCache;
import io.gafaelfawr.user.internal.UidKeys;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Keeps one account state and one allocated UID for a person who holds several usernames. Each name
 * has a copy of the state, so that a decision reads only its own token's.
 */
public record Aliases(
    BindingStore bindings,
    AccountStore accounts,
    TokenCatalog catalog,
    Optional<IdCache> ids,
    UidKeys keys) {

  /**
   * Stores a state under every name of its person, and returns the other names. Call it under the
   * user's lock.
   */
  public Set<Username> put(Username username, Account account) {
    accounts.put(username, account);
    var others = new TreeSet<Username>();
    for (Binding person : bindings.findAll(username)) {
      others.addAll(
          withNames(
              person,
              names -> {
                List<Username> rest =
                    names.stream().filter(name -> !name.equals(username)).toList();
                // This name too, since a login may have copied the earlier state back meanwhile.
                names.forEach(name -> accounts.put(name, account));
                return rest;
              }));
    }
    return others;
  }

  /** Waits for the writes that these users began before their accounts changed. */
  public void drain(Set<Username> names) {
    names.forEach(name -> catalog.locked(name.value(), unused -> name));
  }

  /**
   * Returns the name whose UID a person's new name is to have: that which got one first. A name
   * with a UID that live tokens use keeps it. This may ask the allocator, so take no lock.
   */
  Optional<Username> uidSource(Username added, List<Username> held) {
    Map<Username, Uid> uids =
        ids.map(cache -> cache.uids(Sets.union(Set.copyOf(held), Set.of(added)))).orElse(Map.of());
    return uids.containsKey(added) && !catalog.list(added).isEmpty()
        ? Optional.of(added)
        : held.stream()
            .filter(uids::containsKey)
            .min(comparing(name -> requireNonNull(uids.get(name)).value()));
  }

  /**
   * Binds a name to a person, with the state of their other names and the UID of {@code source}.
   * Call it under the user's lock.
   */
  void add(Username username, Binding person, Optional<Username> source) {
    withNames(
        person,
        names -> {
          share(Stream.concat(names.stream(), Stream.of(username)).toList());
          source
              .or(() -> names.stream().findFirst())
              .filter(other -> !other.equals(username))
              .ifPresent(other -> keys.share(username, other));
          bindings.add(username, person);
          return names;
        });
  }

  /**
   * Frees a name. A UID that its person goes on using under another name is not left to the next
   * holder. Call it under the user's lock.
   */
  void remove(Username username) {
    List<Binding> people = bindings.findAll(username);
    bindings.remove(username);
    keys.part(
        username, people.stream().flatMap(person -> bindings.usernames(person).stream()).toList());
  }

  /** Gives a name's bindings and UID to another. Call it under both users' locks. */
  void move(Username from, Username to) {
    for (Binding person : bindings.findAll(from)) {
      withNames(
          person,
          names -> {
            if (bindings.find(to, person.provider()).isEmpty()) {
              bindings.add(to, person);
            }
            return names;
          });
    }
    bindings.remove(from);
    keys.share(to, from);
    keys.part(from, List.of(to));
  }

  /** Mends states that differ, after a crash between two writes or an upgrade. */
  void reconcile() {
    bindings.withSeveralUsernames().forEach(person -> withNames(person, this::share));
  }

  /** Gives each name whatever stops any of them. */
  private List<Username> share(List<Username> names) {
    if (names.size() > 1) {
      Map<Username, Account> states = Maps.toMap(names, accounts::read);
      var strictest =
          new Account(
              states.values().stream().anyMatch(Account::frozen),
              states.values().stream()
                  .flatMap(state -> state.expires().stream())
                  .min(Comparator.naturalOrder()),
              states.values().stream()
                  .sorted(comparing(state -> !state.frozen()))
                  .flatMap(state -> state.reason().stream())
                  .findFirst());
      Maps.filterValues(states, state -> !state.equals(strictest))
          .keySet()
          .forEach(name -> accounts.put(name, strictest));
    }
    return names;
  }

  /** The person's lock makes a new name fall wholly before a change of state, or after it. */
  private <T> T withNames(Binding person, Function<List<Username>, T> work) {
    return catalog.locked(
        "<person>" + person.subject(), unused -> work.apply(bindings.usernames(person)));
  }
}
