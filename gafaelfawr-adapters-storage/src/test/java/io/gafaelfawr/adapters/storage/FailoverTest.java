package io.gafaelfawr.adapters.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.testing.Servers;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A store that has turned read-only counts as down, and is connected to anew. */
class FailoverTest {
  @AutoClose private final Servers.Redis redis = new Servers.Redis();
  private final Servers.Postgres postgres = Servers.postgres();

  private static void awaitFailure(ThrowingCallable use, String cause) {
    await()
        .untilAsserted(
            () ->
                assertThatThrownBy(use)
                    .isInstanceOf(UnavailableException.class)
                    .hasMessageContaining(cause));
  }

  /** The setting reaches new connections alone, as a change of a host's address does. */
  @ParameterizedTest
  @ValueSource(strings = {"", "?socketTimeout=0"})
  void readOnlyConnectionsToPostgresAreReplaced(String parameters) {
    var server = new Servers.Postgres(postgres.port(), "postgres");
    String alter = "ALTER DATABASE " + postgres.name();
    try (Storage storage =
        SharedStoresTest.settings(postgres.url() + parameters, redis.url()).open()) {
      ThrowingCallable write = () -> storage.admins().change(old -> Set.of(StoresContract.ADA));
      server.sql(alter + " SET default_transaction_read_only = on");
      server.sql(
          "SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE datname = '%s'"
              .formatted(postgres.name()));
      for (ThrowingCallable use :
          List.<ThrowingCallable>of(storage::check, write, storage.clients()::list)) {
        awaitFailure(use, "is read-only");
      }
      server.sql(alter + " RESET default_transaction_read_only");
      await().ignoreExceptions().untilAsserted(write::call);
      storage.check();
      assertThat(storage.admins().list()).containsExactly(StoresContract.ADA);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aRedisThatHasBecomeAReplicaIsUnhealthy(boolean ephemeral) {
    try (var second = new Servers.Redis();
        Storage storage =
            SharedStoresTest.settings(postgres.url(), redis.url())
                .ephemeralRedis(Secret.of(second.url()), Optional.empty())
                .open()) {
      Servers.Redis demoted = ephemeral ? second : redis;
      storage.check();
      demoted.command("REPLICAOF 127.0.0.1 " + (ephemeral ? redis : second).port);
      awaitFailure(storage::check, "READONLY");
      demoted.command("REPLICAOF NO ONE");
      await().ignoreExceptions().untilAsserted(storage::check);
    }
  }

  @Test
  void aScriptThatAReplicaRefusesEndsTheConnection() {
    try (var primary = new Servers.Redis();
        Storage storage = SharedStoresTest.settings(postgres.url(), redis.url()).open()) {
      redis.command("REPLICAOF 127.0.0.1 " + primary.port);
      awaitFailure(() -> storage.backend.persistent().take("any"), "READONLY");
      awaitFailure(() -> storage.backend.persistent().read("any"), "READONLY");
    }
  }

  @Test
  void aPrimaryThatLacksReplicasStaysHealthy() {
    try (Storage storage = SharedStoresTest.settings(postgres.url(), redis.url()).open()) {
      redis.command("CONFIG SET min-replicas-to-write 1");
      awaitFailure(() -> storage.backend.persistent().take("any"), "NOREPLICAS");
      storage.check();
    }
  }
}
