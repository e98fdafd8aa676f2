package io.gafaelfawr.adapters.storage.internal.sql;

import io.gafaelfawr.adapters.storage.internal.format.PeopleJson;
import io.gafaelfawr.adapters.storage.internal.sql.HistoryQuery.Condition;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.people.LoginEvent;
import io.gafaelfawr.people.LoginStore;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.user.Username;
import java.util.Optional;

/** The history of logins. */
record SqlLogins(Database database) implements LoginStore {
  @Override
  public void add(LoginEvent event) {
    database.run(
        sql ->
            sql.createUpdate(
                    "INSERT INTO gafaelfawr_login (username, person_id, subject_sha256, ip_address, body, event_time) VALUES (?, ?, ?, ?, ?, ?)")
                .bind(0, event.username().value())
                .bind(1, Rows.text(event.person()))
                .bind(2, Rows.text(event.identity().map(account -> digest(account.subject()))))
                .bind(3, Rows.text(event.visitor().address().map(database.dialect::write)))
                .bind(4, PeopleJson.write(event))
                .bind(5, Rows.time(event.time()))
                .execute());
  }

  @Override
  public HistoryStore<LoginEvent> all(Optional<String> subject) {
    return where(
        subject
            .map(text -> Condition.of("subject_sha256 = ?", digest(text)))
            .orElse(Condition.ALWAYS));
  }

  @Override
  public HistoryStore<LoginEvent> of(String person, Optional<Username> username) {
    return where(
        Condition.of(
            "(person_id = ? OR (person_id IS NULL AND username = ?))",
            person,
            username.map(Username::value).orElse("")));
  }

  private HistoryStore<LoginEvent> where(Condition only) {
    return new SqlHistory<>(
        database,
        HistoryTable.LOGINS,
        only,
        (row, unused) ->
            PeopleJson.login(row.getString("body"), Rows.address(row, database.dialect)));
  }

  private static String digest(String subject) {
    return Secret.of(subject).digest();
  }
}
