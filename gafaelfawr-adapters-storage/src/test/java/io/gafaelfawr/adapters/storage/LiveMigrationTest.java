package io.gafaelfawr.adapters.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.testing.ReleaseSixteen;
import io.gafaelfawr.testing.Servers;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.user.Username;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Our scripts and the reference's migration, on a database that others are using. */
class LiveMigrationTest {
  @AutoClose private static final Servers.Redis REDIS = new Servers.Redis();
  private static final Username ADA = Username.of("ada");
  private static final String VALID_INDEXES =
      "SELECT count(*) FROM pg_index WHERE indisvalid AND indexrelid::regclass::text ~ '^token.*_by_(expiry|parent)$'";
  private static final String THEIR_CLIENT =
      "INSERT INTO oidc_client VALUES ('charts', 'x', 'https://charts.example.org/', '', NULL, now(), now(), 'ada')";

  private final Servers.Postgres postgres = Servers.postgres();

  @BeforeEach
  void createTheReferencesTables() {
    postgres.sql(Storage.postgresSchema().replaceFirst("(?s)-- Additions.*", ""));
  }

  private Storage open() {
    return SharedStoresTest.settings(postgres.url(), REDIS.url()).createSchema(false).open();
  }

  private CompletableFuture<Void> openElsewhere() {
    return CompletableFuture.runAsync(() -> open().close(), task -> new Thread(task).start());
  }

  private Connection inTransaction(String statements) throws SQLException {
    Connection connection =
        DriverManager.getConnection(
            "jdbc:postgresql://127.0.0.1:%d/%s?user=postgres"
                .formatted(postgres.port(), postgres.name()));
    connection.setAutoCommit(false);
    try (Statement statement = connection.createStatement()) {
      statement.execute(statements);
    }
    return connection;
  }

  private void awaitWaiter(String statement) {
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(10))
        .until(
            () ->
                !postgres
                    .sql(
                        "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock' AND query ~ '"
                            + statement
                            + "'")
                    .isEmpty());
  }

  private static void addAda(Storage storage) {
    var event =
        new AdminEvent(
            AdminEvent.Action.ADD_ADMIN,
            Optional.of(ADA),
            Optional.empty(),
            new Actor("root", Optional.empty(), Optional.empty()),
            Instant.parse("2024-03-31T02:30:00Z"));
    storage.adminLog().record(event, () -> storage.admins().change(admins -> Set.of(ADA)));
  }

  @Test
  void aDatabaseOfReleaseSixteenOpensAndKeepsItsClientsUntilAllIsDeleted() {
    postgres.sql(ReleaseSixteen.MIGRATION + THEIR_CLIENT);
    try (Storage storage = open()) {
      assertThat(postgres.sql("SELECT client_id FROM oidc_client")).containsExactly("charts");
      assertThat(postgres.sql(VALID_INDEXES)).containsExactly("3");
      addAda(storage);
      assertThat(storage.admins().keepsList()).isFalse();
      assertThat(storage.admins().list()).isEmpty();
      assertThat(storage.adminEvents().count(HistoryFilter.ALL)).isOne();
      storage.deleteAll();
      assertThat(postgres.sql("SELECT client_id FROM oidc_client")).isEmpty();
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE gafaelfawr_schema SET version = 1",
        "DROP TABLE gafaelfawr_schema",
        "UPDATE gafaelfawr_schema SET version = 1; ALTER TABLE oidc_client ADD secret_sha256 TEXT"
      })
  void whateverASiteDidToGetPastTheClashTheirClientsStay(String workaround) {
    open().close();
    postgres.sql(ReleaseSixteen.MIGRATION + THEIR_CLIENT + ";" + workaround);
    open().close();
    assertThat(postgres.sql("SELECT client_id FROM oidc_client")).containsExactly("charts");
    assertThat(postgres.sql("SELECT version FROM gafaelfawr_schema")).containsExactly("3");
  }

  @Test
  void aTransactionThatWaitsForTheAdministratorsWhileTheyAreDroppedFindsNoneAndGoesOn()
      throws SQLException {
    try (Storage storage = open()) {
      addAda(storage);
      try (Connection migration = inTransaction(ReleaseSixteen.MIGRATION)) {
        CompletableFuture<List<Username>> seen =
            CompletableFuture.supplyAsync(
                () ->
                    storage
                        .catalog()
                        .locked(
                            "ada",
                            unused -> {
                              List<Username> admins = storage.admins().list();
                              assertThat(storage.adminEvents().count(HistoryFilter.ALL)).isOne();
                              return admins;
                            }));
        awaitWaiter("FROM admin$");
        migration.commit();
        assertThat(seen.join()).isEmpty();
      }
    }
  }

  @Test
  void afterADowngradeTheListIsKeptAgainAndEachChangeShowsOnce() {
    try (Storage storage = open()) {
      postgres.sql("ALTER TABLE admin_history DROP COLUMN mirrored");
      addAda(storage);
      assertThat(postgres.sql("SELECT username FROM admin_history")).containsExactly("ada");
      assertThat(storage.adminEvents().count(HistoryFilter.ALL)).isOne();
    }
  }

  @Test
  void aMigrationToAnUnknownVersionEndsTheListWithAMessage() {
    try (Storage storage = open()) {
      postgres.sql("UPDATE alembic_version SET version_num = 'abc'");
      await()
          .untilAsserted(
              () ->
                  assertThatThrownBy(storage.admins()::list)
                      .isInstanceOf(UnavailableException.class)
                      .hasMessageContaining("[abc]"));
    }
  }

  @Test
  void readersGetPastAnUpgradeThatWaitsForALongTransaction() throws SQLException {
    try (Connection backup = inTransaction("SELECT FROM token")) {
      CompletableFuture<Void> upgrade = openElsewhere();
      awaitWaiter("ALTER TABLE token");
      postgres.sql("SET lock_timeout = '30s'; SELECT FROM token");
      assertThat(upgrade).isNotDone();
      backup.commit();
      upgrade.join();
    }
    assertThat(postgres.sql(VALID_INDEXES)).containsExactly("3");
  }

  @Test
  void anIndexBuildHoldsUpNoWriterAndNoReplicaAndIsRedoneIfItIsCutShort() throws SQLException {
    open().close();
    postgres.sql("DROP INDEX token_by_expiry");
    try (Connection writer = inTransaction("DELETE FROM token")) {
      CompletableFuture<Void> builder = openElsewhere();
      awaitWaiter("^CREATE INDEX CONCURRENTLY");
      postgres.sql(
          "SET lock_timeout = '30s'; DELETE FROM token; UPDATE gafaelfawr_schema SET indexing_since = now() - INTERVAL '1 hour'");
      open().close();
      assertThat(builder).isNotDone();
      postgres.sql(
          "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = current_database() AND query ~ '^CREATE INDEX'");
      builder.join();
      writer.commit();
    }
    assertThat(postgres.sql("SELECT indexrelid::regclass FROM pg_index WHERE NOT indisvalid"))
        .containsExactly("token_by_expiry");
    open().close();
    assertThat(postgres.sql(VALID_INDEXES)).containsExactly("3");
  }
}
