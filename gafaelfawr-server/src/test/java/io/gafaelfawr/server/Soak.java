package io.gafaelfawr.server;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import com.google.common.base.Stopwatch;
import com.google.common.base.Throwables;
import com.google.common.util.concurrent.RateLimiter;
import io.gafaelfawr.adapters.oidc.RsaSigner;
import io.gafaelfawr.server.SoakRequests.Failed;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;

/** Runs two replicas under steady mixed load, with a rolling restart halfway. */
public final class Soak {
  private static final int WORKERS = 8;
  private static final Duration MINUTE = Duration.ofMinutes(1);

  private interface Step {
    void run() throws Failed;
  }

  private final Duration length;
  private final int rate;
  private final Path launcher = BenchOptions.program("launcher", "gafaelfawr");
  private volatile boolean running = true;

  private Soak(List<String> arguments) {
    var options = new BenchOptions(arguments, Map.of("--minutes", "20", "--rate", "100"));
    length = Duration.ofSeconds(Math.round(60 * options.number("--minutes")));
    rate = options.count("--rate");
  }

  public static void main(String[] arguments) throws IOException {
    // Java's client would hide a broken connection by sending the request again. It must then also
    // drop an idle connection before the server does.
    System.setProperty("jdk.httpclient.redirects.retrylimit", "1");
    System.setProperty("jdk.httpclient.keepalive.timeout", "10");
    BenchMain.runAndExit(new Soak(List.of(arguments))::run);
  }

  private boolean run(Path folder) throws Exception {
    try (var site = new TestSite(folder, SoakTraffic.CONFIG)) {
      site.gitHub();
      site.set("OIDC_SERVER_KEY", RsaSigner.generateKey().reveal());
      String admin =
          site.shared().cli("create-token", "bot-admin", "--scope", "admin:token").out().strip();
      var tally = new SoakTally();
      var replicas = new SoakReplicas(site, launcher, tally);
      List<Thread> threads = startTraffic(new SoakRequests(site.url, admin, replicas, tally));
      try {
        watch(replicas, tally);
      } finally {
        running = false;
        for (Thread thread : threads) {
          thread.join();
        }
        System.out.println("Requests: " + tally.mix());
        System.out.println("In all: " + tally.totals());
      }
      return tally.isClean();
    }
  }

  private List<Thread> startTraffic(SoakRequests requests) throws Failed {
    SoakTally tally = requests.tally;
    var traffic = new SoakTraffic(requests);
    var groups = new SoakGroups(requests);
    var grants = List.of(new SoakGrants(requests, true), new SoakGrants(requests, false));
    var pace = RateLimiter.create(rate);
    var threads = new ArrayList<Thread>();
    for (int i = 0; i < WORKERS; i++) {
      threads.add(repeat(pace, traffic::step, tally));
    }
    threads.add(repeat(RateLimiter.create(50), traffic::tryJustRevoked, tally));
    threads.add(repeat(RateLimiter.create(1), groups::step, tally));
    for (SoakGrants client : grants) {
      threads.add(repeat(RateLimiter.create(rate / 50.0), client::step, tally));
    }
    return threads;
  }

  private Thread repeat(RateLimiter pace, Step action, SoakTally tally) {
    var thread =
        new Thread(
            () -> {
              while (running) {
                pace.acquire();
                try {
                  action.run();
                } catch (Failed counted) {
                  // The rest of this step depended on that answer.
                } catch (RuntimeException e) {
                  tally.failure(Throwables.getStackTraceAsString(e));
                }
              }
            });
    thread.start();
    return thread;
  }

  private void watch(SoakReplicas replicas, SoakTally tally) throws IOException {
    Stopwatch time = Stopwatch.createStarted();
    Duration half = length.dividedBy(2);
    boolean restarted = false;
    for (Duration mark = Duration.ZERO; mark.compareTo(length) < 0; ) {
      mark = Collections.min(List.of(mark.plus(MINUTE), length));
      if (!restarted && mark.compareTo(half) > 0) {
        sleepUninterruptibly(half.minus(time.elapsed()));
        replicas.restartInTurn();
        restarted = true;
      }
      sleepUninterruptibly(mark.minus(time.elapsed()));
      tally.say(tally.totals());
      replicas.inspect();
    }
  }
}
