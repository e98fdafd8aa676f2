package io.gafaelfawr.adapters.storage.internal.sql;

import static java.util.Objects.requireNonNull;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.IdRange;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jdbi.v3.core.Handle;

/** Allocates UIDs and GIDs in the SQL database, by the same scheme as Firestore. */
final class SqlIdAllocator implements IdAllocator {
  private static final int BATCH = 500;

  private final Database database;

  SqlIdAllocator(Database database) {
    this.database = database;
  }

  @Override
  public Map<String, Long> find(IdRange range, Set<String> names) {
    var ids = new HashMap<String, Long>();
    // A long name may have been stored as it stands, where the database could index it.
    var meant = new HashMap<String, String>();
    names.forEach(
        name -> List.of(name, IdRange.storedName(name)).forEach(key -> meant.put(key, name)));
    for (List<String> batch : Iterables.partition(meant.keySet(), BATCH)) {
      database
          .read(
              sql ->
                  sql.createQuery(
                          "SELECT name, id FROM allocated_id WHERE counter = :counter AND name IN (<names>)")
                      .bind("counter", range.counter())
                      .bindList("names", batch)
                      .map((row, unused) -> Map.entry(row.getString(1), row.getLong(2)))
                      .list())
          .forEach(found -> ids.put(requireNonNull(meant.get(found.getKey())), found.getValue()));
    }
    return ids;
  }

  @Override
  public Map<String, Long> allocate(IdRange range, Set<String> names) {
    Map<String, Long> ids = find(range, names);
    for (List<String> batch :
        Iterables.partition(List.copyOf(Sets.difference(names, ids.keySet())), BATCH)) {
      ids.putAll(
          database.<Map<String, Long>>locked(
              "<" + range.counter() + ">", sql -> assign(sql, range, new TreeSet<>(batch))));
    }
    return ids;
  }

  private Map<String, Long> assign(Handle sql, IdRange range, Set<String> names) {
    Map<String, Long> ids = find(range, names);
    long next =
        sql.select("SELECT next FROM id_counter WHERE counter = ?", range.counter())
            .mapTo(Long.class)
            .findOne()
            .orElseThrow(
                () ->
                    new UnavailableException(
                        UnavailableException.Source.USER_DATA,
                        "The counter "
                            + range.counter()
                            + " is missing; \"gafaelfawr init\" creates it"));
    Map<String, Long> assigned = range.assign(next, Sets.difference(names, ids.keySet()));
    assigned.forEach(
        (name, id) ->
            sql.execute(
                "INSERT INTO allocated_id (counter, name, id) VALUES (?, ?, ?)",
                range.counter(),
                IdRange.storedName(name),
                id));
    sql.execute(
        "UPDATE id_counter SET next = ? WHERE counter = ?",
        next + assigned.size(),
        range.counter());
    ids.putAll(assigned);
    return ids;
  }

  @Override
  public void initialize() {
    database.run(
        sql -> {
          for (IdRange range : IdRange.values()) {
            sql.execute(
                "INSERT INTO id_counter (counter, next) VALUES (?, ?) ON CONFLICT DO NOTHING",
                range.counter(),
                range.first());
          }
        });
  }
}
