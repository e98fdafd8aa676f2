package io.gafaelfawr.adapters.storage.internal.sql;

import io.gafaelfawr.adapters.storage.internal.format.PasskeyJson;
import io.gafaelfawr.login.Passkey;
import io.gafaelfawr.login.PasskeyStore;
import java.util.List;
import java.util.Optional;

/** The passkeys. */
record SqlPasskeys(Database database) implements PasskeyStore {
  @Override
  public Optional<Passkey> find(String id) {
    return select("id", id).stream().findFirst();
  }

  @Override
  public List<Passkey> of(String person) {
    return select("person_id", person);
  }

  @Override
  public void put(Passkey passkey) {
    database.run(
        sql ->
            sql.execute(
                "INSERT INTO gafaelfawr_passkey (id, person_id, body) VALUES (?, ?, ?) ON CONFLICT (id) DO UPDATE SET body = excluded.body WHERE gafaelfawr_passkey.person_id = excluded.person_id",
                passkey.id(),
                passkey.person(),
                PasskeyJson.write(passkey)));
  }

  @Override
  public void remove(String id) {
    database.run(sql -> sql.execute("DELETE FROM gafaelfawr_passkey WHERE id = ?", id));
  }

  private List<Passkey> select(String column, String value) {
    return database.read(
        sql ->
            sql.select("SELECT body FROM gafaelfawr_passkey WHERE " + column + " = ?", value)
                .mapTo(String.class)
                .map(PasskeyJson::read)
                .list());
  }
}
