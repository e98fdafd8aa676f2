package io.gafaelfawr.adapters.storage.internal.sql;

import io.gafaelfawr.adapters.storage.internal.format.NoticeJson;
import io.gafaelfawr.notice.Notice;
import io.gafaelfawr.notice.OutboxStore;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The notices that wait. */
record SqlOutbox(Database database, NoticeJson json) implements OutboxStore {
  @Override
  public void put(Notice notice) {
    database.run(
        sql ->
            sql.execute(
                """
        INSERT INTO gafaelfawr_outbox (id, queue, lane, due, expires, attempts, body) VALUES (?, ?, ?, ?, ?, ?, ?)
        ON CONFLICT (id) DO UPDATE SET queue = excluded.queue, lane = excluded.lane, due = excluded.due,
          expires = excluded.expires, attempts = excluded.attempts, body = excluded.body
        """,
                notice.id(),
                notice.queue(),
                notice.lane(),
                notice.due().getEpochSecond(),
                notice.expires().getEpochSecond(),
                notice.attempts(),
                json.seal(notice.fields())));
  }

  @Override
  public void remove(String id) {
    database.run(sql -> sql.execute("DELETE FROM gafaelfawr_outbox WHERE id = ?", id));
  }

  @Override
  public List<Notice> next(String queue, Set<String> exceptLanes, int limit) {
    String query =
        "SELECT * FROM gafaelfawr_outbox WHERE queue = ?"
            + " AND lane <> ?".repeat(exceptLanes.size())
            + " ORDER BY due, lane LIMIT "
            + limit;
    return database.read(
        sql ->
            sql.select(query, Stream.concat(Stream.of(queue), exceptLanes.stream()).toArray())
                .map((row, unused) -> notice(row))
                .list());
  }

  /** One that cannot be decrypted is given as expired, so that it leaves the head of its queue. */
  private Notice notice(ResultSet row) throws SQLException {
    Optional<Map<String, String>> fields = json.open(row.getString("body"));
    return new Notice(
        row.getString("id"),
        row.getString("queue"),
        row.getString("lane"),
        Instant.ofEpochSecond(row.getLong("due")),
        Instant.ofEpochSecond(fields.isPresent() ? row.getLong("expires") : 0),
        row.getInt("attempts"),
        fields.orElse(Map.of()));
  }

  @Override
  public long count(String queue) {
    return database.read(
        sql ->
            sql.select("SELECT count(*) FROM gafaelfawr_outbox WHERE queue = ?", queue)
                .mapTo(Long.class)
                .one());
  }

  @Override
  public void trim(Instant now) {
    database.run(
        sql ->
            sql.execute("DELETE FROM gafaelfawr_outbox WHERE expires <= ?", now.getEpochSecond()));
  }
}
