package io.gafaelfawr.people.internal;

import static java.util.stream.Collectors.toMap;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Maps;
import io.gafaelfawr.history.Cursor;
import io.gafaelfawr.history.History;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.user.RosterStore.Entry;
import io.gafaelfawr.user.RosterStore.Listed;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Keeps the copy that decisions read in step with the lists. As with tokens, a right leaves the
 * copy before its removal is committed, and enters it only after the commit.
 *
 * <p>Locks are taken in this order: users, the groups, a person.
 */
public record Roster(Ambient ambient, PeopleStores stores, TokenCatalog catalog) {
  /** Runs work in a transaction while no managed group changes. */
  public <T> T withGroups(Supplier<T> work) {
    return catalog.locked("<groups>", unused -> work.get());
  }

  /** Runs work in a transaction on a person as they are now, while nothing else changes them. */
  <T> Optional<T> withPerson(String id, Function<Person, T> work) {
    return catalog.locked(
        "<member>" + id,
        unused -> stores.people().findAll(Set.of(id)).stream().findFirst().map(work));
  }

  /** Takes from the copy what the open transaction has taken from a person. */
  void narrow(Person person) {
    Map<String, Optional<Instant>> now = stores.memberships().of(person.id());
    for (Username name : person.names().held()) {
      Entry old = stores.roster().read(name);
      var kept = new HashMap<>(Maps.filterKeys(old.memberships(), now::containsKey));
      kept.replaceAll(
          (group, end) ->
              Stream.concat(end.stream(), now.getOrDefault(group, end).stream())
                  .min(Comparator.naturalOrder()));
      put(name, old, new Entry(old.contact(), kept));
    }
  }

  /** Makes the copy of a person whole. Call it outside any transaction. */
  public void publish(String id) {
    boolean listed =
        withPerson(
                id,
                person -> {
                  Entry entry = new Entry(person.stated(), stores.memberships().of(id));
                  person
                      .names()
                      .held()
                      .forEach(name -> put(name, stores.roster().read(name), entry));
                  return !entry.equals(Entry.NONE);
                })
            .orElse(false);
    // Decisions look at nobody's entry until the groups have been stored, even if there are none.
    if (listed && Futures.await(stores.roster().groups()).isEmpty()) {
      publishGroups();
    }
  }

  private void put(Username name, Entry old, Entry entry) {
    if (!entry.equals(old)) {
      stores.roster().put(name, entry);
    }
  }

  /** Takes from the copy what the open transaction has taken from a group, or the group itself. */
  public void narrow(ManagedGroup before, Optional<ManagedGroup> after) {
    if (after
        .filter(
            group ->
                group.scopes().containsAll(before.scopes()) && group.name().equals(before.name()))
        .isEmpty()) {
      var groups = new HashMap<>(listed());
      // A new name may bring other rights than the old, so for a moment the group has neither.
      groups.compute(
          before.id(),
          (id, listed) ->
              listed == null || !listed.name().equals(before.name())
                  ? null
                  : new Listed(
                      listed.name(), listed.gid(), listed.scopes().intersect(before.scopes())));
      stores.roster().putGroups(groups);
    }
  }

  /** Makes the copy of the groups whole. Call it outside any transaction. */
  public void publishGroups() {
    withGroups(
        () -> {
          Map<String, Listed> groups = listed();
          stores.roster().putGroups(groups);
          return groups;
        });
  }

  private Map<String, Listed> listed() {
    return stores.groups().all().stream()
        .collect(
            toMap(
                ManagedGroup::id, group -> new Listed(group.name(), group.gid(), group.scopes())));
  }

  /** Makes the whole copy right, after a crash, or after its store was lost or restored. */
  void repair() {
    if (!Futures.await(stores.roster().groups()).orElse(Map.of()).equals(listed())) {
      publishGroups();
    }
    History<Person> people =
        History.of(stores.people().search(Optional.empty()), HistoryFilter.ALL);
    Optional<Cursor> next = Optional.empty();
    do {
      History.Page<Person> page = people.page(next, 1000);
      repair(page.entries());
      next = page.next();
    } while (next.isPresent());
  }

  /**
   * Compares with no lock, since nearly every entry is right, and whoever changes one meanwhile
   * publishes it.
   */
  private void repair(List<Person> people) {
    Map<String, Map<String, Optional<Instant>>> memberships =
        stores.memberships().ofAll(people.stream().map(Person::id).collect(toSet()));
    boolean unread = Futures.await(stores.roster().groups()).isEmpty();
    for (Person person : people) {
      var due = new Entry(person.stated(), memberships.getOrDefault(person.id(), Map.of()));
      if ((unread && !due.equals(Entry.NONE))
          || !person.names().held().stream().map(stores.roster()::read).allMatch(due::equals)) {
        publish(person.id());
      }
    }
  }
}
