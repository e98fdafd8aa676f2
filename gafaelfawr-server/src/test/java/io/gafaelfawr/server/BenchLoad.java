package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkState;
import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import com.google.common.base.Splitter;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Full load from wrk, and what it costs the servers. */
final class BenchLoad {
  private static final String SCRIPT =
      """
      local prepared, sent, marks, stat = {}, 0
      init = function(args)
        for name, value in io.open(args[1]):read("*a"):gmatch("(%S+) ([^\\n]+)") do
          table.insert(prepared, wrk.format(nil, nil, {[name] = value, ["X-Original-Method"] = "GET",
            ["X-Original-URL"] = "https://site.example/app", ["X-Forwarded-For"] = "192.0.2.7",
            ["Connection"] = args[2] == "true" and "close" or nil}))
        end
        if args[3] then
          marks, stat = io.open(args[3], "w"), "/proc/" .. args[4] .. "/stat"
          marks:setvbuf("line")
        end
      end
      local function line(path)
        local file = io.open(path)
        local text = file:read()
        file:close()
        return text
      end
      request = function()
        if marks and sent % 200 == 0 then
          local user, system = line(stat):match("%)" .. (" %S+"):rep(11) .. " (%d+) (%d+)")
          marks:write(sent, " ", line("/proc/uptime"):match("%S+"), " ", (user + system) / 100, "\\n")
        end
        sent = sent + 1
        return prepared[sent % #prepared + 1]
      end
      """
          + Wrk.REPORT;

  /**
   * What to ask of whom.
   *
   * @param servers the processes whose CPU time counts
   * @param credentials a file with a header's name, a space and its value on each line
   */
  record Target(
      String name,
      List<BenchProcess> servers,
      String url,
      Path credentials,
      boolean reconnects,
      boolean refused) {
    BenchProcess server() {
      return servers.get(0);
    }

    Duration cpu() {
      return servers.stream().map(BenchProcess::cpu).reduce(Duration.ZERO, Duration::plus);
    }
  }

  /** One stretch of load. */
  record Slice(
      long requests, double seconds, double cpuMicros, double p99Millis, double medianMillis) {}

  /** All the stretches of one target. */
  record Cost(List<Slice> slices) {
    double cpuMicros() {
      return slices.stream().mapToDouble(Slice::cpuMicros).sum() / requests();
    }

    double perSecond() {
      return requests() / slices.stream().mapToDouble(Slice::seconds).sum();
    }

    double p99Millis() {
      return BenchTable.median(slices.stream().mapToDouble(Slice::p99Millis));
    }

    double medianMillis() {
      return BenchTable.median(slices.stream().mapToDouble(Slice::medianMillis));
    }

    long requests() {
      return slices.stream().mapToLong(Slice::requests).sum();
    }
  }

  private final Path script;
  private boolean allRight = true;

  BenchLoad(Path folder) throws IOException {
    script = Files.writeString(folder.resolve("load.lua"), SCRIPT);
  }

  /** Returns whether every request so far had the expected answer. */
  boolean allRight() {
    return allRight;
  }

  /** Loads a target, and goes on if that has not used each of its credentials. */
  void warmUp(Target target, int seconds) throws IOException {
    int credentials = Files.readAllLines(target.credentials()).size();
    long requests = run(target, seconds).requests();
    for (int longer = 2; requests < credentials; longer *= 2) {
      checkState(longer <= 64, "%s is too slow to measure", target.name());
      requests = run(target, longer).requests();
    }
    target.servers().forEach(BenchProcess::settle);
  }

  /**
   * Gives each target a second in turn, so that a drift in the machine's speed affects all alike.
   */
  List<Cost> alternate(int seconds, List<Target> targets) throws IOException {
    return alternate(Wrk.CONNECTIONS, seconds, targets);
  }

  List<Cost> alternate(int connections, int seconds, List<Target> targets) throws IOException {
    List<Cost> costs = targets.stream().map(unused -> new Cost(new ArrayList<>())).toList();
    for (int second = 0; second < seconds; second++) {
      for (int turn = 0; turn < targets.size(); turn++) {
        int index = second % 2 == 0 ? turn : targets.size() - 1 - turn;
        costs.get(index).slices().add(run(connections, targets.get(index), 1));
      }
    }
    return costs;
  }

  /** Loads a target. Afterwards its log holds the lines of this stretch alone. */
  Slice run(Target target, int seconds) throws IOException {
    return run(Wrk.CONNECTIONS, target, seconds);
  }

  private Slice run(int connections, Target target, int seconds) throws IOException {
    for (BenchProcess server : target.servers()) {
      server.emptyLog();
    }
    Duration before = target.cpu();
    Wrk seen =
        Wrk.run(
            connections, script, target.url(), seconds, target.credentials(), target.reconnects());
    Duration cpu = target.cpu().minus(before);
    judge(target, seen);
    return new Slice(
        seen.requests(),
        seen.seconds(),
        cpu.toNanos() / 1e3,
        seen.p99Millis(),
        seen.medianMillis());
  }

  /** Loads a target without a pause, while wrk notes the time and the server's CPU time. */
  BenchCurve trace(Target target, int seconds) throws IOException {
    Path marks = script.resolveSibling("marks");
    long pid = target.server().daemon.handle().pid();
    judge(
        target,
        Wrk.run(
            script, target.url(), seconds, target.credentials(), target.reconnects(), marks, pid));
    target.server().emptyLog();
    return new BenchCurve(Files.readAllLines(marks));
  }

  /** Checks that a target passes its credential, refuses an altered one or none, and logs. */
  void verify(Target target) throws IOException {
    List<String> header =
        Splitter.on(' ').limit(2).splitToList(Files.readAllLines(target.credentials()).get(0));
    Client client = new Client("").with("X-Original-URL", "https://site.example/app");
    Reply pass = client.with(header.get(0), header.get(1)).get(target.url());
    checkState(
        pass.status() / 100 == 2 && "user0".equals(pass.header("X-Auth-Request-User")),
        "%s did not pass its credential: %s",
        target.name(),
        pass);
    // Every kind of credential has its signature or secret here.
    var altered = new StringBuilder(header.get(1));
    int place = altered.length() - 15;
    altered.setCharAt(place, altered.charAt(place) == 'A' ? 'B' : 'A');
    for (Client stranger : List.of(client, client.with(header.get(0), altered.toString()))) {
      Reply refusal = stranger.get(target.url());
      checkState(refusal.status() == 401, "%s did not refuse: %s", target.name(), refusal);
    }
    long requests = run(target, 1).requests();
    sleepUninterruptibly(Duration.ofMillis(300));
    for (BenchProcess server : target.servers()) {
      long lines = server.daemon.log().lines().count();
      checkState(
          lines >= requests * 0.95,
          "%s logged %s lines for %s requests",
          target.name(),
          lines,
          requests);
    }
  }

  private void judge(Target target, Wrk seen) {
    long requests = seen.requests();
    long wrong = target.refused() ? requests - seen.refused() : seen.refused();
    long broken = seen.broken();
    if (wrong + broken > 0) {
      allRight = false;
      System.out.printf(
          "FAULT in %s at %s: %d wrong answers of %d, %d broken connections%n",
          target.name(), target.url(), wrong, requests, broken);
    }
  }
}
