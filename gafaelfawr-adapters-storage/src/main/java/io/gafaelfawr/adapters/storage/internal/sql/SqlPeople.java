package io.gafaelfawr.adapters.storage.internal.sql;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.gafaelfawr.adapters.storage.internal.PersonWords;
import io.gafaelfawr.adapters.storage.internal.format.PeopleJson;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.people.PersonStore;
import io.gafaelfawr.user.Username;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jdbi.v3.core.mapper.RowMapper;

/** The people, and every name that each has or had. */
record SqlPeople(Database database) implements PersonStore {
  private static final RowMapper<Person> PERSON =
      (row, unused) -> PeopleJson.person(row.getString("body"));

  @Override
  public Optional<Person> find(Username username) {
    return database.read(
        sql ->
            sql.select(
                    "SELECT body FROM gafaelfawr_person JOIN gafaelfawr_person_name n USING (person_id) WHERE n.username = ?",
                    username.value())
                .map(PERSON)
                .findOne());
  }

  @Override
  public List<Person> findAll(Set<String> ids) {
    var found = new ArrayList<Person>();
    for (List<String> batch : Iterables.partition(ids, 500)) {
      found.addAll(
          database.<List<Person>>read(
              sql ->
                  sql.createQuery("SELECT body FROM gafaelfawr_person WHERE person_id IN (<ids>)")
                      .bindList("ids", batch)
                      .map(PERSON)
                      .list()));
    }
    return found;
  }

  @Override
  public void put(Person person) {
    database.run(
        sql -> {
          sql.execute(
              "INSERT INTO gafaelfawr_person (person_id, username, words, body, event_time) VALUES (?, ?, ?, ?, ?) ON CONFLICT (person_id) DO UPDATE SET username = excluded.username, words = excluded.words, body = excluded.body",
              person.id(),
              person.username().value(),
              PersonWords.of(person),
              PeopleJson.write(person),
              Rows.time(person.created()));
          sql.execute("DELETE FROM gafaelfawr_person_name WHERE person_id = ?", person.id());
          Sets.union(person.names().held(), person.names().former())
              .forEach(
                  name ->
                      sql.execute(
                          "INSERT INTO gafaelfawr_person_name (username, person_id) VALUES (?, ?)",
                          name.value(),
                          person.id()));
        });
  }

  @Override
  public void remove(String id) {
    database.run(
        sql ->
            List.of("gafaelfawr_person_name", "gafaelfawr_person")
                .forEach(
                    table -> sql.execute("DELETE FROM " + table + " WHERE person_id = ?", id)));
  }

  @Override
  public HistoryStore<Person> search(Optional<String> text) {
    // Not LIKE, to which some characters are patterns.
    String contains =
        (database.dialect == Dialect.POSTGRES ? "strpos" : "instr") + "(words, ?) > 0";
    return new SqlHistory<>(
        database,
        HistoryTable.PEOPLE,
        text.map(part -> HistoryQuery.Condition.of(contains, PersonWords.folded(part)))
            .orElse(HistoryQuery.Condition.ALWAYS),
        PERSON);
  }
}
