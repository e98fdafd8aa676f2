package io.gafaelfawr;

import static java.util.Comparator.comparing;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.HashBasedTable;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.MoreCollectors;
import com.google.common.collect.Table;
import io.gafaelfawr.history.Cursor;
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
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;

/** The ports for people and groups, in plain maps. */
public final class MemoryPeople {
  public final Map<String, Person> people = new LinkedHashMap<>();
  public final Map<Username, RosterStore.Entry> entries = new HashMap<>();
  public final List<LoginEvent> logins = new ArrayList<>();
  public Optional<Map<String, RosterStore.Listed>> listed = Optional.empty();

  private final Map<String, ManagedGroup> groups = new HashMap<>();
  private final Map<GroupName, GroupStore.Bearer> bearers = new HashMap<>();
  private final Table<String, String, Optional<Instant>> members = HashBasedTable.create();
  private final Map<Username, Applicant> requests = new LinkedHashMap<>();

  PeopleStores stores() {
    return new PeopleStores(
        new People(), new Groups(), new Members(), new Requests(), new Logins(), new Copy());
  }

  /**
   * Paging is the database's work, and is tested against it. This gives one page, the newest first.
   */
  private static <T> HistoryStore<T> listOf(Stream<T> oldestFirst) {
    List<T> all = Lists.reverse(oldestFirst.toList());
    return new HistoryStore<>() {
      @Override
      public List<Row<T>> read(HistoryFilter filter, Optional<Cursor> cursor, int limit) {
        return Lists.transform(all, entry -> new Row<>(Instant.EPOCH, 0, entry));
      }

      @Override
      public long count(HistoryFilter filter) {
        return all.size();
      }

      @Override
      public long trim(Instant before) {
        return 0;
      }
    };
  }

  private final class People implements PersonStore {
    @Override
    public Optional<Person> find(Username username) {
      return people.values().stream()
          .filter(
              person ->
                  person.names().held().contains(username)
                      || person.names().former().contains(username))
          .collect(MoreCollectors.toOptional());
    }

    @Override
    public List<Person> findAll(Set<String> ids) {
      return List.copyOf(Maps.filterKeys(people, ids::contains).values());
    }

    @Override
    public void put(Person person) {
      people.put(person.id(), person);
    }

    @Override
    public void remove(String id) {
      people.remove(id);
    }

    @Override
    public HistoryStore<Person> search(Optional<String> text) {
      return listOf(people.values().stream());
    }
  }

  private final class Groups implements GroupStore {
    @Override
    public List<ManagedGroup> all() {
      return groups.values().stream().sorted(comparing(ManagedGroup::name)).toList();
    }

    @Override
    public Optional<ManagedGroup> find(GroupName name) {
      return all().stream().filter(group -> group.name().equals(name)).findAny();
    }

    @Override
    public void put(ManagedGroup group) {
      groups.put(group.id(), group);
      bearers.put(group.name(), new Bearer(group.id(), group.gid()));
    }

    @Override
    public void remove(String id) {
      groups.remove(id);
    }

    @Override
    public Optional<Bearer> lastBearer(GroupName name) {
      return Optional.ofNullable(bearers.get(name));
    }
  }

  private final class Members implements MembershipStore {
    @Override
    public Map<String, Optional<Instant>> of(String person) {
      return Map.copyOf(members.column(person));
    }

    @Override
    public HistoryStore<Member> members(String group, Instant now) {
      return listOf(
          members.row(group).entrySet().stream()
              .filter(member -> member.getValue().map(now::isBefore).orElse(true))
              .map(
                  member -> new Member(people.get(member.getKey()).username(), member.getValue())));
    }

    @Override
    public void put(String group, String person, Optional<Instant> expires, Instant now) {
      members.put(group, person, expires);
    }

    @Override
    public void remove(String group, String person) {
      members.remove(group, person);
    }

    @Override
    public void clear(String group) {
      members.row(group).clear();
    }

    @Override
    public Set<String> peopleWithAnEndBy(Instant time) {
      return members.cellSet().stream()
          .filter(cell -> !cell.getValue().map(time::isBefore).orElse(true))
          .map(Table.Cell::getColumnKey)
          .collect(toSet());
    }

    @Override
    public void removeEnded(Instant now) {
      members.values().removeIf(end -> !end.map(now::isBefore).orElse(true));
    }
  }

  private final class Requests implements RequestStore {
    @Override
    public Optional<Applicant> find(Username username) {
      return Optional.ofNullable(requests.get(username));
    }

    @Override
    public void put(Applicant applicant, int limit) {
      requests.put(applicant.username(), applicant);
    }

    @Override
    public void remove(Username username) {
      requests.remove(username);
    }

    @Override
    public HistoryStore<Applicant> all() {
      return listOf(requests.values().stream());
    }
  }

  private final class Logins implements LoginStore {
    @Override
    public void add(LoginEvent event) {
      logins.add(event);
    }

    @Override
    public HistoryStore<LoginEvent> all(Optional<String> subject) {
      return listOf(logins.stream());
    }

    @Override
    public HistoryStore<LoginEvent> of(String person, Optional<Username> username) {
      return listOf(
          logins.stream()
              .filter(
                  event ->
                      event
                          .person()
                          .map(person::equals)
                          .orElse(username.equals(Optional.of(event.username())))));
    }
  }

  private final class Copy implements RosterStore {
    @Override
    public CompletionStage<Optional<Map<String, Listed>>> groups() {
      return completedFuture(listed);
    }

    @Override
    public CompletionStage<Entry> find(Username username) {
      return completedFuture(read(username));
    }

    @Override
    public Entry read(Username username) {
      return entries.getOrDefault(username, Entry.NONE);
    }

    @Override
    public void putGroups(Map<String, Listed> all) {
      listed = Optional.of(Map.copyOf(all));
    }

    @Override
    public void put(Username username, Entry entry) {
      entries.put(username, entry);
    }
  }
}
