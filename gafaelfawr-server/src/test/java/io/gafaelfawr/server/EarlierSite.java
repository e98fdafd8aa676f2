package io.gafaelfawr.server;

import static io.gafaelfawr.testing.Client.JSON;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A site on the data that an earlier release wrote, from the resource folder {@code formats}. */
final class EarlierSite implements AutoCloseable {
  final TestSite site;
  private final Path data;
  private final String jdbcUrl;

  EarlierSite(Path folder, int format, boolean shared) throws IOException, SQLException {
    Path fixture = Path.of("src/test/resources/formats/" + format);
    site = new TestSite(folder, Files.readString(fixture.resolve("gafaelfawr.yaml")));
    data = fixture.resolve(shared ? "shared" : "standalone");
    if (shared) {
      site.postgres = Servers.postgres();
      jdbcUrl =
          "jdbc:postgresql://127.0.0.1:%d/%s?user=postgres"
              .formatted(site.postgres.port(), site.postgres.name());
      site.set("DATABASE_URL", site.postgres.url());
      read("secrets.json")
          .properties()
          .forEach(secret -> site.set(secret.getKey(), secret.getValue().asText()));
      site.postgres.sql(Files.readString(data.resolve("postgres.sql")));
      loadRedis();
    } else {
      jdbcUrl =
          "jdbc:sqlite:" + Files.createDirectory(folder.resolve("data")).resolve("gafaelfawr.db");
      // A dump leaves out the journal mode, which the file itself keeps.
      execute("PRAGMA journal_mode = WAL;\n" + Files.readString(data.resolve("sqlite.sql")));
    }
  }

  private JsonNode read(String name) throws IOException {
    return JSON.readTree(data.resolve(name).toFile());
  }

  private void loadRedis() throws IOException {
    site.redis = site.own(new Servers.Redis());
    site.set("REDIS_PERSISTENT_URL", site.redis.url());
    for (Map.Entry<String, JsonNode> entry : read("redis.json").properties()) {
      assertThat(site.redis.command("SET " + entry.getKey() + " " + entry.getValue().get("value")))
          .isEqualTo("OK");
      long expires = entry.getValue().get("expires").asLong();
      if (expires > 0) {
        site.redis.command("EXPIREAT " + entry.getKey() + " " + expires);
      }
    }
  }

  void execute(String statements) throws SQLException {
    try (Connection connection = DriverManager.getConnection(jdbcUrl);
        Statement statement = connection.createStatement()) {
      statement.executeUpdate(statements);
    }
  }

  /** Returns the first column of a query's rows. */
  List<String> query(String query) throws SQLException {
    try (Connection connection = DriverManager.getConnection(jdbcUrl);
        Statement statement = connection.createStatement();
        ResultSet rows = statement.executeQuery(query)) {
      var values = new ArrayList<String>();
      while (rows.next()) {
        values.add(rows.getString(1));
      }
      return values;
    }
  }

  /** Asserts that the running site answers each recorded request as that release did. */
  void assertSameAnswers(String... exceptPaths) throws IOException {
    List<String> lines = Files.readAllLines(data.resolve("answers.jsonl"));
    assertThat(lines).hasSizeGreaterThan(50);
    for (String line : lines) {
      JsonNode recorded = JSON.readTree(line);
      Client client = site.client().with("X-Original-URL", "https://data.example.org/app");
      for (Map.Entry<String, JsonNode> header : recorded.get("headers").properties()) {
        client = client.with(header.getKey(), header.getValue().asText());
      }
      String path = recorded.get("path").asText();
      if (List.of(exceptPaths).contains(path)) {
        continue;
      }
      Reply reply =
          recorded.has("form")
              ? client
                  .with("Content-Type", "application/x-www-form-urlencoded")
                  .send("POST", path, recorded.get("form").asText())
              : client.get(path);
      assertThat(reply.status()).as(path).isEqualTo(recorded.get("status").asInt());
      assertThat(reply.header("X-Auth-Request-Token"))
          .as(path)
          .isEqualTo(recorded.path("child").textValue());
      if (recorded.has("body")) {
        assertHolds(path, reply.json(), recorded.get("body"));
      }
    }
  }

  /** A later release may add fields, and these very requests move {@code last_used} forward. */
  private static void assertHolds(String where, JsonNode actual, JsonNode expected) {
    if (expected.isObject()) {
      expected
          .properties()
          .forEach(
              field ->
                  assertHolds(
                      where + " " + field.getKey(), actual.path(field.getKey()), field.getValue()));
    } else if (expected.isArray()) {
      assertThat(actual.size()).as(where).isEqualTo(expected.size());
      for (int i = 0; i < expected.size(); i++) {
        assertHolds(where + " " + i, actual.path(i), expected.get(i));
      }
    } else if (where.contains("/oidc-clients") && expected.isNumber() && actual.isTextual()) {
      // On a database of release 16, a client's times are ISO 8601.
      assertThat(Instant.parse(actual.asText()).getEpochSecond()).isEqualTo(expected.asLong());
    } else if (where.endsWith(" last_used")) {
      assertThat(actual.asLong()).as(where).isPositive();
    } else {
      assertThat(actual.toString()).as(where).isEqualTo(expected.toString());
    }
  }

  @Override
  public void close() throws Exception {
    site.close();
  }
}
