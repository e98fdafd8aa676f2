package io.gafaelfawr.adapters.storage.internal.sql;

import io.gafaelfawr.history.Cursor;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.TokenKey;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.Query;

/** The statements that read and count what a filter leaves of one history table. */
final class HistoryQuery {
  /** The most rows that are read for a total, which takes a few milliseconds. */
  private static final int MAX_COUNTED = 10_000;

  private static final String NEWEST_FIRST = " ORDER BY event_time DESC, id DESC";
  private static final String OLDEST_FIRST = " ORDER BY event_time, id";
  private static final Pattern PLANNED_ROWS = Pattern.compile(" rows=(\\d+) ");

  /** Leaves out the copies of our own actions that we write for the reference. */
  private static final String NO_COPY =
      """
      NOT EXISTS (SELECT 1 FROM admin_action ours WHERE ours.event_time = entry.event_time
        AND ours.username = entry.username AND ours.actor = entry.actor AND ours.action = entry.action)
      """;

  record Condition(String text, List<Object> arguments) {
    static final Condition ALWAYS = of("TRUE");

    static Condition of(String text, Object... arguments) {
      return new Condition(text, List.of(arguments));
    }

    static Condition all(List<Condition> parts) {
      return parts.stream().reduce(Condition::and).orElse(ALWAYS);
    }

    Condition and(Condition other) {
      return new Condition(
          text + " AND " + other.text,
          Stream.concat(arguments.stream(), other.arguments.stream()).toList());
    }
  }

  /** The newest rows that an index finds, how many of them match, and the range of their IDs. */
  private record Sample(long rows, long matches, long lowestId, long highestId) {}

  private final Dialect dialect;
  private final HistoryTable table;

  /** The criteria that an index serves. */
  private final Condition sought;

  /** The criteria that only reading a row can settle. */
  private final Condition checked;

  HistoryQuery(Dialect dialect, HistoryTable table, Condition only, HistoryFilter filter) {
    this.dialect = dialect;
    this.table = table;
    var indexed = new ArrayList<>(List.of(only));
    var others = new ArrayList<Condition>();
    filter.since().ifPresent(time -> indexed.add(Condition.of("event_time >= ?", Rows.time(time))));
    filter.until().ifPresent(time -> indexed.add(Condition.of("event_time <= ?", Rows.time(time))));
    filter
        .username()
        .ifPresent(
            user ->
                (table.hasToken() || table == HistoryTable.LOGINS ? indexed : others)
                    .add(Condition.of("username = ?", user.value())));
    filter
        .network()
        .ifPresent(
            network ->
                others.add(
                    Condition.of(
                        "ip_address BETWEEN ? AND ?",
                        dialect.write(network.first()),
                        dialect.write(network.last()))));
    if (table.hasActor()) {
      filter.actor().ifPresent(actor -> others.add(Condition.of("actor = ?", actor)));
    }
    if (table.hasToken()) {
      filter.type().ifPresent(type -> others.add(Condition.of("token_type = ?", Text.lower(type))));
      filter
          .key()
          .map(TokenKey::value)
          .ifPresent(
              key ->
                  indexed.add(
                      filter.withChildren()
                          ? Condition.of("(token = ? OR parent = ?)", key, key)
                          : Condition.of("token = ?", key)));
    }
    if (table == HistoryTable.ADMIN_CHANGES) {
      others.add(Condition.of(NO_COPY));
    }
    this.sought = Condition.all(indexed);
    this.checked = Condition.all(others);
  }

  /** Selects rows, nearest to the cursor first. */
  Query page(Handle sql, Optional<Cursor> cursor, int limit) {
    boolean backwards = cursor.filter(Cursor::backwards).isPresent();
    Condition beyond =
        cursor
            .map(
                place ->
                    Condition.of(
                        "(event_time, id) " + (backwards ? ">" : "<=") + " (?, ?)",
                        Rows.time(place.time()),
                        place.id() - table.idOffset))
            .orElse(Condition.ALWAYS);
    return select(
        sql,
        "SELECT *",
        sought.and(checked).and(beyond),
        (backwards ? OLDEST_FIRST : NEWEST_FIRST) + " LIMIT " + limit);
  }

  long count(Handle sql) {
    return select(sql, "SELECT count(*)", sought.and(checked), "").mapTo(Long.class).one();
  }

  HistoryStore.Total total(Handle sql) {
    Sample sample = sample(sql);
    if (sample.rows <= MAX_COUNTED) {
      return new HistoryStore.Total(sample.matches, false);
    }
    long estimate = dialect == Dialect.POSTGRES ? planned(sql) : extrapolated(sql, sample);
    return new HistoryStore.Total(Math.max(sample.matches, estimate), true);
  }

  /** The limit is on rows read, since one on matches would not bound a search for rare ones. */
  private Sample sample(Handle sql) {
    String query =
        "SELECT count(*), count(CASE WHEN %s THEN 1 END), min(id), max(id) FROM (SELECT *%s%s LIMIT %d) AS entry"
            .formatted(checked.text, from(sought), NEWEST_FIRST, MAX_COUNTED + 1);
    return sql.select(query, checked.and(sought).arguments.toArray())
        .map(
            (row, unused) ->
                new Sample(row.getLong(1), row.getLong(2), row.getLong(3), row.getLong(4)))
        .one();
  }

  /** Returns the rows that PostgreSQL's planner expects, from its statistics. */
  private long planned(Handle sql) {
    Matcher rows =
        PLANNED_ROWS.matcher(
            select(sql, "EXPLAIN SELECT 1", sought.and(checked), "").mapTo(String.class).first());
    return rows.find() ? Long.parseLong(rows.group(1)) : 0;
  }

  /** SQLite keeps no statistics, so older IDs are taken to match as often as the sample's. */
  private long extrapolated(Handle sql, Sample sample) {
    long oldestId =
        select(sql, "SELECT id", sought, OLDEST_FIRST + " LIMIT 1")
            .mapTo(Long.class)
            .findOne()
            .orElse(sample.lowestId);
    return Math.round(
        sample.matches
            * (sample.highestId - oldestId + 1.0)
            / (sample.highestId - sample.lowestId + 1.0));
  }

  private Query select(Handle sql, String head, Condition where, String tail) {
    return sql.select(head + from(where) + tail, where.arguments.toArray());
  }

  private String from(Condition where) {
    return " FROM " + table.source + " AS entry WHERE " + where.text;
  }
}
