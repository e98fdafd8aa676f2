package io.gafaelfawr.server.internal.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;

/** A command, with the process's streams and environment. */
abstract class BaseCommand implements Callable<Integer> {
  @CommandLine.ParentCommand private @Nullable Cli cli;

  final Cli cli() {
    return requireNonNull(cli);
  }

  /** Does the work, and throws to fail. */
  abstract void run() throws IOException, InterruptedException;

  @Override
  public final Integer call() throws IOException, InterruptedException {
    run();
    return 0;
  }

  /** Writes text to a file, or to standard output if none is given. */
  final void print(Optional<Path> file, String text) {
    try {
      if (file.isPresent()) {
        Files.writeString(file.get(), text);
      } else {
        cli().out.print(text);
      }
    } catch (IOException e) {
      throw new CommandFailedException(
          "Cannot write " + file.orElseThrow() + " (" + e.getClass().getSimpleName() + ")");
    }
  }
}
