package io.gafaelfawr.server;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** A person's shell, with an empty home and no variable but its own. */
final class Terminal implements AutoCloseable {
  /** A command that may still be running. */
  record Job(Process process, Path log) {
    /** Waits until the command prints something, and returns the pattern's first group. */
    String prints(String pattern) throws IOException {
      Pattern wanted = Pattern.compile(pattern);
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> wanted.matcher(Files.readString(log)).find() || !process.isAlive());
      String output = Files.readString(log);
      assertThat(output).containsPattern(wanted);
      return wanted.matcher(output).results().findFirst().orElseThrow().group(1);
    }

    /** Waits until the command succeeds, and returns all that it printed. */
    String output() throws IOException, InterruptedException {
      boolean succeeded = process.waitFor(60, SECONDS) && process.exitValue() == 0;
      String output = Files.readString(log).strip();
      assertThat(succeeded).as(output).isTrue();
      return output;
    }
  }

  final Map<String, String> environment = new HashMap<>();
  private final Path home;
  private final List<Process> started = new ArrayList<>();

  Terminal(Path home) {
    this.home = home;
    environment.put("HOME", home.toString());
    environment.put("PATH", home + ":/usr/bin:/bin");
  }

  Job start(Object... command) throws IOException {
    Path log = Files.createTempFile(home, "output", ".log");
    var builder =
        new ProcessBuilder(Arrays.stream(command).map(String::valueOf).toList())
            .directory(home.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile());
    builder.environment().clear();
    builder.environment().putAll(environment);
    Process process = builder.start();
    started.add(process);
    process.getOutputStream().close();
    return new Job(process, log);
  }

  String run(Object... command) throws IOException, InterruptedException {
    return start(command).output();
  }

  @Override
  public void close() {
    for (Process process : started) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }
}
