package io.gafaelfawr.adapters.storage.internal.sql;

import io.gafaelfawr.adapters.storage.internal.format.PeopleJson;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.people.Applicant;
import io.gafaelfawr.people.RequestStore;
import io.gafaelfawr.user.Username;
import java.util.Optional;
import org.jdbi.v3.core.mapper.RowMapper;

/** The requests for access. */
record SqlRequests(Database database) implements RequestStore {
  private static final RowMapper<Applicant> APPLICANT =
      (row, unused) -> PeopleJson.applicant(row.getString("body"));

  @Override
  public Optional<Applicant> find(Username username) {
    return database.read(
        sql ->
            sql.select(
                    "SELECT body FROM gafaelfawr_access_request WHERE username = ?",
                    username.value())
                .map(APPLICANT)
                .findOne());
  }

  @Override
  public void put(Applicant applicant, int limit) {
    database.locked(
        "<requests>",
        sql -> {
          remove(applicant.username());
          sql.execute(
              "INSERT INTO gafaelfawr_access_request (username, body, event_time) VALUES (?, ?, ?)",
              applicant.username().value(),
              PeopleJson.write(applicant),
              Rows.time(applicant.time()));
          return sql.execute(
              "DELETE FROM gafaelfawr_access_request WHERE id <= (SELECT id FROM gafaelfawr_access_request ORDER BY id DESC LIMIT 1 OFFSET "
                  + limit
                  + ")");
        });
  }

  @Override
  public void remove(Username username) {
    database.run(
        sql ->
            sql.execute(
                "DELETE FROM gafaelfawr_access_request WHERE username = ?", username.value()));
  }

  @Override
  public HistoryStore<Applicant> all() {
    return new SqlHistory<>(
        database, HistoryTable.REQUESTS, HistoryQuery.Condition.ALWAYS, APPLICANT);
  }
}
