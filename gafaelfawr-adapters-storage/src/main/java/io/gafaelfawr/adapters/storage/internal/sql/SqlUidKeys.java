package io.gafaelfawr.adapters.storage.internal.sql;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.gafaelfawr.user.UidKeyStore;
import io.gafaelfawr.user.Username;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The keys under which the allocator knows those who have changed their names. */
record SqlUidKeys(Database database) implements UidKeyStore {
  @Override
  public Map<Username, String> find(Collection<Username> users) {
    var keys = new HashMap<Username, String>();
    for (List<Username> batch : Iterables.partition(users, 500)) {
      database
          .read(
              sql ->
                  sql.createQuery(
                          "SELECT username, uid_key FROM gafaelfawr_uid_key WHERE username IN (<names>)")
                      .bindList("names", Lists.transform(batch, Username::value))
                      .map(
                          (row, unused) ->
                              Map.entry(new Username(row.getString(1)), row.getString(2)))
                      .list())
          .forEach(found -> keys.put(found.getKey(), found.getValue()));
    }
    return keys;
  }

  @Override
  public boolean isGiven(String key) {
    return database
        .read(
            sql ->
                sql.select("SELECT 1 FROM gafaelfawr_uid_key WHERE uid_key = ?", key)
                    .mapTo(Integer.class)
                    .findFirst())
        .isPresent();
  }

  @Override
  public void put(Username user, String key) {
    database.run(
        sql ->
            sql.execute(
                "INSERT INTO gafaelfawr_uid_key (username, uid_key) VALUES (?, ?) ON CONFLICT (username) DO UPDATE SET uid_key = excluded.uid_key",
                user.value(),
                key));
  }
}
