package io.gafaelfawr.server;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;
import static org.awaitility.Awaitility.await;

import com.google.common.base.Stopwatch;
import io.gafaelfawr.testing.Daemon;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.Stream;

/** A server under measurement: its CPU time, memory and log. */
final class BenchProcess implements AutoCloseable {
  final Daemon daemon;

  /** The time from the command until every port is open. */
  final Duration startup;

  private final int decisionPort;
  private final Path log;

  /**
   * Starts a server that makes its decisions on {@code decisionPort}, which may be {@code port}.
   */
  BenchProcess(
      int port, int decisionPort, Path log, Map<String, String> environment, Object... command) {
    this.decisionPort = decisionPort;
    this.log = log;
    Stopwatch time = Stopwatch.createStarted();
    daemon = new Daemon(port, log, environment, command);
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(25))
        .atMost(Duration.ofMinutes(1))
        .until(() -> Daemon.isListening(decisionPort));
    startup = time.elapsed();
  }

  /** Starts a server on processor 0. */
  static BenchProcess pinned(
      int port, Path log, Map<String, String> environment, Object... command) {
    return new BenchProcess(
        port,
        port,
        log,
        environment,
        Stream.concat(Stream.of("taskset", "-c", 0), Arrays.stream(command)).toArray());
  }

  String url() {
    return "http://127.0.0.1:" + daemon.port;
  }

  String decisionUrl() {
    return "http://127.0.0.1:" + decisionPort;
  }

  Duration cpu() {
    return daemon
        .handle()
        .info()
        .totalCpuDuration()
        .orElseThrow(() -> new IllegalStateException("The server has ended:\n" + daemon.log()));
  }

  /** Waits up to three seconds for the process to leave the processor, as when it is compiling. */
  void settle() {
    for (int i = 0; i < 30; i++) {
      Duration before = cpu();
      sleepUninterruptibly(Duration.ofMillis(100));
      if (cpu().minus(before).toMillis() <= 10) {
        return;
      }
    }
  }

  double residentMebibytes() throws IOException {
    return mebibytes("VmRSS:");
  }

  double peakMebibytes() throws IOException {
    return mebibytes("VmHWM:");
  }

  private double mebibytes(String field) throws IOException {
    return Files.readAllLines(Path.of("/proc/" + daemon.handle().pid() + "/status")).stream()
        .filter(line -> line.startsWith(field))
        .mapToDouble(line -> Long.parseLong(line.replaceAll("\\D", "")) / 1024.0)
        .findFirst()
        .orElseThrow();
  }

  /** Empties the log, which grows by many megabytes a second under full load. */
  void emptyLog() throws IOException {
    Files.write(log, new byte[0]);
  }

  @Override
  public void close() {
    daemon.close();
  }
}
