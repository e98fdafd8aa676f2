package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkState;
import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Ascii;
import io.gafaelfawr.testing.Client;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import java.util.regex.Pattern;

/** Two replicas on one site's stores, and which of them a load balancer would use. */
final class SoakReplicas {
  private static final int MEBIBYTES = 400;
  private static final Pattern ERROR = Pattern.compile("\"severity\": ?\"error\"");

  private final List<BenchProcess> replicas = new ArrayList<>();
  private final SoakTally tally;
  private final Path folder;
  private volatile List<BenchProcess> rotation;

  SoakReplicas(TestSite site, Path launcher, SoakTally tally) {
    this.tally = tally;
    folder = site.folder;
    String flags = "-XX:MaxRAM=" + MEBIBYTES + "m " + SoakMemory.flag(folder);
    var build = new BenchBuild("replica", launcher, true, BenchBuild.javaOptions(flags));
    for (int i = 0; i < 2; i++) {
      replicas.add(site.own(build.start(site, List.of())));
    }
    replicas.forEach(SoakReplicas::awaitHealth);
    rotation = without(null);
  }

  /** Returns the replicas that take requests. */
  List<BenchProcess> rotation() {
    return rotation;
  }

  BenchProcess any() {
    List<BenchProcess> ready = rotation;
    return ready.get(ThreadLocalRandom.current().nextInt(ready.size()));
  }

  /** Decisions go to the decision port, and so does half of what both ports serve. */
  static String url(BenchProcess replica, String path) {
    boolean decides =
        path.startsWith("/ingress/")
            || (path.endsWith("-info") && ThreadLocalRandom.current().nextBoolean());
    return (decides ? replica.decisionUrl() : replica.url()) + path;
  }

  void restartInTurn() {
    for (BenchProcess replica : replicas) {
      rotation = without(replica);
      // Lets a request that has just chosen this replica reach it.
      sleepUninterruptibly(Duration.ofSeconds(1));
      int status = replica.daemon.stop();
      if (status != 0 && status != 128 + 15) {
        tally.failure(replica.url() + " ended with status " + status + " after SIGTERM");
      }
      replica.daemon.start();
      awaitHealth(replica);
      rotation = without(null);
      tally.say("restarted " + replica.url());
    }
  }

  /** Shows each replica's memory and first errors, and empties its log. */
  void inspect() throws IOException {
    for (BenchProcess replica : replicas) {
      String log = replica.daemon.log();
      checkState(
          replica.daemon.handle().isAlive(),
          "%s has ended:\n%s",
          replica.url(),
          log.substring(Math.max(0, log.length() - 2000)));
      replica.emptyLog();
      log.lines()
          .filter(ERROR.asPredicate())
          .limit(2)
          .forEach(
              line -> tally.say(replica.url() + " logged " + Ascii.truncate(line, 400, "...")));
      long resident = Math.round(replica.residentMebibytes());
      if (resident > MEBIBYTES) {
        tally.failure(replica.url() + " holds " + resident + " MiB");
      }
      tally.say(
          "replica %d: %d MiB resident; %s"
              .formatted(
                  replicas.indexOf(replica) + 1,
                  resident,
                  SoakMemory.describe(folder, replica.daemon.handle().pid())));
    }
  }

  private List<BenchProcess> without(BenchProcess absent) {
    return replicas.stream().filter(replica -> !replica.equals(absent)).toList();
  }

  private static void awaitHealth(BenchProcess replica) {
    await()
        .atMost(Duration.ofMinutes(2))
        .ignoreExceptions()
        .until(() -> new Client(replica.url()).get("/health").status() == 200);
  }
}
