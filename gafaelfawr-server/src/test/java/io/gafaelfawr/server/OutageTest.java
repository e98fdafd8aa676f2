package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.FaultyProxy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** One server whose stores hang, and whose secret is changed. */
class OutageTest {
  @TempDir Path folder;

  @Test
  void aHungStoreFailsTheRequestsThatNeedItAndNoOthers() throws Exception {
    try (TestSite site = new TestSite(folder, "").shared()) {
      FaultyProxy toRedis = site.own(new FaultyProxy(site.redis.port));
      FaultyProxy toPostgres = site.own(new FaultyProxy(site.postgres.port()));
      site.set("REDIS_PERSISTENT_URL", "redis://127.0.0.1:" + toRedis.port)
          .set("DATABASE_URL", site.postgres.urlVia(toPostgres.port))
          .start();
      Client bot = site.client().bearer(site.token("bot-hang"));

      toPostgres.set(FaultyProxy.Mode.STALL);
      assertThat(
              Stream.of(
                      API + "/token-info",
                      "/ingress/auth?notebook=true",
                      "/ingress/auth?service=tap",
                      API + "/user-info")
                  .map(path -> bot.get(path).status()))
          .containsExactly(503, 503, 200, 200);
      toPostgres.set(FaultyProxy.Mode.PASS);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> bot.get("/ingress/auth?notebook=true").status() == 200);

      toRedis.set(FaultyProxy.Mode.STALL);
      await().until(() -> bot.get("/ingress/auth").status() != 200);
      assertThat(
              Stream.of("/ingress/auth", "/health", "/health/live", "/ingress/anonymous")
                  .map(path -> bot.get(path).status()))
          .containsExactly(503, 503, 200, 200);
      assertThat(bot.get("/metrics").text())
          .contains(
              "gafaelfawr_decisions_total{outcome=\"allowed\",service=\"tap\"} 1",
              "gafaelfawr_decision_seconds_bucket",
              "gafaelfawr_cache_trusted 0")
          .containsPattern("gafaelfawr_store_errors_total\\{store=\"redis\"} [1-9]")
          .doesNotContain("bot-hang");
      toRedis.set(FaultyProxy.Mode.PASS);
      await().atMost(Duration.ofMinutes(1)).until(() -> bot.get("/ingress/auth").status() == 200);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void afterMaintenanceTheOldSessionSecretCanGo(boolean shared) throws Exception {
    try (TestSite site = new TestSite(folder, "").sharedIf(shared)) {
      String old = Storage.generateSessionSecret().reveal();
      String token =
          site.set("SESSION_SECRET", old)
              .cli("create-token", "bot-old", "--lifetime", "1d")
              .out()
              .strip();
      site.set("SESSION_SECRET", Storage.generateSessionSecret().reveal())
          .set("PREVIOUS_SESSION_SECRETS", Storage.generateSessionSecret().reveal() + ",\n" + old);
      assertThat(site.cli("maintenance").out()).contains("encrypted 1 tokens");
      assertThat(site.cli("maintenance").out()).contains("encrypted 0 tokens");
      assertThat(
              site.set("PREVIOUS_SESSION_SECRETS", "")
                  .start()
                  .client()
                  .bearer(token)
                  .get("/ingress/auth")
                  .status())
          .isEqualTo(200);
      if (shared) {
        assertThat(Long.parseLong(site.redis.command("TTL token:" + TestSite.key(token))))
            .isPositive();
      }
    }
  }
}
