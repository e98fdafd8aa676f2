package io.gafaelfawr.adapters.storage;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Iterables;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.testing.Certificates;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Servers;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Debian's Redis, behind real Sentinels and over TLS. */
class RedisTopologyIT {
  private static final Username BOT = Username.of("bot-a");
  private static final String USER = "user gate on >pw ~* +@all -@dangerous\n";

  @TempDir Path folder;
  private final Servers.Postgres postgres = Servers.postgres();
  private final List<Daemon> daemons = new ArrayList<>();

  @AfterEach
  void stop() {
    daemons.forEach(Daemon::kill);
  }

  private Daemon redis(int port, String settings, String... flags) throws IOException {
    Path config =
        Files.writeString(
            folder.resolve(port + ".conf"),
            "bind 127.0.0.1\nport %d\ndir %s\ndbfilename %d.rdb\n%s\n"
                .formatted(port, folder, port, settings));
    daemons.add(
        new Daemon(
            port,
            folder.resolve(port + ".log"),
            Map.of(),
            Stream.concat(Stream.of("redis-server", config), Arrays.stream(flags)).toArray()));
    return Iterables.getLast(daemons);
  }

  private static boolean passes(Gafaelfawr gate, Token token) {
    return gate.access().check(token, AccessRule.allOf()) instanceof Decision.Allowed;
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void revocationWorksAfterAFailover(boolean primaryDies) throws IOException {
    Daemon primary = redis(Daemon.freePort(), USER + "repl-diskless-sync-delay 0");
    Daemon replica = redis(Daemon.freePort(), USER + "replicaof 127.0.0.1 " + primary.port);
    await()
        .atMost(Duration.ofSeconds(30))
        .until(
            () ->
                Daemon.run("redis-cli", "-p", replica.port, "INFO")
                    .contains("master_link_status:up"));
    var sentinels = new ArrayList<Daemon>();
    for (int i = 0; i < 3; i++) {
      sentinels.add(
          redis(
              Daemon.freePort(),
              "user gate on >pw +sentinel|master +sentinel|get-master-addr-by-name\n"
                  + "sentinel monitor main 127.0.0.1 "
                  + primary.port
                  + " 2\nsentinel down-after-milliseconds main 1000\nsentinel failover-timeout main 3000",
              "--sentinel"));
    }
    await()
        .atMost(Duration.ofSeconds(30))
        .until(
            () ->
                sentinels.stream()
                    .allMatch(
                        sentinel ->
                            Daemon.run("redis-cli", "-p", sentinel.port, "INFO")
                                .contains("slaves=1,sentinels=3")));
    String url =
        sentinels.stream()
            .map(sentinel -> "127.0.0.1:" + sentinel.port)
            .collect(
                joining(
                    ",", "redis-sentinel://gate@127.0.0.1:" + Daemon.freePort() + ",", "/0#main"));
    StorageBuilder settings =
        SharedStoresTest.settings(postgres.url(), url)
            .redis(Secret.of(url), Optional.of(Secret.of("pw")));
    try (Storage first = settings.open();
        Storage second = settings.open();
        var here = Gafaelfawr.builder().storage(first).build();
        var there = Gafaelfawr.builder().storage(second).build()) {
      Token token = here.tokens().createService(BOT, Scopes.of());
      await().until(() -> Servers.redis(replica.port, "EXISTS token:" + token.key()).equals("1"));
      assertThat(passes(there, token)).isTrue();
      if (primaryDies) {
        primary.kill();
      } else {
        await()
            .until(
                () -> Servers.redis(sentinels.get(0).port, "SENTINEL FAILOVER main").equals("OK"));
      }
      await()
          .atMost(Duration.ofMinutes(1))
          .ignoreExceptions()
          .until(
              () ->
                  Stream.of(here, there)
                      .allMatch(
                          gate ->
                              Servers.redis(
                                          replica.port,
                                          "EXISTS token:"
                                              + gate.tokens().createService(BOT, Scopes.of()).key())
                                      .equals("1")
                                  && Daemon.run("redis-cli", "-p", replica.port, "ROLE")
                                      .startsWith("master")));
      await()
          .ignoreExceptions()
          .until(
              () ->
                  Daemon.run("redis-cli", "-p", replica.port, "INFO").contains("tracking_clients:2")
                      && passes(here, token)
                      && passes(there, token));
      here.tokens().revoke(Caller.internal(), BOT, token.key());
      assertThat(passes(here, token)).isFalse();
      await().until(() -> !passes(there, token));
    }
  }

  private int redisWith(Certificates tls) throws IOException {
    int port = Daemon.freePort();
    return redis(
            port,
            "port 0\ntls-port %d\ntls-auth-clients no\ntls-cert-file %s\ntls-key-file %s\nrequirepass \"p@ss word\""
                .formatted(port, tls.certificate(), tls.key()))
        .port;
  }

  @Test
  void tlsIsVerified() throws Exception {
    Certificates trusted = Certificates.make(folder, "dns:localhost");
    int port = redisWith(trusted);
    Function<String, Throwable> connect =
        address ->
            catchThrowable(
                () -> {
                  try (Storage storage =
                      SharedStoresTest.settings(postgres.url(), "redis://unused")
                          .redis(
                              Secret.of("rediss://" + address), Optional.of(Secret.of("p@ss word")))
                          .open()) {
                    storage.check();
                  }
                });
    System.setProperty("javax.net.ssl.trustStore", trusted.store().toString());
    System.setProperty("javax.net.ssl.trustStorePassword", Certificates.PASSWORD);
    try {
      assertThat(connect.apply("localhost:" + port)).isNull();
      assertThat(connect.apply("127.0.0.1:" + port))
          .hasMessageContaining("subject alternative name");
      assertThat(
              connect.apply("localhost:" + redisWith(Certificates.make(folder, "dns:localhost"))))
          .isInstanceOf(UnavailableException.class);
    } finally {
      System.clearProperty("javax.net.ssl.trustStore");
    }
  }
}
