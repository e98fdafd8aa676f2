package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.ConcurrentHashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.Uninterruptibles;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.FaultyProxy;
import io.gafaelfawr.testing.FaultyProxy.Mode;
import java.net.http.HttpHeaders;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two replicas under load, while their links to the stores fail and one of them is killed. */
class ChaosIT {
  private static final long SEED = Long.getLong("chaos.seed", 1);
  private static final long SECOND = Duration.ofSeconds(1).toNanos();

  /** An acknowledged loss of rights: on which replica, and when. */
  private record Ack(int replica, long nanoTime) {}

  /** A user token and its descendants. */
  private static final class Family {
    final List<String> tokens = new CopyOnWriteArrayList<>();
    String path;
    volatile boolean revocationSent;
    volatile Ack revoked;
    volatile Ack narrowed;
  }

  @TempDir Path folder;
  private final List<Daemon> replicas = new ArrayList<>();
  private final List<FaultyProxy> links = new ArrayList<>();
  private final List<Family> families = new CopyOnWriteArrayList<>();
  private final Set<String> violations = ConcurrentHashMap.newKeySet();
  private final Multiset<String> seen = ConcurrentHashMultiset.create();
  private volatile boolean running = true;
  private String admin;

  @Test
  void noLatePassNoLostTokenAndNoUnlistedToken() throws Exception {
    try (TestSite site = start(UnaryOperator.identity())) {
      underLoad(this::breakThings);
      links.forEach(link -> link.set(Mode.PASS));
      await()
          .atMost(Duration.ofMinutes(1))
          .until(
              () ->
                  send(0, admin, "GET", "/health", null).status() == 200
                      && send(1, admin, "GET", "/health", null).status() == 200);
      System.out.println("seed " + SEED + ": " + seen);
      assertThat(violations).isEmpty();
      assertThat(seen.elementSet())
          .contains("created", "delegated", "narrowed", "revoked", "200", "401", "403", "503");
      assertThat(
              families.stream()
                  .filter(family -> !family.revocationSent)
                  .flatMap(family -> family.tokens.stream()))
          .isNotEmpty()
          .allMatch(token -> send(1, token, "GET", "/ingress/auth", null).status() == 200);
      String stored =
          site.redis.command("EVAL \"return table.concat(redis.call('KEYS', 'token:*'), ' ')\" 0");
      assertThat(Set.copyOf(site.postgres.sql("SELECT 'token:' || token FROM token")))
          .containsAll(List.of(stored.split(" ")));
    }
  }

  /** The same checks must fail when Redis's notices about tokens are garbled on their way. */
  @Test
  void withoutInvalidationThereAreLatePasses() throws Exception {
    try (TestSite unused = start(bytes -> bytes.replace("\r\ntoken:", "\r\nnekot:"))) {
      underLoad(() -> await().atMost(Duration.ofMinutes(1)).until(() -> !violations.isEmpty()));
      assertThat(violations)
          .allMatch(violation -> violation.startsWith("late pass on the other replica"));
    }
  }

  private TestSite start(UnaryOperator<String> fromRedis) {
    TestSite site = new TestSite(folder, "").shared();
    admin = site.cli("create-token", "bot-admin", "--scope", "admin:token").out().strip();
    for (int i = 0; i < 2; i++) {
      FaultyProxy toRedis = site.own(new FaultyProxy(site.redis.port, fromRedis));
      FaultyProxy toPostgres = site.own(new FaultyProxy(site.postgres.port()));
      links.addAll(List.of(toRedis, toPostgres));
      replicas.add(
          site.set("REDIS_PERSISTENT_URL", "redis://127.0.0.1:" + toRedis.port)
              .set("DATABASE_URL", site.postgres.urlVia(toPostgres.port))
              .launch(Daemon.freePort()));
    }
    return site;
  }

  private void underLoad(Runnable meanwhile) {
    ExecutorService pool = Executors.newCachedThreadPool();
    List<CompletableFuture<Void>> workers =
        IntStream.range(0, 10)
            .mapToObj(
                worker ->
                    CompletableFuture.runAsync(
                        () -> {
                          var random = new Random(SEED * 100 + worker);
                          while (running) {
                            if (worker < 4) {
                              write(random, worker % 2);
                            } else {
                              read(random, worker % 2);
                            }
                            pause(worker < 4 ? 30 : 3);
                          }
                        },
                        pool))
            .toList();
    try {
      await().atMost(Duration.ofMinutes(1)).until(() -> seen.count("revoked") > 3);
      meanwhile.run();
    } finally {
      running = false;
      pool.shutdown();
    }
    workers.forEach(CompletableFuture::join);
  }

  private void breakThings() {
    var random = new Random(SEED);
    for (int round = 0; round < 2; round++) {
      var order = new ArrayList<>(List.of(0, 1, 2, 3));
      Collections.shuffle(order, random);
      for (int index : order) {
        // Over the two rounds, each link is stalled once and cut once.
        FaultyProxy link = links.get(index);
        link.set((index / 2 + round) % 2 == 0 ? Mode.STALL : Mode.CUT);
        pause(1200 + random.nextInt(1500));
        link.set(Mode.PASS);
        pause(400 + random.nextInt(800));
      }
      if (round == 0) {
        replicas.get(1).kill();
        replicas.get(1).start();
      }
    }
  }

  private void write(Random random, int replica) {
    int choice = families.isEmpty() ? 0 : random.nextInt(6);
    if (choice < 2) {
      String user = "user" + random.nextInt(3);
      Reply reply =
          send(
              replica,
              admin,
              "POST",
              API + "/tokens",
              "{'username':'%s','token_type':'user','token_name':'%s','scopes':['read:all']}"
                  .formatted(user, random.nextLong()));
      if (reply.status() == 201) {
        var family = new Family();
        family.path = reply.header("Location");
        family.tokens.add(reply.json().get("token").asText());
        families.add(family);
        seen.add("created");
      }
      return;
    }
    Family family = recent(random, 6);
    if (choice < 4) {
      String child =
          send(
                  replica,
                  Iterables.getLast(family.tokens),
                  "GET",
                  "/ingress/auth?notebook=true",
                  null)
              .header("X-Auth-Request-Token");
      if (child != null && family.tokens.add(child)) {
        seen.add("delegated");
      }
    } else if (choice == 4
        && send(replica, admin, "PATCH", family.path, "{'scopes':[]}").status() == 200) {
      family.narrowed = requireNonNullElse(family.narrowed, new Ack(replica, System.nanoTime()));
      seen.add("narrowed");
    } else if (choice == 5) {
      family.revocationSent = true;
      if (send(replica, admin, "DELETE", family.path, null).status() == 204) {
        family.revoked = new Ack(replica, System.nanoTime());
        seen.add("revoked");
      }
    }
  }

  private void read(Random random, int replica) {
    if (families.isEmpty()) {
      return;
    }
    Family family = recent(random, 60);
    String token = family.tokens.get(random.nextInt(family.tokens.size()));
    long sent = System.nanoTime();
    int status = send(replica, token, "GET", "/ingress/auth?scope=read:all", null).status();
    seen.add(Integer.toString(status));
    for (Ack ack : Arrays.asList(family.revoked, status == 200 ? family.narrowed : null)) {
      if ((status == 200 || status == 403)
          && ack != null
          && sent - ack.nanoTime > (ack.replica == replica ? 0 : SECOND)) {
        violations.add(
            "late pass on "
                + (ack.replica == replica ? "the same" : "the other")
                + " replica: "
                + TestSite.key(token));
      }
    }
    if (status == 401 && !family.revocationSent) {
      violations.add("lost: " + TestSite.key(token));
    }
  }

  private Family recent(Random random, int among) {
    int size = families.size();
    return families.get(size - 1 - random.nextInt(Math.min(among, size)));
  }

  /** A replica that is down gives status 0. */
  private Reply send(int replica, String token, String method, String path, String body) {
    try {
      return new Client("http://127.0.0.1:" + replicas.get(replica).port)
          .with("X-Original-URL", "http://app/")
          .bearer(token)
          .send(method, path, body);
    } catch (CompletionException e) {
      return new Reply(0, HttpHeaders.of(Map.of(), (name, value) -> true), "");
    }
  }

  private static void pause(int millis) {
    Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(millis));
  }
}
