package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;
import static io.gafaelfawr.testing.SiteFixture.API;

import com.google.common.base.Splitter;
import io.gafaelfawr.server.BenchLoad.Cost;
import io.gafaelfawr.server.BenchLoad.Slice;
import io.gafaelfawr.server.BenchLoad.Target;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.FirestoreEmulator;
import io.gafaelfawr.testing.KafkaBroker;
import io.gafaelfawr.testing.Programs;
import io.gafaelfawr.testing.Stub;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

/**
 * Measures this checkout, release 1.0.0 and nginx in alternation on processor 0. {@code bench/run}
 * starts it on processor 1.
 */
public final class Benchmark {
  private static final int COLD_SECONDS = 3;

  private final boolean withEvents;
  private final int runs;
  private final int warmUp;
  private final int seconds;
  private final List<BenchWorkload> workloads;
  private final Path launcher = BenchOptions.program("launcher", "gafaelfawr");
  private final Path baseline = BenchOptions.program("baseline", ".tools/release-1.0.0/gafaelfawr");
  private final BenchTable table =
      new BenchTable("ours", "1.0.0", "ratio", "ours/nginx", "1.0.0/nginx");

  private Benchmark(List<String> arguments) {
    withEvents = arguments.contains("events");
    var options =
        new BenchOptions(
            arguments.stream().filter(argument -> !argument.equals("events")).toList(),
            Map.of("--runs", "3", "--warm-up", "10", "--seconds", "5", "--only", ""));
    runs = options.count("--runs");
    warmUp = options.count("--warm-up");
    seconds = options.count("--seconds");
    List<String> only = Splitter.on(',').omitEmptyStrings().splitToList(options.text("--only"));
    List<String> known = Stream.of(BenchWorkload.values()).map(BenchWorkload::label).toList();
    checkArgument(known.containsAll(only), "--only takes some of %s", known);
    workloads =
        Stream.of(BenchWorkload.values())
            .filter(workload -> only.isEmpty() || only.contains(workload.label()))
            .toList();
  }

  public static void main(String[] arguments) throws IOException {
    BenchMain.runAndExit(new Benchmark(List.of(arguments))::measure);
  }

  private boolean measure(Path folder) throws Exception {
    var load = new BenchLoad(folder);
    try (var services = new TestSite(folder, "");
        Daemon directory = BenchSite.directory(folder);
        BenchProcess nginx = nginx(folder)) {
      Map<String, String> environment = new HashMap<>();
      String yaml = withEvents ? firestoreAndKafka(services, environment) : "";
      try (var ours =
              new BenchSite(
                  folder,
                  "ours",
                  launcher,
                  directory,
                  yaml.replace("PROJECT", "ours"),
                  environment);
          var old =
              new BenchSite(
                  folder,
                  "1.0.0",
                  baseline,
                  directory,
                  yaml.replace("PROJECT", "release"),
                  environment)) {
        for (int run = 1; run <= runs; run++) {
          table.heading("Run " + run + " of " + runs);
          run(load, List.of(ours, old), nginx, run % 2 == 1);
        }
      }
    }
    table.printMedians();
    return load.allRight();
  }

  private void run(BenchLoad load, List<BenchSite> sites, BenchProcess nginx, boolean oursFirst)
      throws IOException {
    var servers = new BenchProcess[2];
    var cold = new Slice[2];
    try {
      for (int i : oursFirst ? List.of(0, 1) : List.of(1, 0)) {
        servers[i] = sites.get(i).start();
        // A rolling update sends traffic a moment after the port opens, when a probe has seen it.
        sleepUninterruptibly(Duration.ofSeconds(1));
        cold[i] = load.run(BenchWorkload.BEARER.on(sites.get(i), servers[i]), COLD_SECONDS);
        servers[i].settle();
      }
      compare(
          "port opens, ms", servers[0].startup.toNanos() / 1e6, servers[1].startup.toNanos() / 1e6);
      compare(
          "cold, per second",
          cold[0].requests() / cold[0].seconds(),
          cold[1].requests() / cold[1].seconds());
      compare("cold, p99 ms", cold[0].p99Millis(), cold[1].p99Millis());
      for (BenchWorkload workload : workloads) {
        Target ours = workload.on(sites.get(0), servers[0]);
        Target old = workload.on(sites.get(1), servers[1]);
        load.warmUp(oursFirst ? ours : old, warmUp);
        load.warmUp(oursFirst ? old : ours, warmUp);
        List<Cost> costs =
            load.alternate(seconds, ours, workload.onNginx(sites.get(0), nginx), old);
        report(workload.label(), costs.get(0), costs.get(2), costs.get(1));
      }
      compare(
          "resident memory, MiB", servers[0].residentMebibytes(), servers[1].residentMebibytes());
      compare("peak memory, MiB", servers[0].peakMebibytes(), servers[1].peakMebibytes());
      if (withEvents) {
        sites.forEach(Benchmark::reportEvents);
      }
    } finally {
      Stream.of(servers).filter(Objects::nonNull).forEach(BenchProcess::close);
    }
  }

  private void report(String workload, Cost ours, Cost old, Cost nginx) {
    table.add(
        workload + ", CPU us",
        ours.cpuMicros(),
        old.cpuMicros(),
        ours.cpuMicros() / old.cpuMicros(),
        ours.cpuMicros() / nginx.cpuMicros(),
        old.cpuMicros() / nginx.cpuMicros());
    compare("  " + workload + ", per second", ours.perSecond(), old.perSecond());
    compare("  " + workload + ", p99 ms", ours.p99Millis(), old.p99Millis());
  }

  private void compare(String figure, double ours, double old) {
    table.add(figure, ours, old, ours / old);
  }

  private static BenchProcess nginx(Path folder) throws IOException {
    int port = Daemon.freePort();
    Path log = folder.resolve("nginx.log");
    Path config =
        Files.writeString(
            folder.resolve("nginx.conf"),
            """
            daemon off; master_process off; pid %s/pid; error_log stderr; events {}
            http { access_log %s; keepalive_requests 1000000000; server { listen 127.0.0.1:%d; return 200 ok; } }
            """
                .formatted(folder, log, port));
    return BenchProcess.pinned(port, log, Map.of(), Programs.debian("nginx"), "-c", config);
  }

  /** Starts both, and returns their settings, in which each build replaces {@code PROJECT}. */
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

  private static void reportEvents(BenchSite build) {
    Client client = build.site.client();
    System.out.println(
        build.name
            + " allocated: "
            + client.bearer(build.site.token("bot-bench")).get(API + "/user-info").text());
    client
        .get("/metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith("gafaelfawr_dropped"))
        .forEach(line -> System.out.println(build.name + " " + line));
  }
}
