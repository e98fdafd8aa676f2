package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkState;
import static io.gafaelfawr.testing.SiteFixture.API;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Stopwatch;
import com.google.common.base.Strings;
import com.google.common.base.Throwables;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterators;
import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.KubernetesResourceList;
import io.fabric8.kubernetes.api.model.ListOptions;
import io.fabric8.kubernetes.api.model.ListOptionsBuilder;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.history.UsageLog;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.KubeCluster;
import io.gafaelfawr.testing.Slapd;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Measures each job at a usual size and at ten times it. Arguments name the cases to run, and none
 * means all. The property {@code launcher} names the server's script, and {@code cpu} its
 * processor.
 */
public final class GrowthBenchmark {
  private static final String LAUNCHER =
      System.getProperty("launcher", TestSite.ROOT.resolve("gafaelfawr").toString());
  private static final String AUTH = "/ingress/auth?scope=read:all";
  private static final String SECRET = "s".repeat(22);

  /** Takes a token, which may have a place for a number, the highest number, and the last used. */
  private static final String SCRIPT =
      """
      local token, size, turn
      init = function(args) token, size, turn = args[1], tonumber(args[2]), tonumber(args[3]) end
      request = function()
        turn = turn % size + 1
        return wrk.format(nil, nil, {Authorization = "Bearer " .. token:format(turn),
          ["X-Original-URL"] = "https://site.example/app", ["X-Forwarded-For"] = "192.0.2.7"})
      end
      """
          + Wrk.REPORT;

  private static final String INGRESS =
      """
      apiVersion: gafaelfawr.lsst.io/v1alpha1
      kind: GafaelfawrIngress
      metadata: {name: app%1$d}
      config: {scopes: {all: ["read:all"]}}
      template:
        metadata: {name: app%1$d}
        spec:
          rules:
            - host: site.example
              http:
                paths:
                  - {path: /app%1$d, pathType: Prefix, backend: {service: {name: app, port: {number: 80}}}}
      """;
  private static final String SERVICE_TOKEN =
      """
      apiVersion: gafaelfawr.lsst.io/v1alpha1
      kind: GafaelfawrServiceToken
      metadata: {name: app%1$d}
      spec: {service: bot-app%1$d, scopes: ["read:all"]}
      """;

  record Load(long requests, long refused, double cpuMicros) {
    @Override
    public String toString() {
      return "%.0f us of CPU (%d requests, %d refused)".formatted(cpuMicros, requests, refused);
    }
  }

  private GrowthBenchmark() {}

  public static void main(String[] arguments) throws Exception {
    List<String> all = List.of("tokens", "groups", "children", "operator", "history", "people");
    Path folder = Files.createTempDirectory("gafaelfawr-growth");
    int status = 1;
    try {
      for (String name : arguments.length == 0 ? all : List.of(arguments)) {
        switch (name) {
          case "tokens" -> {
            tokens(folder, 20_000);
            tokens(folder, 200_000);
          }
          case "groups" -> groups(folder);
          case "children" -> children(folder);
          case "operator" -> operator(folder);
          case "people" -> PeopleBenchmark.run(folder);
          case "history" -> {
            history(folder, 500_000);
            history(folder, 5_000_000);
          }
          default -> throw new IllegalArgumentException(name + " is not one of " + all);
        }
      }
      status = 0;
    } catch (RuntimeException e) {
      System.err.print(Throwables.getStackTraceAsString(e));
    } finally {
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    }
    System.exit(status);
  }

  /** Goes round the tokens until each has a {@code last_used}, and then measures. */
  private static void tokens(Path folder, int size) throws Exception {
    try (TestSite site = site(folder, "")) {
      storeTokens(site, size);
      Daemon server = launch(site, "run");
      String pattern = "gt-%022d." + SECRET;
      Stopwatch time = Stopwatch.createStarted();
      long sent = 0;
      long refused = 0;
      long noted = 0;
      while (noted < size && time.elapsed().compareTo(UsageLog.INTERVAL) < 0) {
        Load load = load(site, server, "", 5, pattern, size, sent);
        // Requests that were under way at the end may not have been decided.
        sent += load.requests - 32;
        refused += load.refused;
        noted = Long.parseLong(site.postgres.sql("SELECT count(last_used) FROM token").get(0));
        System.out.printf(
            "%d tokens: %d have last_used after %s, %d refusals%n", size, noted, time, refused);
      }
      System.out.printf(
          "%d tokens: %s, peak %s%n",
          size, load(site, server, "", 4, pattern, size, sent), peakMemory(server));
    }
  }

  private static void storeTokens(TestSite site, int size) {
    site.postgres.sql(
        """
        INSERT INTO token (token, username, token_type, scopes, created)
        SELECT lpad(n::text, 22, '0'), 'user' || n %% 5000, 'session', 'read:all', now() FROM generate_series(1, %d) n;
        ANALYZE token
        """
            .formatted(size));
    var grant = new Grant(Scopes.of("read:all"), Optional.empty());
    Instant now = Instant.now();
    Stream<TokenData> records =
        IntStream.rangeClosed(1, size)
            .mapToObj(
                n ->
                    new TokenData(
                        Token.parse(
                            "gt-" + Strings.padStart(Integer.toString(n), 22, '0') + "." + SECRET),
                        Username.of("user" + n % 5000),
                        TokenType.SESSION,
                        grant,
                        now,
                        UserMetadata.NONE.withUid(10_000 + n % 5000),
                        Optional.empty(),
                        Optional.empty(),
                        Optional.empty()));
    try (Storage storage =
        Settings.load(Optional.empty(), Optional.empty(), site.environment)
            .storage()
            .builder()
            .open()) {
      Iterators.partition(records.iterator(), 500).forEachRemaining(storage.tokens()::createAll);
    }
  }

  /** Every group adds to the rate limit, and one grants the scope. */
  private static void groups(Path folder) throws Exception {
    String entries =
        Slapd.user("in300", 10_001, 6000)
            + Slapd.user("in3000", 10_002, 6000)
            + IntStream.range(0, 3000)
                .mapToObj(
                    n ->
                        n < 300
                            ? Slapd.group("g" + n, 6000 + n, "in300", "in3000")
                            : Slapd.group("g" + n, 6000 + n, "in3000"))
                .collect(joining());
    String quotas =
        IntStream.range(0, 3000)
            .mapToObj(n -> "g" + n + ": {api: {bulk: 1000000}}")
            .collect(joining(", "));
    try (Daemon slapd = Slapd.start(folder, "ldap", "", Map.of(), entries)) {
      for (boolean recheck : List.of(false, true)) {
        String yaml =
            """
            ldap: {url: 'ldap://127.0.0.1:%d', userBaseDn: '%s', groupBaseDn: '%s', recheckScopes: %s}
            groupMapping: {'read:all': [g1]}
            quota: {groups: {%s}}
            """
                .formatted(slapd.port, Slapd.PEOPLE, Slapd.GROUPS, recheck, quotas);
        try (TestSite site = site(folder, yaml)) {
          Daemon server = launch(site, "run");
          var tokens =
              ImmutableMap.of(
                  300, site.token("in300", "read:all"), 3000, site.token("in3000", "read:all"));
          tokens.values().forEach(token -> load(site, server, "&service=bulk", 2, token, 1, 0));
          for (String query :
              recheck ? List.of("") : List.of("", "&service=bulk", "&header=groups")) {
            tokens.forEach(
                (size, token) ->
                    System.out.printf(
                        "%d groups, recheckScopes %s%s: %s%n",
                        size, recheck, query, load(site, server, query, 2, token, 1, 0)));
          }
        }
      }
    }
  }

  /** The first family only warms the server. */
  private static void children(Path folder) throws Exception {
    try (TestSite site = site(folder, "")) {
      launch(site, "run");
      Client admin = site.client().bearer(site.token("bot-admin", "admin:token"));
      for (int size : List.of(499, 500, 5000)) {
        String parent = site.token("parent" + size, "read:all");
        Client holder = site.client().bearer(parent);
        Stopwatch time = Stopwatch.createStarted();
        inParallel(0, size, n -> expect(200, holder.get(AUTH + "&delegate_to=service" + n)));
        double each = time.elapsed().toMillis() / (double) size;
        String tokens = API + "/users/parent" + size + "/tokens";
        long listing = medianMillis(5, () -> expect(200, admin.get(tokens)));
        long revoking =
            medianMillis(
                1,
                () -> expect(204, admin.send("DELETE", tokens + "/" + TestSite.key(parent), null)));
        checkState(admin.get(tokens).json().isEmpty(), "children are left");
        System.out.printf(
            "%d children: %.1f ms to make each, %d ms to list, %d ms to revoke%n",
            size, each, listing, revoking);
      }
    }
  }

  /** Half the resources are of each kind. The second operator also finds those of the first. */
  private static void operator(Path folder) throws Exception {
    try (TestSite site = site(folder, "")) {
      KubeCluster cluster = site.own(KubeCluster.start(site.folder));
      site.set("BASE_URL", "https://site.example")
          .environment
          .put("KUBECONFIG", cluster.operatorConfig().toString());
      KubernetesClient client =
          site.own(
              new KubernetesClientBuilder()
                  .withConfig(Config.fromKubeconfig(Files.readString(cluster.adminConfig())))
                  .build());
      int made = 0;
      for (int size : List.of(200, 2000)) {
        inParallel(
            made,
            size,
            n ->
                client.raw(
                    "/apis/gafaelfawr.lsst.io/v1alpha1/namespaces/"
                        + KubeCluster.NAMESPACE
                        + (n % 2 == 0 ? "/gafaelfawringresses" : "/gafaelfawrservicetokens"),
                    "POST",
                    client
                        .getKubernetesSerialization()
                        .unmarshal(
                            (n % 2 == 0 ? INGRESS : SERVICE_TOKEN).formatted(n),
                            GenericKubernetesResource.class)));
        Stopwatch time = Stopwatch.createStarted();
        Daemon operator = launch(site, "operator");
        ListOptions one = new ListOptionsBuilder().withLimit(1L).build();
        await()
            .atMost(Duration.ofMinutes(5))
            .pollInterval(Duration.ofMillis(500))
            .until(
                () ->
                    count(client.secrets().list(one))
                            + count(client.network().v1().ingresses().list(one))
                        == size);
        System.out.printf(
            "%d resources, %d of them new: %s, %d ms of CPU, peak %s%n",
            size, size - made, time, cpu(operator).toMillis(), peakMemory(operator));
        operator.stop();
        made = size;
      }
    }
  }

  private static long count(KubernetesResourceList<?> page) {
    return page.getItems().size()
        + requireNonNullElse(page.getMetadata().getRemainingItemCount(), 0L);
  }

  /**
   * There is a token for every five entries, and a user for every 100 tokens. Half the tokens are
   * children, one in twenty has expired, and one entry in twenty is over a year old.
   */
  private static void history(Path folder, int size) throws Exception {
    try (TestSite site = site(folder, "")) {
      site.postgres.sql(
          """
          SET session_replication_role = replica;
          INSERT INTO token (token, username, token_type, scopes, created, expires)
          SELECT lpad(n::text, 22, '0'), 'user' || n % (SIZE / 500), 'session', 'read:all', now(), now() + (n - SIZE / 100) * interval '1 hour'
          FROM generate_series(1, SIZE / 5) n;
          INSERT INTO subtoken (child, parent)
          SELECT lpad(n::text, 22, '0'), lpad((n + SIZE / 10)::text, 22, '0') FROM generate_series(1, SIZE / 10) n;
          INSERT INTO token_change_history (token, username, token_type, scopes, actor, action, event_time)
          SELECT lpad((n / 5)::text, 22, '0'), 'user' || n % (SIZE / 500), 'session', 'read:all', 'admin', 'create',
            date_trunc('second', now() - (SIZE - n) * (interval '384 days' / SIZE))
          FROM generate_series(1, SIZE) n
          """
              .replace("SIZE", Integer.toString(size)));
      site.postgres.sql("VACUUM ANALYZE");
      Daemon server = launch(site, "run");
      Client admin = site.client().bearer(site.token("bot-admin", "admin:token"));
      String whole = "/history/token-changes?limit=100";
      long earlier = Instant.now().minus(Duration.ofDays(200)).getEpochSecond();
      for (String path :
          List.of(
              "/users/user7/tokens",
              "/users/user7/token-change-history?limit=100",
              whole,
              whole + "&cursor=" + earlier + "_1",
              whole + "&actor=admin",
              whole + "&actor=nobody")) {
        Client.Reply reply = admin.get(API + path);
        System.out.printf(
            "%d entries, %s: status %d, total %s, estimated %s, %d ms, peak %s%n",
            size,
            path,
            reply.status(),
            reply.header("X-Total-Count"),
            reply.header("X-Total-Count-Estimated"),
            medianMillis(7, () -> expect(reply.status(), admin.get(API + path))),
            peakMemory(server));
      }
      maintain(site);
    }
  }

  static void maintain(TestSite site) {
    System.out.print(
        Daemon.run(
            site.environment,
            pinned(
                "/usr/bin/time", "-f", "maintenance: %e s, peak %M KiB", LAUNCHER, "maintenance")));
  }

  static TestSite site(Path parent, String yaml) throws IOException {
    return new TestSite(Files.createTempDirectory(parent, "site"), yaml)
        .set("JAVA_OPTS", "-XX:MaxRAM=400m")
        .shared();
  }

  private static Object[] pinned(Object... command) {
    return Stream.concat(
            Stream.of("taskset", "-c", System.getProperty("cpu", "0")), Arrays.stream(command))
        .toArray();
  }

  static Daemon launch(TestSite site, String command) {
    return site.own(
        new Daemon(
            site.port,
            site.folder.resolve(command + ".log"),
            site.environment,
            pinned(LAUNCHER, command, "--port", site.port)));
  }

  static Load load(
      TestSite site, Daemon server, String query, int seconds, String token, int size, long turn) {
    Duration before = cpu(server);
    Wrk seen =
        Wrk.run(
            site.write("load.lua", SCRIPT), site.url + AUTH + query, seconds, token, size, turn);
    return new Load(
        seen.requests(),
        seen.refused(),
        cpu(server).minus(before).toNanos() / 1000.0 / seen.requests());
  }

  static void inParallel(int from, int to, IntConsumer task) {
    ExecutorService threads = Executors.newFixedThreadPool(16);
    try {
      IntStream.range(from, to)
          .mapToObj(n -> CompletableFuture.runAsync(() -> task.accept(n), threads))
          .toList()
          .forEach(CompletableFuture::join);
    } finally {
      threads.shutdownNow();
    }
  }

  private static long medianMillis(int times, Runnable work) {
    long[] millis = new long[times];
    for (int i = 0; i < times; i++) {
      Stopwatch time = Stopwatch.createStarted();
      work.run();
      millis[i] = time.elapsed().toMillis();
    }
    Arrays.sort(millis);
    return millis[times / 2];
  }

  static void expect(int status, Client.Reply reply) {
    checkState(reply.status() == status, "%s: %s", reply.status(), reply.text());
  }

  private static Duration cpu(Daemon process) {
    return process.handle().info().totalCpuDuration().orElseThrow();
  }

  static String peakMemory(Daemon process) throws IOException {
    return Files.readAllLines(Path.of("/proc/" + process.handle().pid() + "/status")).stream()
        .filter(line -> line.startsWith("VmHWM"))
        .map(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024 + " MiB")
        .findFirst()
        .orElseThrow();
  }
}
