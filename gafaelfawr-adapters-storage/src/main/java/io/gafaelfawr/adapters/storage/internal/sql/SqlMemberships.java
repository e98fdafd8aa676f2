package io.gafaelfawr.adapters.storage.internal.sql;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.people.Member;
import io.gafaelfawr.people.MembershipStore;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Who is in which managed group. */
record SqlMemberships(Database database) implements MembershipStore {
  private record Held(String person, String group, Optional<Instant> end) {}

  @Override
  public Map<String, Optional<Instant>> of(String person) {
    return database.read(
        sql ->
            ImmutableMap.copyOf(
                sql.select(
                        "SELECT group_id, expires FROM gafaelfawr_member WHERE person_id = ?",
                        person)
                    .map((row, unused) -> Map.entry(row.getString(1), Rows.time(row, "expires")))
                    .list()));
  }

  @Override
  public Map<String, Map<String, Optional<Instant>>> ofAll(Set<String> people) {
    var found = new HashMap<String, Map<String, Optional<Instant>>>();
    for (List<String> batch : Iterables.partition(people, 500)) {
      database
          .read(
              sql ->
                  sql.createQuery(
                          "SELECT person_id, group_id, expires FROM gafaelfawr_member WHERE person_id IN (<ids>)")
                      .bindList("ids", batch)
                      .map(
                          (row, unused) ->
                              new Held(
                                  row.getString(1), row.getString(2), Rows.time(row, "expires")))
                      .list())
          .forEach(
              held ->
                  found
                      .computeIfAbsent(held.person, id -> new HashMap<>())
                      .put(held.group, held.end));
    }
    return Maps.toMap(people, person -> found.getOrDefault(person, Map.of()));
  }

  @Override
  public HistoryStore<Member> members(String group, Instant now) {
    return new SqlHistory<>(
        database,
        HistoryTable.MEMBERS,
        HistoryQuery.Condition.of(
            "group_id = ? AND (expires IS NULL OR expires > ?)", group, Rows.time(now)),
        (row, unused) ->
            new Member(new Username(row.getString("username")), Rows.time(row, "expires")));
  }

  @Override
  public void put(String group, String person, Optional<Instant> expires, Instant now) {
    database.run(
        sql ->
            sql.createUpdate(
                    "INSERT INTO gafaelfawr_member (person_id, group_id, expires, event_time) VALUES (?, ?, ?, ?) ON CONFLICT (person_id, group_id) DO UPDATE SET expires = excluded.expires")
                .bind(0, person)
                .bind(1, group)
                .bind(2, Rows.time(expires))
                .bind(3, Rows.time(now))
                .execute());
  }

  @Override
  public void remove(String group, String person) {
    delete("person_id = ? AND group_id = ?", person, group);
  }

  @Override
  public void clear(String group) {
    delete("group_id = ?", group);
  }

  @Override
  public Set<String> peopleWithAnEndBy(Instant time) {
    return database.read(
        sql ->
            sql.select(
                    "SELECT person_id FROM gafaelfawr_member WHERE expires <= ?", Rows.time(time))
                .mapTo(String.class)
                .set());
  }

  @Override
  public void removeEnded(Instant now) {
    delete("expires <= ?", Rows.time(now));
  }

  private void delete(String where, Object... arguments) {
    database.run(sql -> sql.execute("DELETE FROM gafaelfawr_member WHERE " + where, arguments));
  }
}
