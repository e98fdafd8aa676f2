package io.gafaelfawr.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;

/** A child process that listens on a port. */
public final class Daemon implements AutoCloseable {
  public final int port;
  private final ProcessBuilder command;
  private final Path log;
  private Process process;

  public Daemon(int port, Path log, Map<String, String> environment, Object... command) {
    this.port = port;
    this.log = log;
    this.command =
        builder(environment, command)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()));
    start();
  }

  /** Returns a loopback port that is free, from below the range of outgoing connections. */
  public static int freePort() {
    while (true) {
      try (var probe =
          new ServerSocket(
              ThreadLocalRandom.current().nextInt(12_000, 32_000),
              1,
              InetAddress.getLoopbackAddress())) {
        return probe.getLocalPort();
      } catch (IOException taken) {
        Thread.onSpinWait();
      }
    }
  }

  public static boolean isListening(int port) {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }

  /** Runs a program to its end and returns its output, or throws if it fails. */
  public static String run(Map<String, String> environment, Object... command) {
    try {
      Process process = builder(environment, command).start();
      process.getOutputStream().close();
      String output = new String(process.getInputStream().readAllBytes(), UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IllegalStateException(command[0] + " failed:\n" + output);
      }
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static String run(Object... command) {
    return run(Map.of(), command);
  }

  private static ProcessBuilder builder(Map<String, String> environment, Object... command) {
    var builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .redirectErrorStream(true);
    builder.environment().putAll(environment);
    return builder;
  }

  /** Starts the process, again if it was stopped, and waits until it listens. */
  public void start() {
    try {
      process = command.start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    await()
        .atMost(Duration.ofMinutes(4))
        .pollInterval(Duration.ofMillis(25))
        .until(() -> isListening(port) || !process.isAlive());
    if (!process.isAlive()) {
      throw new IllegalStateException(command.command() + " did not start:\n" + log());
    }
  }

  public ProcessHandle handle() {
    return process.toHandle();
  }

  public String log() {
    try {
      return new String(Files.readAllBytes(log), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Ends the process as {@code kill -9} does. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  /** Sends SIGTERM, and returns the exit status. */
  public int stop() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroy();
    process.onExit().completeOnTimeout(process, 20, SECONDS).join();
    kill();
    children.forEach(ProcessHandle::destroyForcibly);
    return process.exitValue();
  }

  @Override
  public void close() {
    stop();
  }
}
