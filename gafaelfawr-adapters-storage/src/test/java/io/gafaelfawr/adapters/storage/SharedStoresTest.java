package io.gafaelfawr.adapters.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Lists;
import io.gafaelfawr.adapters.storage.internal.format.Fernet;
import io.gafaelfawr.adapters.storage.internal.sql.Database;
import io.gafaelfawr.adapters.storage.internal.sql.Dialect;
import io.gafaelfawr.adapters.storage.internal.sql.Schema;
import io.gafaelfawr.adapters.storage.internal.sql.SqlTables;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.IpNetwork;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.ReleaseSixteen;
import io.gafaelfawr.testing.Servers;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SharedStoresTest extends PeopleContract {
  @AutoClose private static final Servers.Redis REDIS = new Servers.Redis();
  private static final Secret KEY = Fernet.generateKey();

  private final Servers.Postgres postgres = Servers.postgres();

  static StorageBuilder settings(String postgres, String redis) {
    return Storage.builder()
        .postgres(Secret.of(postgres), Optional.empty())
        .redis(Secret.of(redis), Optional.empty())
        .sessionSecret(KEY)
        .createSchema(true);
  }

  @Override
  Supplier<Storage> opener() {
    return settings()::open;
  }

  private StorageBuilder settings() {
    REDIS.command("FLUSHALL");
    return settings(postgres.url(), REDIS.url());
  }

  @Test
  void aRecordThatTheReferenceWroteIsRead() {
    String key = "k".repeat(22);
    String json =
        "{'username':'ada','name':null,'uid':7,'groups':null,'token_type':'user','scopes':['b','a'],'created':1700000000,'expires':null,'token':{'key':'"
            + key
            + "','secret':'s'},'future':1}";
    String stored = new Fernet(List.of(KEY)).seal(json.replace('\'', '"').getBytes(UTF_8));
    REDIS.command("MSET token:" + key + " " + stored + " token:" + "c".repeat(22) + " " + stored);
    TokenData data = Futures.await(storage.tokens().find(TokenKey.of(key))).orElseThrow();
    assertThat(List.of(data.grant(), data.metadata()))
        .containsExactly(
            new Grant(Scopes.of("a", "b"), Optional.empty()), UserMetadata.NONE.withUid(7));
    assertThat(Futures.await(storage.tokens().find(TokenKey.of("c".repeat(22)))))
        .as("a record copied to another key")
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void changesByOtherProgramsAreNoticedEvenAfterAReconnect(boolean flush) {
    TokenData data = data();
    storage.tokens().create(data);
    assertThat(Long.parseLong(REDIS.command("TTL token:" + data.key()))).isBetween(3000L, 3600L);
    REDIS.command("CLIENT KILL TYPE normal");
    await()
        .ignoreExceptions()
        .until(
            () -> {
              storage.check();
              return storage.backend.watch().isTrusted()
                  && find(storage, data).isPresent()
                  && storage.tokens().find(data.key()).toCompletableFuture().isDone();
            });
    REDIS.command(flush ? "FLUSHDB" : "DEL token:" + data.key());
    await().until(() -> find(storage, data).isEmpty());
  }

  @Test
  void racingReplicasUpgradeTheReferencesDatabaseAndKeepItsRows() {
    Servers.Postgres inherited = Servers.postgres();
    inherited.sql(Schema.scripts(Dialect.POSTGRES).replaceFirst("(?s)-- Additions.*", ""));
    inherited.sql(
        "INSERT INTO admin_history VALUES (1, 'ada', 'remove', '<bootstrap>', '2001:db8::7', '2024-03-31 02:30:00')");
    List<List<AdminEvent>> seen =
        race(
            4,
            (unused, i) -> {
              try (Storage replica =
                  settings(inherited.url(), REDIS.url()).createSchema(false).open()) {
                return Lists.transform(
                    replica.adminEvents().read(HistoryFilter.ALL, Optional.empty(), 9),
                    HistoryStore.Row::entry);
              }
            });
    assertThat(seen)
        .containsOnly(
            List.of(
                new AdminEvent(
                    AdminEvent.Action.REMOVE_ADMIN,
                    Optional.of(ADA),
                    Optional.empty(),
                    new Actor(
                        "<bootstrap>", Optional.empty(), IpNetwork.parseAddress("2001:db8::7")),
                    Instant.parse("2024-03-31T02:30:00Z"))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "UPDATE alembic_version SET version_num = 'abc'|15.4.1",
        "UPDATE gafaelfawr_schema SET version = 99|newer release",
        "DROP TABLE token CASCADE|gafaelfawr init"
      })
  void anotherSchemaIsRefusedWithWhatToDo(String damage, String advice) {
    postgres.sql(damage);
    assertThatThrownBy(() -> settings().createSchema(false).open())
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining(advice);
  }

  @Test
  void aRedisThatRefusesTrackingIsReadEveryTime() {
    try (var strict = new Servers.Redis("rename-command CLIENT \"\"");
        Storage untracked = settings(postgres.url(), strict.url()).open()) {
      TokenData data = data();
      untracked.tokens().create(data);
      assertThat(List.of(find(untracked, data), find(untracked, data)))
          .containsOnly(Optional.of(data));
      strict.command("DEL token:" + data.key());
      assertThat(find(untracked, data)).isEmpty();
      assertThat(untracked.cacheStats().hits()).isZero();
    }
  }

  @Test
  void aLockThatAnotherReplicaHoldsIsPassedOver() {
    Supplier<Set<String>> free =
        () -> other.catalog().lockedWhereFree(Set.of("ada", "bob"), (unused, held) -> held);
    assertThat(storage.catalog().<Set<String>>locked("ada", unused -> free.get()))
        .containsOnly("bob");
    assertThat(free.get()).containsOnly("ada", "bob");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void findingATokenScansNoTable(boolean sixteen) {
    if (sixteen) {
      postgres.sql(ReleaseSixteen.MIGRATION);
    }
    postgres.sql(
        """
        INSERT INTO token (token, username, token_type, scopes, created)
        SELECT lpad(n::text, 22, 'k'), 'ada', 'session', '', now() FROM generate_series(1, 4000) n;
        INSERT INTO subtoken (child, parent)
        SELECT lpad(n::text, 22, 'k'), lpad((n + 2000)::text, 22, 'k') FROM generate_series(1, 2000) n;
        ANALYZE
        """);
    Database database = ((SqlTables) storage.backend.tables()).database();
    long rowsRead =
        database.write(
            sql -> {
              String count =
                  "SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class WHERE relname LIKE '%token%'";
              long before = sql.select(count).mapTo(Long.class).one();
              assertThat(storage.catalog().find(TokenKey.of("k".repeat(18) + "1999"))).isPresent();
              return sql.select(count).mapTo(Long.class).one() - before;
            });
    assertThat(rowsRead).isBetween(1L, 20L);
  }

  @Test
  void ofSeveralDatabaseHostsTheOneThatAnswersIsUsed() {
    String url = postgres.url().replace("@", "@127.0.0.1:" + Daemon.freePort() + ",");
    try (Storage several = settings(url + "?sslmode=prefer", REDIS.url()).open()) {
      assertThat(several.admins().list()).isEmpty();
    }
    assertThatThrownBy(() -> settings(postgres.url() + "?sslmode=require", REDIS.url()).open())
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("SSL");
  }
}
