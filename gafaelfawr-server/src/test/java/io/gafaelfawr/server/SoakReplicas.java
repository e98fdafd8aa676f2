package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkState;
import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Ascii;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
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
  private volatile List<String> rotation;

  SoakReplicas(TestSite site, Path launcher, SoakTally tally) {
    this.tally = tally;
    site.set(
        "JAVA_OPTS",
        "-XX:MaxRAM="
            + MEBIBYTES
            + "m "
            + System.getenv().getOrDefault("GAFAELFAWR_JAVA_OPTS", ""));
    for (int i = 0; i < 2; i++) {
      int port = i == 0 ? site.port : Daemon.freePort();
      replicas.add(
          site.own(
              new BenchProcess(
                  port,
                  port,
                  site.folder.resolve(port + ".log"),
                  site.environment,
                  launcher,
                  "run",
                  "--port",
                  port)));
    }
    replicas.forEach(SoakReplicas::awaitHealth);
    rotation = urlsWithout(null);
  }

  /** Returns the URLs of the replicas that take requests. */
  List<String> rotation() {
    return rotation;
  }

  String any() {
    List<String> urls = rotation;
    return urls.get(ThreadLocalRandom.current().nextInt(urls.size()));
  }

  void restartInTurn() {
    for (BenchProcess replica : replicas) {
      rotation = urlsWithout(replica);
      // Lets a request that has just chosen this replica reach it.
      sleepUninterruptibly(Duration.ofSeconds(1));
      int status = replica.daemon.stop();
      if (status != 0 && status != 128 + 15) {
        tally.failure(replica.url() + " ended with status " + status + " after SIGTERM");
      }
      replica.daemon.start();
      awaitHealth(replica);
      rotation = urlsWithout(null);
      tally.say("restarted " + replica.url());
    }
  }

  /** Returns each replica's resident memory. Also shows its first errors, and empties its log. */
  String inspect() throws IOException {
    var memory = new ArrayList<String>();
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
      memory.add(Long.toString(resident));
    }
    return "resident " + String.join(" and ", memory) + " MiB";
  }

  private List<String> urlsWithout(BenchProcess absent) {
    return replicas.stream()
        .filter(replica -> !replica.equals(absent))
        .map(BenchProcess::url)
        .toList();
  }

  private static void awaitHealth(BenchProcess replica) {
    await()
        .atMost(Duration.ofMinutes(2))
        .ignoreExceptions()
        .until(() -> new Client(replica.url()).get("/health").status() == 200);
  }
}
