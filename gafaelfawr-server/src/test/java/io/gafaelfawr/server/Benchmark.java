package io.gafaelfawr.server;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;
import static io.gafaelfawr.server.BenchPeers.HAPROXY;
import static io.gafaelfawr.server.BenchPeers.NGINX;
import static io.gafaelfawr.server.BenchPeers.OAUTH2_PROXY;
import static io.gafaelfawr.testing.SiteFixture.API;

import com.google.common.base.Ascii;
import io.gafaelfawr.server.BenchLoad.Cost;
import io.gafaelfawr.server.BenchLoad.Slice;
import io.gafaelfawr.server.BenchLoad.Target;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.FirestoreEmulator;
import io.gafaelfawr.testing.KafkaBroker;
import io.gafaelfawr.testing.Stub;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/**
 * Measures builds of Gafaelfawr and its peers in alternation on processor 0. {@code bench/run}
 * starts it on processor 1.
 */
public final class Benchmark {
  private static final int COLD_SECONDS = 3;
  private static final List<String> PEERS = List.of(HAPROXY, OAUTH2_PROXY, NGINX);
  private static final List<String> YARDSTICKS =
      List.of(HAPROXY, BenchBuild.RELEASE, NGINX, OAUTH2_PROXY);

  /** A build that is running. */
  private record Running(String name, BenchSite stores, BenchProcess server) {
    Target target(BenchWorkload workload) {
      return workload.on(name, stores, server);
    }
  }

  private final boolean withEvents;
  private final BenchOptions options;
  private final int runs;
  private final int warmUp;
  private final int laterWarmUp;
  private final int seconds;
  private final List<BenchWorkload> workloads;
  private final List<String> peerNames;
  private final Map<String, Target> peers = new LinkedHashMap<>();
  private final BenchTable starts = new BenchTable("port open, s", "cold, per s", "cold p99, ms");
  private final BenchTable requests =
      new BenchTable(
          "CPU, us",
          "per second",
          "p99, ms",
          "/HAProxy",
          "/" + BenchBuild.RELEASE,
          "/nginx",
          "/oauth2-p.");
  private final BenchTable memory =
      new BenchTable("resident MiB", "peak MiB", "/" + BenchBuild.RELEASE);

  private Benchmark(List<String> arguments) {
    var named = new ArrayList<>(arguments);
    withEvents = named.remove("events");
    String builds = named.remove("--baseline") ? BenchBuild.ALL : BenchBuild.TODAY;
    List<String> known = Stream.of(BenchWorkload.values()).map(BenchWorkload::label).toList();
    options =
        new BenchOptions(
            named,
            Map.of(
                "--runs",
                "3",
                "--warm-up",
                "12",
                "--later-warm-up",
                "3",
                "--seconds",
                "3",
                "--only",
                String.join(",", known),
                "--builds",
                builds,
                "--variant",
                "",
                "--peers",
                String.join(",", PEERS)));
    runs = options.count("--runs");
    warmUp = options.count("--warm-up");
    laterWarmUp = options.count("--later-warm-up");
    seconds = options.count("--seconds");
    peerNames = options.someOf("--peers", PEERS);
    workloads =
        options.someOf("--only", known).stream()
            .map(label -> BenchWorkload.valueOf(Ascii.toUpperCase(label)))
            .toList();
  }

  public static void main(String[] arguments) throws IOException {
    BenchMain.runAndExit(new Benchmark(List.of(arguments))::measure);
  }

  private boolean measure(Path folder) throws Exception {
    var load = new BenchLoad(folder);
    List<BenchBuild> builds = BenchBuild.chosen(options, folder);
    try (var services = new TestSite(folder, "")) {
      Map<String, String> environment = new HashMap<>();
      String yaml = withEvents ? firestoreAndKafka(services, environment) : "";
      Map<BenchBuild, BenchSite> stores = BenchSite.forEach(builds, services, yaml, environment);
      startPeers(load, services, stores.get(builds.get(0)));
      for (int run = 1; run <= runs; run++) {
        run(load, builds, stores, run);
        Collections.rotate(builds, -1);
      }
    }
    if (runs > 1) {
      List.of(starts, requests, memory).forEach(BenchTable::printMedians);
    }
    return load.allRight();
  }

  private void startPeers(BenchLoad load, TestSite owner, BenchSite stores) throws Exception {
    if (peerNames.contains(HAPROXY)) {
      peers.put(HAPROXY, BenchPeers.haproxy(owner));
    }
    if (peerNames.contains(OAUTH2_PROXY) && workloads.contains(BenchWorkload.COOKIE)) {
      peers.put(OAUTH2_PROXY, BenchPeers.oauth2Proxy(owner));
    }
    for (Target peer : peers.values()) {
      load.verify(peer);
    }
    if (peerNames.contains(NGINX)) {
      peers.put(NGINX, BenchPeers.fixedReply(owner, stores.credentials("bearer")));
    }
  }

  private void run(
      BenchLoad load, List<BenchBuild> builds, Map<BenchBuild, BenchSite> stores, int run)
      throws IOException {
    var running = new ArrayList<Running>();
    try {
      starts.heading("Run " + run + " of " + runs);
      for (BenchBuild build : builds) {
        BenchSite site = stores.get(build);
        var started = new Running(build.name(), site, build.start(site.site));
        running.add(started);
        measureCold(load, started);
      }
      requests.heading("Requests");
      for (BenchWorkload workload : workloads) {
        for (Running build : running) {
          boolean first = workload == workloads.get(0);
          load.warmUp(build.target(workload), first ? warmUp : laterWarmUp);
          if (first && run == 1) {
            load.verify(build.target(BenchWorkload.BEARER));
          }
        }
        compare(load, workload, running);
      }
      measureMemory(load, running);
      if (withEvents) {
        running.forEach(Benchmark::reportEvents);
      }
    } finally {
      running.forEach(build -> build.server().close());
    }
  }

  private void measureCold(BenchLoad load, Running build) throws IOException {
    // A rolling update sends traffic a moment after the port opens, when a probe has seen it.
    sleepUninterruptibly(Duration.ofSeconds(1));
    Slice cold = load.run(build.target(BenchWorkload.BEARER), COLD_SECONDS);
    starts.add(
        build.name(),
        build.server().startup.toNanos() / 1e9,
        cold.requests() / cold.seconds(),
        cold.p99Millis());
    build.server().settle();
  }

  private void compare(BenchLoad load, BenchWorkload workload, List<Running> running)
      throws IOException {
    List<Target> targets =
        Stream.concat(
                running.stream().map(build -> build.target(workload)),
                peers.values().stream()
                    .filter(peer -> compares(workload, peer))
                    .map(workload::like))
            .toList();
    List<Cost> costs = load.alternate(seconds, targets);
    Map<String, Double> cpu = new HashMap<>();
    for (int i = 0; i < targets.size(); i++) {
      cpu.put(targets.get(i).name(), costs.get(i).cpuMicros());
    }
    for (int i = 0; i < targets.size(); i++) {
      Cost cost = costs.get(i);
      requests.add(
          workload.label() + ", " + targets.get(i).name(),
          DoubleStream.concat(
                  DoubleStream.of(cost.cpuMicros(), cost.perSecond(), cost.p99Millis()),
                  YARDSTICKS.stream()
                      .mapToDouble(other -> cost.cpuMicros() / cpu.getOrDefault(other, Double.NaN)))
              .toArray());
    }
  }

  private static boolean compares(BenchWorkload workload, Target peer) {
    return switch (peer.name()) {
      case HAPROXY -> workload.comparesWithHaproxy();
      case OAUTH2_PROXY -> workload == BenchWorkload.COOKIE;
      default -> true;
    };
  }

  private void measureMemory(BenchLoad load, List<Running> running) throws IOException {
    Map<String, BenchProcess> servers = new LinkedHashMap<>();
    for (Running build : running) {
      // A site also uses the main port, which so far has been idle beside a decision port.
      BenchProcess server = build.server();
      load.run(BenchWorkload.USER_INFO.at(server.url(), build.name(), build.stores(), server), 2);
      server.settle();
      servers.put(build.name(), server);
    }
    peers.forEach((name, peer) -> servers.put(name, peer.server()));
    BenchProcess release = servers.get(BenchBuild.RELEASE);
    double yardstick = release == null ? Double.NaN : release.residentMebibytes();
    memory.heading("Memory");
    for (Map.Entry<String, BenchProcess> server : servers.entrySet()) {
      double resident = server.getValue().residentMebibytes();
      memory.add(
          server.getKey(), resident, server.getValue().peakMebibytes(), resident / yardstick);
    }
  }

  /**
   * Starts both, and returns their settings, in which each set of stores replaces {@code PROJECT}.
   */
  private static String firestoreAndKafka(TestSite owner, Map<String, String> environment)
      throws IOException {
    environment.put(
        "FIRESTORE_EMULATOR_HOST",
        "127.0.0.1:" + owner.own(FirestoreEmulator.start(owner.folder)).port);
    environment.put(
        "KAFKA_BOOTSTRAP_SERVERS", "127.0.0.1:" + owner.own(KafkaBroker.start(owner.folder)).port);
    return "firestore: {project: bench-PROJECT}\nmetrics: {enabled: true, schemaManager: {registryUrl: '"
        + owner.own(new Stub(request -> Stub.Answer.ok(Map.of("id", 1)))).url
        + "'}}";
  }

  private static void reportEvents(Running build) {
    Client client = new Client(build.server().url());
    System.out.println(
        build.name()
            + " allocated: "
            + client.bearer(build.stores().site.token("bot-bench")).get(API + "/user-info").text());
    client
        .get("/metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith("gafaelfawr_dropped"))
        .forEach(line -> System.out.println(build.name() + " " + line));
  }
}
