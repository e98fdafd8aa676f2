package io.gafaelfawr.adapters.storage.internal.memory;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.collect.Table;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.adapters.storage.internal.PersonWords;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.HistoryStore.Row;
import io.gafaelfawr.people.Applicant;
import io.gafaelfawr.people.GroupStore;
import io.gafaelfawr.people.LoginEvent;
import io.gafaelfawr.people.LoginStore;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.people.Member;
import io.gafaelfawr.people.MembershipStore;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.people.PersonStore;
import io.gafaelfawr.people.RequestStore;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.RosterStore;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The people, groups, requests and logins, in maps that share the tables' lock. */
final class MemoryRegistry {
  private final Transactions transactions;
  private final Map<String, Row<Person>> people = new HashMap<>();
  private final Map<Username, String> names = new HashMap<>();
  private final Map<String, ManagedGroup> groups = new HashMap<>();
  private final Map<GroupName, GroupStore.Bearer> bearers = new HashMap<>();

  /** When each membership ends, by person and then by group. */
  private final Table<String, String, Row<Optional<Instant>>> members = HashBasedTable.create();

  private final MemoryHistory<Applicant> requests;
  private final MemoryHistory<LoginEvent> logins;
  private long lastId;

  MemoryRegistry(Transactions transactions) {
    this.transactions = transactions;
    this.requests = MemoryHistory.of(transactions, Stream.empty());
    this.logins = MemoryHistory.logins(transactions);
  }

  PeopleStores stores(RosterStore roster) {
    return new PeopleStores(
        new People(), new Groups(), new Members(), new Requests(), new Logins(), roster);
  }

  /** Deletes everything, inside a transaction. */
  void clear() {
    Set.copyOf(members.columnKeySet()).forEach(new Members()::clear);
    List.of(people, names, groups, bearers).forEach(map -> transactions.removeIf(map, key -> true));
    List.of(requests, logins).forEach(history -> history.trim(Instant.MAX));
  }

  /** Stores an entry in the place of the one that it replaces, or else in a new one. */
  private <T> void place(Map<String, Row<T>> rows, String key, Instant time, T entry) {
    Row<T> old = rows.get(key);
    transactions.set(
        rows,
        key,
        old == null ? new Row<>(time, ++lastId, entry) : new Row<>(old.time(), old.id(), entry));
  }

  private Optional<Person> person(@Nullable String id) {
    return Optional.ofNullable(people.get(id)).map(Row::entry);
  }

  private final class People implements PersonStore {
    @Override
    public Optional<Person> find(Username username) {
      return transactions.call(() -> person(names.get(username)));
    }

    @Override
    public List<Person> findAll(Set<String> ids) {
      return transactions.call(() -> ids.stream().flatMap(id -> person(id).stream()).toList());
    }

    @Override
    public void put(Person person) {
      transactions.run(
          () -> {
            person(person.id()).ifPresent(old -> name(old, null));
            name(person, person.id());
            place(people, person.id(), person.created(), person);
          });
    }

    @Override
    public void remove(String id) {
      transactions.run(
          () -> {
            person(id).ifPresent(old -> name(old, null));
            transactions.set(people, id, null);
          });
    }

    private void name(Person person, @Nullable String id) {
      Sets.union(person.names().held(), person.names().former())
          .forEach(name -> transactions.set(names, name, id));
    }

    @Override
    public HistoryStore<Person> search(Optional<String> text) {
      String part = PersonWords.folded(text.orElse(""));
      return transactions.call(
          () ->
              MemoryHistory.of(
                  transactions,
                  people.values().stream()
                      .filter(row -> PersonWords.of(row.entry()).contains(part))));
    }
  }

  private final class Groups implements GroupStore {
    @Override
    public List<ManagedGroup> all() {
      return transactions.call(
          () -> groups.values().stream().sorted(comparing(ManagedGroup::name)).toList());
    }

    @Override
    public Optional<ManagedGroup> find(GroupName name) {
      return transactions.call(
          () ->
              lastBearer(name)
                  .map(bearer -> groups.get(bearer.id()))
                  .filter(group -> group.name().equals(name)));
    }

    @Override
    public void put(ManagedGroup group) {
      transactions.run(
          () -> {
            transactions.set(groups, group.id(), group);
            transactions.set(bearers, group.name(), new Bearer(group.id(), group.gid()));
          });
    }

    @Override
    public void remove(String id) {
      transactions.run(() -> transactions.set(groups, id, null));
    }

    @Override
    public Optional<Bearer> lastBearer(GroupName name) {
      return transactions.call(() -> Optional.ofNullable(bearers.get(name)));
    }
  }

  private final class Members implements MembershipStore {
    @Override
    public Map<String, Optional<Instant>> of(String person) {
      return transactions.call(
          () -> Map.copyOf(Maps.transformValues(members.row(person), Row::entry)));
    }

    @Override
    public HistoryStore<Member> members(String group, Instant now) {
      return transactions.call(
          () ->
              MemoryHistory.of(
                  transactions,
                  members.column(group).entrySet().stream()
                      .filter(each -> lasts(each.getValue(), now))
                      .map(
                          each ->
                              new Row<>(
                                  each.getValue().time(),
                                  each.getValue().id(),
                                  new Member(
                                      person(each.getKey()).orElseThrow().username(),
                                      each.getValue().entry())))));
    }

    @Override
    public void put(String group, String person, Optional<Instant> expires, Instant now) {
      transactions.run(() -> place(members.row(person), group, now, expires));
    }

    @Override
    public void remove(String group, String person) {
      transactions.run(() -> transactions.set(members.row(person), group, null));
    }

    @Override
    public void clear(String group) {
      transactions.run(
          () ->
              Set.copyOf(members.column(group).keySet()).forEach(person -> remove(group, person)));
    }

    @Override
    public Set<String> peopleWithAnEndBy(Instant time) {
      return transactions.call(
          () ->
              members.cellSet().stream()
                  .filter(cell -> !lasts(requireNonNull(cell.getValue()), time))
                  .map(Table.Cell::getRowKey)
                  .collect(toSet()));
    }

    @Override
    public void removeEnded(Instant now) {
      transactions.run(
          () ->
              members.cellSet().stream()
                  .filter(cell -> !lasts(requireNonNull(cell.getValue()), now))
                  .map(cell -> Map.entry(cell.getColumnKey(), cell.getRowKey()))
                  .toList()
                  .forEach(ended -> remove(ended.getKey(), ended.getValue())));
    }

    private static boolean lasts(Row<Optional<Instant>> membership, Instant now) {
      return membership.entry().map(now::isBefore).orElse(true);
    }
  }

  private final class Requests implements RequestStore {
    @Override
    public Optional<Applicant> find(Username username) {
      return requests
          .where(applicant -> applicant.username().equals(username))
          .read(HistoryFilter.ALL, Optional.empty(), 1)
          .stream()
          .findFirst()
          .map(Row::entry);
    }

    @Override
    public void put(Applicant applicant, int limit) {
      transactions.run(
          () -> {
            remove(applicant.username());
            requests.add(applicant.time(), applicant, limit);
          });
    }

    @Override
    public void remove(Username username) {
      transactions.run(() -> requests.removeIf(applicant -> applicant.username().equals(username)));
    }

    @Override
    public HistoryStore<Applicant> all() {
      return requests;
    }
  }

  private final class Logins implements LoginStore {
    @Override
    public void add(LoginEvent event) {
      transactions.run(() -> logins.add(event.time(), event));
    }

    @Override
    public HistoryStore<LoginEvent> all(Optional<String> subject) {
      return logins.where(
          event -> subject.isEmpty() || event.identity().map(Binding::subject).equals(subject));
    }

    @Override
    public HistoryStore<LoginEvent> of(String person, Optional<Username> username) {
      return logins.where(
          event ->
              event
                  .person()
                  .map(person::equals)
                  .orElse(username.equals(Optional.of(event.username()))));
    }
  }
}
