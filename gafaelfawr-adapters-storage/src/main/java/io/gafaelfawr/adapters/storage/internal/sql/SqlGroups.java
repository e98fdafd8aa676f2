package io.gafaelfawr.adapters.storage.internal.sql;

import static java.util.Comparator.comparing;

import io.gafaelfawr.adapters.storage.internal.format.PeopleJson;
import io.gafaelfawr.people.GroupStore;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GroupName;
import java.util.List;
import java.util.Optional;

/** The managed groups, and every name that one has had. */
record SqlGroups(Database database) implements GroupStore {
  @Override
  public List<ManagedGroup> all() {
    return groups("").stream().sorted(comparing(ManagedGroup::name)).toList();
  }

  @Override
  public Optional<ManagedGroup> find(GroupName name) {
    return groups(" WHERE name = ?", name.value()).stream().findFirst();
  }

  private List<ManagedGroup> groups(String where, Object... arguments) {
    return database.read(
        sql ->
            sql.select("SELECT body FROM gafaelfawr_group" + where, arguments)
                .map((row, unused) -> PeopleJson.group(row.getString(1)))
                .list());
  }

  @Override
  public void put(ManagedGroup group) {
    database.run(
        sql -> {
          sql.execute(
              "INSERT INTO gafaelfawr_group (group_id, name, body) VALUES (?, ?, ?) ON CONFLICT (group_id) DO UPDATE SET name = excluded.name, body = excluded.body",
              group.id(),
              group.name().value(),
              PeopleJson.write(group));
          sql.createUpdate(
                  "INSERT INTO gafaelfawr_group_name (name, group_id, gid) VALUES (?, ?, ?) ON CONFLICT (name) DO UPDATE SET group_id = excluded.group_id, gid = excluded.gid")
              .bind(0, group.name().value())
              .bind(1, group.id())
              .bind(2, group.gid().map(Gid::value).orElse(null))
              .execute();
        });
  }

  @Override
  public void remove(String id) {
    database.run(sql -> sql.execute("DELETE FROM gafaelfawr_group WHERE group_id = ?", id));
  }

  @Override
  public Optional<Bearer> lastBearer(GroupName name) {
    return database.read(
        sql ->
            sql.select(
                    "SELECT group_id, gid FROM gafaelfawr_group_name WHERE name = ?", name.value())
                .map(
                    (row, unused) ->
                        new Bearer(
                            row.getString(1),
                            Rows.text(row, "gid").map(gid -> new Gid(Long.parseLong(gid)))))
                .findOne());
  }
}
