package io.gafaelfawr.adapters.storage;

import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Programs;
import io.gafaelfawr.testing.Servers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The stores' contract through PgBouncer, which gives each transaction any server session. */
class PgBouncerIT extends PeopleContract {
  @AutoClose private static final Servers.Redis REDIS = new Servers.Redis();
  private static Daemon pooler;

  private final Servers.Postgres postgres = Servers.postgres();

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    int port = Daemon.freePort();
    Path config =
        Files.writeString(
            folder.resolve("pgbouncer.ini"),
            """
            [databases]
            * = host=127.0.0.1 port=%d user=postgres
            [pgbouncer]
            listen_addr = 127.0.0.1
            listen_port = %d
            unix_socket_dir =
            auth_type = any
            pool_mode = transaction
            default_pool_size = 3
            server_round_robin = 1
            server_idle_timeout = 3
            """
                .formatted(Servers.postgres().port(), port));
    var command = new ArrayList<Object>(List.of(Programs.debian("pgbouncer"), config));
    if (System.getProperty("user.name").equals("root")) {
      // PgBouncer does not run as root.
      command.add("--user=nobody");
    }
    pooler = new Daemon(port, folder.resolve("log"), Map.of(), command.toArray());
  }

  @AfterAll
  static void stop() {
    pooler.kill();
  }

  @Override
  Supplier<Storage> opener() {
    REDIS.command("FLUSHALL");
    return SharedStoresTest.settings(postgres.urlVia(pooler.port), REDIS.url())::open;
  }

  @Test
  void noStatementOutlivesItsCaller() throws SQLException {
    StatementLimitTest.assertNoneIsLeftWaiting(postgres, storage);
  }

  @Test
  void nothingIsLeftInTheServersSessions() {
    for (int i = 0; i < 20; i++) {
      storage.catalog().locked("ada", unused -> storage.catalog().list(ADA));
    }
    var pooled = new Servers.Postgres(pooler.port, postgres.name());
    for (int session = 0; session < 3; session++) {
      assertThat(
              pooled.sql(
                  """
                  SELECT name FROM pg_settings WHERE source = 'session' AND name LIKE '%timeout'
                  UNION ALL SELECT name FROM pg_prepared_statements
                  UNION ALL SELECT mode FROM pg_locks WHERE locktype = 'advisory'
                  """))
          .isEmpty();
    }
  }
}
