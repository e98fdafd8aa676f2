package io.gafaelfawr.adapters.storage.internal.sql;

import io.gafaelfawr.account.Binding;
import io.gafaelfawr.account.BindingStore;
import io.gafaelfawr.user.Username;
import java.util.List;
import java.util.Optional;

/** Whose each username is. */
record SqlBindings(Database database) implements BindingStore {
  @Override
  public Optional<Binding> find(Username username, String provider) {
    return database
        .read(
            sql ->
                sql.select(
                        "SELECT subject FROM gafaelfawr_binding WHERE username = ? AND provider = ?",
                        username.value(),
                        provider)
                    .mapTo(String.class)
                    .findOne())
        .map(subject -> new Binding(provider, subject));
  }

  @Override
  public List<Binding> findAll(Username username) {
    return bindings("WHERE username = ?", username.value());
  }

  @Override
  public List<Binding> withSeveralUsernames() {
    return bindings("GROUP BY provider, subject HAVING count(*) > 1");
  }

  private List<Binding> bindings(String which, Object... arguments) {
    return database.read(
        sql ->
            Rows.list(
                sql.select("SELECT provider, subject FROM gafaelfawr_binding " + which, arguments),
                (row, unused) -> new Binding(row.getString(1), row.getString(2))));
  }

  @Override
  public List<Username> usernames(Binding person) {
    return database.read(
        sql ->
            Rows.list(
                sql.select(
                    "SELECT username FROM gafaelfawr_binding WHERE subject = ? AND provider = ? ORDER BY username",
                    person.subject(),
                    person.provider()),
                (row, unused) -> new Username(row.getString(1))));
  }

  @Override
  public void add(Username username, Binding binding) {
    database.run(
        sql ->
            sql.execute(
                "INSERT INTO gafaelfawr_binding (username, provider, subject) VALUES (?, ?, ?)",
                username.value(),
                binding.provider(),
                binding.subject()));
  }

  @Override
  public void remove(Username username) {
    database.run(
        sql -> sql.execute("DELETE FROM gafaelfawr_binding WHERE username = ?", username.value()));
  }
}
