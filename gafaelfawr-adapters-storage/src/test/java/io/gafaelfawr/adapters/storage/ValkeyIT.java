package io.gafaelfawr.adapters.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Programs;
import io.gafaelfawr.testing.Servers;
import io.gafaelfawr.token.TokenData;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stores' contract, with Valkey in the place of Redis. */
class ValkeyIT extends PeopleContract {
  private static Daemon valkey;

  @BeforeAll
  static void start(@TempDir Path folder) {
    int port = Daemon.freePort();
    Path program = Programs.release("valkey-server", "9.1");
    valkey =
        new Daemon(
            port,
            folder.resolve("log"),
            Map.of(),
            program,
            "--bind",
            "127.0.0.1",
            "--port",
            port,
            "--dir",
            folder);
  }

  @AfterAll
  static void stop() {
    valkey.kill();
  }

  @Override
  Supplier<Storage> opener() {
    Servers.redis(valkey.port, "FLUSHALL");
    return SharedStoresTest.settings(Servers.postgres().url(), "redis://127.0.0.1:" + valkey.port)
        ::open;
  }

  @Test
  void changesAreReportedSoTheCacheIsUsed() {
    await().until(() -> storage.cacheStats().trusted());
    TokenData data = data();
    storage.tokens().create(data);
    await().until(() -> find(storage, data).isPresent() && storage.cacheStats().hits() > 0);
    assertThat(Servers.redis(valkey.port, "DEL token:" + data.key())).isEqualTo("1");
    await().until(() -> find(storage, data).isEmpty());
  }
}
