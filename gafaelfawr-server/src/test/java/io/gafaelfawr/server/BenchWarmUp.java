package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Measures how soon a fresh server is up to speed, under full load from when its port opens. */
public final class BenchWarmUp {
  private static final int REQUESTS = 100_000;

  private final BenchOptions options;
  private final int runs;
  private final int seconds;
  private final BenchTable table =
      new BenchTable(
          "port open, s",
          "first 3 s",
          "2x warm, s",
          "100,000, s",
          "their CPU, s",
          "warm, us",
          "resident MiB");

  private BenchWarmUp(List<String> arguments) {
    options =
        new BenchOptions(
            arguments,
            Map.of("--runs", "3", "--seconds", "20", "--builds", BenchBuild.ALL, "--variant", ""));
    runs = options.count("--runs");
    seconds = options.count("--seconds");
    checkArgument(seconds > 3, "--seconds must be over 3");
  }

  public static void main(String[] arguments) throws IOException {
    BenchMain.runAndExit(new BenchWarmUp(List.of(arguments))::measure);
  }

  private boolean measure(Path folder) throws Exception {
    var load = new BenchLoad(folder);
    List<BenchBuild> builds = BenchBuild.chosen(options, folder);
    try (var services = new TestSite(folder, "")) {
      Map<BenchBuild, BenchSite> stores = BenchSite.forEach(builds, services, "", Map.of());
      for (int run = 1; run <= runs; run++) {
        table.heading("Run " + run + " of " + runs);
        for (BenchBuild build : builds) {
          BenchSite site = stores.get(build);
          try (BenchProcess server = build.start(site.site)) {
            report(
                build,
                server,
                load.trace(BenchWorkload.BEARER.on(build.name(), site, server), seconds));
          }
        }
        Collections.rotate(builds, -1);
      }
    }
    table.printMedians();
    return load.allRight();
  }

  /**
   * The warm figure is that of the last fifth. The line of all seconds shows if it has levelled.
   */
  private void report(BenchBuild build, BenchProcess server, BenchCurve curve) throws IOException {
    double warm = curve.cpuMicros(0.8 * curve.seconds(), curve.seconds());
    table.add(
        build.name(),
        server.startup.toNanos() / 1e9,
        curve.requestsWithin(3),
        curve.secondsUntilUnder(2 * warm),
        curve.secondsToServe(REQUESTS),
        curve.cpuSecondsToServe(REQUESTS),
        warm,
        server.residentMebibytes());
    System.out.println(
        IntStream.range(0, (int) curve.seconds())
            .mapToObj(second -> Long.toString(Math.round(curve.cpuMicros(second, second + 1))))
            .collect(joining(" ", "  CPU us in each second: ", "")));
  }
}
