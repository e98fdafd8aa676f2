package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkState;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Full load from wrk over 32 connections, and what it costs the server. */
final class BenchLoad {
  private static final String SCRIPT =
      """
      local prepared, turn = {}, 0
      init = function(args)
        for name, value in io.open(args[1]):read("*a"):gmatch("(%S+) ([^\\n]+)") do
          table.insert(prepared, wrk.format(nil, nil, {[name] = value, ["X-Original-Method"] = "GET",
            ["X-Original-URL"] = "https://site.example/app", ["X-Forwarded-For"] = "192.0.2.7",
            ["Connection"] = args[2] == "true" and "close" or nil}))
        end
      end
      request = function() turn = turn % #prepared + 1; return prepared[turn] end
      """
          + Wrk.REPORT;

  /**
   * What to ask of whom.
   *
   * @param credentials a file with a header's name, a space and its value on each line
   */
  record Target(
      String name,
      BenchProcess server,
      String path,
      Path credentials,
      boolean reconnects,
      boolean refused) {}

  /** One stretch of load. */
  record Slice(long requests, double seconds, double cpuMicros, double p99Millis) {}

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
    target.server().settle();
  }

  /**
   * Gives each target a second in turn, so that a drift in the machine's speed affects all alike.
   */
  List<Cost> alternate(int seconds, Target... targets) throws IOException {
    List<Cost> costs = Stream.of(targets).map(unused -> new Cost(new ArrayList<>())).toList();
    for (int second = 0; second < seconds; second++) {
      for (int turn = 0; turn < targets.length; turn++) {
        int index = second % 2 == 0 ? turn : targets.length - 1 - turn;
        costs.get(index).slices().add(run(targets[index], 1));
      }
    }
    return costs;
  }

  /** Loads a target. Afterwards its log holds the lines of this stretch alone. */
  Slice run(Target target, int seconds) throws IOException {
    BenchProcess server = target.server();
    server.emptyLog();
    Duration before = server.cpu();
    Wrk seen =
        Wrk.run(
            script,
            server.url() + target.path(),
            seconds,
            target.credentials(),
            target.reconnects());
    Duration cpu = server.cpu().minus(before);
    long requests = seen.requests();
    long wrong = target.refused() ? requests - seen.refused() : seen.refused();
    long broken = seen.broken();
    if (wrong + broken > 0) {
      allRight = false;
      System.out.printf(
          "FAULT in %s: %d wrong answers of %d, %d broken connections%n",
          target.name(), wrong, requests, broken);
    }
    return new Slice(requests, seen.seconds(), cpu.toNanos() / 1e3, seen.p99Millis());
  }
}
