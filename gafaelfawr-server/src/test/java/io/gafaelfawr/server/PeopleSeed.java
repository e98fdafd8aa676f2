package io.gafaelfawr.server;

import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.RosterStore;
import io.gafaelfawr.user.Username;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * Fills a site with people in bulk. There is a group for every ten, each with an owner and about
 * ten members. Besides, {@code g0} has every other person, and {@code user1} is in 30% of the
 * groups and owns {@code g1}. Everyone has logged in twice, and 1,000 others have asked for access.
 */
final class PeopleSeed {
  private static final String ROWS =
      """
      INSERT INTO gafaelfawr_person (person_id, username, words, body, event_time)
      SELECT ID(n), 'user' || n, concat_ws(chr(10), 'user' || n, 'person ' || n, 'user' || n || '@site.example'),
        json_build_object('id', ID(n), 'username', 'user' || n, 'created', EPOCH - n, 'last_login', EPOCH - n,
          'other_names', '[]'::json, 'former_names', '[]'::json,
          'seen', json_build_object('name', 'Person ' || n, 'email', 'user' || n || '@site.example'),
          'identities', json_build_array(json_build_object('issuer', 'https://id.example', 'subject', n::text))), AGO(n)
      FROM generate_series(1, SIZE) n;
      INSERT INTO gafaelfawr_person_name (username, person_id) SELECT username, person_id FROM gafaelfawr_person;
      INSERT INTO gafaelfawr_group (group_id, name, body)
      SELECT ID(n), 'g' || n, json_build_object('id', ID(n), 'name', 'g' || n, 'description', 'Project ' || n,
        'gid', 200000 + n, 'scopes', json_build_array('read:all'), 'owner_ids', json_build_array(ID(n)), 'owner_groups', '[]'::json)
      FROM generate_series(0, SIZE / 10 - 1) n;
      INSERT INTO gafaelfawr_group_name (name, group_id) SELECT name, group_id FROM gafaelfawr_group;
      INSERT INTO gafaelfawr_member (person_id, group_id, event_time)
      SELECT ID(n), ID(g), AGO(n) FROM (
        SELECT n, 1 + n % (SIZE / 10 - 1) AS g FROM generate_series(2, SIZE) n
        UNION ALL SELECT n, 0 FROM generate_series(1, SIZE, 2) n
        UNION ALL SELECT 1, g FROM generate_series(3, SIZE * 9 / 100 - 1, 3) g) pairs;
      INSERT INTO gafaelfawr_login (username, person_id, ip_address, body, event_time)
      SELECT 'user' || n, ID(n), '192.0.2.7', json_build_object('username', 'user' || n, 'person', ID(n),
        'outcome', 'success', 'methods', json_build_array('link'), 'time', EPOCH - n), AGO(n)
      FROM generate_series(1, SIZE) n, generate_series(1, 2);
      INSERT INTO gafaelfawr_access_request (username, body, event_time)
      SELECT 'guest' || n, json_build_object('username', 'guest' || n, 'time', EPOCH - n), AGO(n)
      FROM generate_series(1, 1000) n
      """
          .replaceAll("ID\\((\\w)\\)", "lpad($1::text, 22, '0')")
          .replace("AGO(n)", "to_timestamp(EPOCH - n) AT TIME ZONE 'UTC'")
          .replace("EPOCH", "extract(epoch FROM now())::bigint");

  private PeopleSeed() {}

  static void store(TestSite site, int people) {
    site.postgres.sql(ROWS.replace("SIZE", Integer.toString(people)));
    site.postgres.sql("VACUUM ANALYZE");
    List<String> members =
        site.postgres.sql(
            """
            SELECT username || ' ' || string_agg(group_id, ' ')
            FROM gafaelfawr_member JOIN gafaelfawr_person USING (person_id) GROUP BY username
            """);
    try (Storage storage =
        Settings.load(Optional.empty(), Optional.empty(), site.environment)
            .storage()
            .builder()
            .open()) {
      PeopleStores stores = storage.people().orElseThrow();
      stores
          .roster()
          .putGroups(
              stores.groups().all().stream()
                  .collect(
                      Collectors.toMap(
                          ManagedGroup::id,
                          group ->
                              new RosterStore.Listed(group.name(), group.gid(), group.scopes()))));
      GrowthBenchmark.inParallel(
          0,
          members.size(),
          n -> {
            String[] words = members.get(n).split(" ", -1);
            stores
                .roster()
                .put(
                    Username.of(words[0]),
                    new RosterStore.Entry(
                        Contact.NONE,
                        Arrays.stream(words)
                            .skip(1)
                            .collect(Collectors.toMap(id -> id, id -> Optional.empty()))));
          });
    }
  }
}
