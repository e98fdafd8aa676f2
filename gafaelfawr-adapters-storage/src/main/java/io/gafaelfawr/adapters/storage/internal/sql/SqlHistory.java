package io.gafaelfawr.adapters.storage.internal.sql;

import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.Cursor;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.user.Username;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.RowMapper;

/** Reads and trims one of the history tables. */
final class SqlHistory<T> implements HistoryStore<T> {
  private static final int TRIM_BATCH = 5000;

  private final Database database;
  private final HistoryTable table;
  private final RowMapper<T> mapper;

  private final HistoryQuery.Condition only;

  private SqlHistory(Database database, HistoryTable table, RowMapper<T> mapper) {
    this(database, table, HistoryQuery.Condition.ALWAYS, mapper);
  }

  /** Reads only the rows that meet a condition. Trimming ignores it. */
  SqlHistory(
      Database database, HistoryTable table, HistoryQuery.Condition only, RowMapper<T> mapper) {
    this.only = only;
    this.database = database;
    this.table = table;
    this.mapper = mapper;
  }

  static HistoryStore<TokenChange> tokenChanges(Database database) {
    return new SqlHistory<>(
        database,
        HistoryTable.TOKEN_CHANGES,
        (row, unused) ->
            new TokenChange(
                Text.constant(TokenChange.Action.class, row.getString("action")),
                Rows.summary(row),
                new TokenChange.Previous(
                    Rows.text(row, "old_token_name"),
                    Rows.text(row, "old_scopes").map(Rows::scopes),
                    Rows.time(row, "old_expires")),
                Rows.actor(row, database.dialect),
                eventTime(row)));
  }

  static HistoryStore<TokenUse> tokenUses(Database database) {
    return new SqlHistory<>(
        database,
        HistoryTable.TOKEN_USES,
        (row, unused) ->
            new TokenUse(Rows.summary(row), Rows.address(row, database.dialect), eventTime(row)));
  }

  static HistoryStore<AdminEvent> adminEvents(Database database) {
    return new SqlHistory<>(
        database,
        HistoryTable.ADMIN_ACTIONS,
        (row, unused) ->
            new AdminEvent(
                Text.constant(AdminEvent.Action.class, row.getString("action")),
                Rows.text(row, "username").map(Username::new),
                Rows.text(row, "detail"),
                Rows.actor(row, database.dialect),
                eventTime(row)));
  }

  private static Instant eventTime(ResultSet row) throws SQLException {
    return Rows.time(row, "event_time").orElseThrow();
  }

  @Override
  public List<Row<T>> read(HistoryFilter filter, Optional<Cursor> cursor, int limit) {
    List<Row<T>> own = database.read(sql -> read(sql, table, filter, cursor, limit));
    boolean backwards = cursor.filter(Cursor::backwards).isPresent();
    // Nothing beyond a full page of our own can be on the page.
    HistoryFilter near =
        own.isEmpty() || own.size() < limit
            ? filter
            : backwards
                ? filter.until(own.get(limit - 1).time())
                : filter.since(own.get(limit - 1).time());
    Comparator<Row<T>> oldestFirst =
        Comparator.<Row<T>, Instant>comparing(Row::time).thenComparingLong(Row::id);
    return inherited(sql -> read(sql, HistoryTable.ADMIN_CHANGES, near, cursor, limit))
        .map(
            theirs ->
                Stream.concat(own.stream(), theirs.stream())
                    .sorted(backwards ? oldestFirst : oldestFirst.reversed())
                    .limit(limit)
                    .toList())
        .orElse(own);
  }

  private List<Row<T>> read(
      Handle sql, HistoryTable from, HistoryFilter filter, Optional<Cursor> cursor, int limit) {
    return Rows.list(
        select(from, filter).page(sql, cursor, limit),
        (row, context) ->
            new Row<>(eventTime(row), row.getLong("id") + from.idOffset, mapper.map(row, context)));
  }

  @Override
  public long count(HistoryFilter filter) {
    return database.read(select(table, filter)::count)
        + inherited(sql -> select(HistoryTable.ADMIN_CHANGES, filter).count(sql)).orElse(0L);
  }

  @Override
  public Total total(HistoryFilter filter) {
    Total own = database.read(select(table, filter)::total);
    return inherited(sql -> select(HistoryTable.ADMIN_CHANGES, filter).total(sql))
        .map(
            theirs ->
                new Total(own.entries() + theirs.entries(), own.estimated() || theirs.estimated()))
        .orElse(own);
  }

  @Override
  public long trim(Instant before) {
    String delete =
        "DELETE FROM %1$s WHERE id IN (SELECT id FROM %1$s WHERE event_time < ? ORDER BY event_time LIMIT %2$d)"
            .formatted(table.source, TRIM_BATCH);
    long total = 0;
    int deleted;
    do {
      deleted = database.write(sql -> sql.execute(delete, Rows.time(before)));
      total += deleted;
    } while (deleted == TRIM_BATCH);
    return total;
  }

  private HistoryQuery select(HistoryTable from, HistoryFilter filter) {
    return new HistoryQuery(database.dialect, from, only, filter);
  }

  /** Queries the reference's part of the administrators' history, which its release 16 drops. */
  private <R> Optional<R> inherited(Function<Handle, R> query) {
    return table == HistoryTable.ADMIN_ACTIONS
        ? database.release.beforeSixteen(query)
        : Optional.empty();
  }
}
