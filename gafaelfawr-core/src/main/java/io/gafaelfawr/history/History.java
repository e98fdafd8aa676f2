package io.gafaelfawr.history;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Lists;
import io.gafaelfawr.history.HistoryStore.Row;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** A filtered history that the caller has been allowed to read, newest first. */
public final class History<T> {
  /** The most entries that one page holds. */
  public static final int MAX_PAGE = 10_000;

  /** Some entries, and the places of the pages beside them. */
  public record Page<T>(List<T> entries, Optional<Cursor> next, Optional<Cursor> previous) {}

  private final HistoryStore<T> store;
  private final HistoryFilter filter;

  History(HistoryStore<T> store, HistoryFilter filter) {
    this.store = store;
    this.filter = filter;
  }

  /** Returns a list that is paged like a history. Whoever calls this decides who may read it. */
  public static <T> History<T> of(HistoryStore<T> store, HistoryFilter filter) {
    return new History<>(store, filter);
  }

  /** Counts every entry, which takes longer as the history grows. */
  public long count() {
    return store.count(filter);
  }

  /** Returns the total to show beside a page: an estimate, if counting would take long. */
  public HistoryStore.Total total(Page<T> page) {
    int shown = page.entries.size();
    if (page.next.isEmpty() && page.previous.isEmpty()) {
      return new HistoryStore.Total(shown, false);
    }
    HistoryStore.Total total = store.total(filter);

    return total.estimated() && total.entries() < shown
        ? new HistoryStore.Total(shown, true)
        : total;
  }

  /** Returns the page at a cursor, or the first page. */
  public Page<T> page(Optional<Cursor> cursor, int limit) {
    checkArgument(limit >= 1, "a page has at least one entry");
    int size = Math.min(limit, MAX_PAGE);
    List<Row<T>> rows = store.read(filter, cursor, size + 1);
    boolean more = rows.size() > size;
    List<T> entries = rows.stream().limit(size).map(Row::entry).toList();
    Optional<Cursor> whence = cursor.map(Cursor::reversed);
    if (cursor.filter(Cursor::backwards).isPresent()) {
      return new Page<>(
          Lists.reverse(entries),
          whence,
          more ? place(rows.get(size - 1), true) : Optional.empty());
    }
    return new Page<>(entries, more ? place(rows.get(size), false) : Optional.empty(), whence);
  }

  private Optional<Cursor> place(Row<T> row, boolean backwards) {
    return Optional.of(new Cursor(row.time(), row.id(), backwards));
  }

  /** Passes every entry to an action, with only one page of them in memory. */
  public void forEach(Consumer<T> action) {
    Optional<Cursor> next = Optional.empty();
    do {
      Page<T> page = page(next, 1000);
      page.entries.forEach(action);
      next = page.next;
    } while (next.isPresent());
  }
}
