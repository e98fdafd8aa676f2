package io.gafaelfawr.adapters.storage.internal.memory;

import static java.util.Comparator.comparing;
import static java.util.Objects.requireNonNull;

import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.Cursor;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.HistoryStore.Row;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.people.LoginEvent;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenSummary;
import java.net.InetAddress;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** A history that drops its oldest entries once it is full. */
final class MemoryHistory<T> implements HistoryStore<T> {
  static final int CAPACITY = 100_000;

  private record Place(Instant time, long id) {}

  private final NavigableMap<Place, T> entries;
  private final Transactions transactions;

  /** Applies every criterion but the times. */
  private final BiPredicate<HistoryFilter, T> criteria;

  private long lastId;

  private MemoryHistory(Transactions transactions, BiPredicate<HistoryFilter, T> criteria) {
    this(
        transactions, criteria, new TreeMap<>(comparing(Place::time).thenComparingLong(Place::id)));
  }

  private MemoryHistory(
      Transactions transactions,
      BiPredicate<HistoryFilter, T> criteria,
      NavigableMap<Place, T> entries) {
    this.entries = entries;
    this.transactions = transactions;
    this.criteria = criteria;
  }

  static MemoryHistory<TokenChange> tokenChanges(Transactions transactions) {
    return new MemoryHistory<>(
        transactions,
        (filter, change) -> matches(filter, change.token()) && matches(filter, change.actor()));
  }

  static MemoryHistory<TokenUse> tokenUses(Transactions transactions) {
    return new MemoryHistory<>(
        transactions,
        (filter, use) -> matches(filter, use.token()) && isFrom(filter, use.address()));
  }

  static MemoryHistory<AdminEvent> adminEvents(Transactions transactions) {
    return new MemoryHistory<>(
        transactions,
        (filter, event) ->
            (filter.username().isEmpty() || filter.username().equals(event.username()))
                && matches(filter, event.actor()));
  }

  static MemoryHistory<LoginEvent> logins(Transactions transactions) {
    return new MemoryHistory<>(
        transactions,
        (filter, login) ->
            allows(filter.username(), login.username())
                && isFrom(filter, login.visitor().address()));
  }

  /** Returns a copy of some rows as a history, of whose filter only the times count. */
  static <T> MemoryHistory<T> of(Transactions transactions, Stream<Row<T>> rows) {
    var copy = new MemoryHistory<T>(transactions, (filter, entry) -> true);
    rows.forEach(row -> copy.entries.put(new Place(seconds(row.time()), row.id()), row.entry()));
    return copy;
  }

  /** Returns a view of the entries that pass a test. Trimming it trims them all. */
  HistoryStore<T> where(Predicate<T> test) {
    return new MemoryHistory<>(
        transactions, (filter, entry) -> test.test(entry) && criteria.test(filter, entry), entries);
  }

  /** Adds an entry, inside a transaction. Its place is in whole seconds, as a cursor's is. */
  void add(Instant time, T entry) {
    add(time, entry, CAPACITY);
  }

  /** Removes entries, inside a transaction. */
  void removeIf(Predicate<T> unwanted) {
    transactions.removeIf(entries, place -> unwanted.test(requireNonNull(entries.get(place))));
  }

  /** Adds an entry to a history that holds no more than this many. */
  void add(Instant time, T entry, int capacity) {
    transactions.set(entries, new Place(seconds(time), ++lastId), entry);
    if (entries.size() > capacity) {
      transactions.set(entries, entries.firstKey(), null);
    }
  }

  @Override
  public List<Row<T>> read(HistoryFilter filter, Optional<Cursor> cursor, int limit) {
    return transactions.call(
        () ->
            select(cursor.map(this::from).orElseGet(entries::descendingMap), filter)
                .limit(limit)
                .toList());
  }

  @Override
  public long count(HistoryFilter filter) {
    return transactions.call(() -> select(entries, filter).count());
  }

  @Override
  public long trim(Instant before) {
    return transactions.call(
        () -> {
          long size = entries.size();
          transactions.removeIf(entries, place -> place.time.isBefore(seconds(before)));
          return size - entries.size();
        });
  }

  private NavigableMap<Place, T> from(Cursor cursor) {
    var place = new Place(cursor.time(), cursor.id());
    return cursor.backwards()
        ? entries.tailMap(place, false)
        : entries.headMap(place, true).descendingMap();
  }

  private Stream<Row<T>> select(Map<Place, T> among, HistoryFilter filter) {
    Instant since = filter.since().map(MemoryHistory::seconds).orElse(Instant.MIN);
    Instant until = filter.until().orElse(Instant.MAX);
    return among.entrySet().stream()
        .map(each -> new Row<>(each.getKey().time, each.getKey().id, each.getValue()))
        .filter(row -> !row.time().isBefore(since) && !row.time().isAfter(until))
        .filter(row -> criteria.test(filter, row.entry()));
  }

  private static boolean matches(HistoryFilter filter, TokenSummary token) {
    return allows(filter.username(), token.username())
        && allows(filter.type(), token.type())
        && (allows(filter.key(), token.key())
            || (filter.withChildren() && filter.key().equals(token.parent())));
  }

  private static boolean matches(HistoryFilter filter, Actor actor) {
    return allows(filter.actor(), actor.name()) && isFrom(filter, actor.address());
  }

  private static boolean isFrom(HistoryFilter filter, Optional<InetAddress> address) {
    return filter
        .network()
        .map(network -> address.filter(network::contains).isPresent())
        .orElse(true);
  }

  private static <V> boolean allows(Optional<V> wanted, V value) {
    return wanted.map(value::equals).orElse(true);
  }

  private static Instant seconds(Instant time) {
    return time.truncatedTo(ChronoUnit.SECONDS);
  }
}
