package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import io.gafaelfawr.testing.Daemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A way to start Gafaelfawr that is to be measured. */
record BenchBuild(
    String name, Path launcher, boolean hasDecisionPort, Map<String, String> environment) {
  static final String DECISION_PORT = "decision-port";
  static final String ONE_PORT = "one-port";
  static final String RELEASE = "1.1.0";
  static final String TODAY = DECISION_PORT + "," + ONE_PORT;
  static final String ALL = TODAY + "," + RELEASE;

  static Path checkout() {
    return BenchOptions.program("launcher", "gafaelfawr");
  }

  /** Returns those that {@code --builds} and each {@code --variant} name. */
  static List<BenchBuild> chosen(BenchOptions options, Path scratch) throws IOException {
    var builds = new ArrayList<BenchBuild>();
    for (String name : options.someOf("--builds", List.of(DECISION_PORT, ONE_PORT, RELEASE))) {
      Path launcher =
          name.equals(RELEASE)
              ? BenchOptions.program("baseline", ".tools/release-" + RELEASE + "/gafaelfawr")
              : checkout();
      builds.add(new BenchBuild(name, launcher, name.equals(DECISION_PORT), Map.of()));
    }
    for (String variant : options.each("--variant")) {
      List<String> parts = Splitter.on('=').limit(2).splitToList(variant);
      checkArgument(parts.size() == 2, "--variant takes NAME=FILE or NAME=-Dflag, not %s", variant);
      builds.add(variant(parts.get(0), parts.get(1), scratch));
    }
    checkArgument(!builds.isEmpty(), "--builds or --variant must name something to measure");
    checkArgument(
        builds.stream().map(BenchBuild::name).distinct().count() == builds.size(),
        "Each build needs a name of its own");
    return builds;
  }

  private static BenchBuild variant(String name, String flagsOrFile, Path scratch)
      throws IOException {
    if (flagsOrFile.startsWith("-")) {
      return new BenchBuild(name, checkout(), true, javaOptions(flagsOrFile));
    }
    // The start script reads the jvm.options that is beside it.
    Path module = checkout().resolveSibling("gafaelfawr-server");
    Path folder = Files.createTempDirectory(scratch, "variant");
    Files.copy(TestSite.ROOT.resolve(flagsOrFile), folder.resolve("jvm.options"));
    Path script =
        Files.copy(module.resolve("src/main/bin/gafaelfawr"), folder.resolve("gafaelfawr"));
    return new BenchBuild(
        name, script, true, Map.of("GAFAELFAWR_HOME", module.resolve("target/quick").toString()));
  }

  /** Returns an environment that adds these flags to any that the caller has set. */
  static Map<String, String> javaOptions(String flags) {
    String variable = "GAFAELFAWR_JAVA_OPTS";
    return Map.of(variable, System.getenv().getOrDefault(variable, "") + " " + flags);
  }

  /** Starts a server on processor 0. */
  BenchProcess start(TestSite site) {
    return start(site, List.of("taskset", "-c", 0));
  }

  /** Starts a server on ports of its own, through a command that may be empty. */
  BenchProcess start(TestSite site, List<Object> through) {
    int port = Daemon.freePort();
    int decisionPort = port;
    var command = new ArrayList<>(through);
    command.addAll(List.of("sh", launcher, "run", "--port", port));
    if (hasDecisionPort) {
      while (decisionPort == port) {
        decisionPort = Daemon.freePort();
      }
      command.addAll(List.of("--decision-port", decisionPort));
    }
    var variables = new HashMap<>(site.environment);
    variables.putAll(environment);
    return new BenchProcess(
        port, decisionPort, site.folder.resolve(port + ".log"), variables, command.toArray());
  }
}
