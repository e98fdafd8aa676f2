package io.gafaelfawr.server;

import io.gafaelfawr.server.internal.cli.Cli;
import java.io.FileDescriptor;
import java.io.FileOutputStream;

/** Runs one command. */
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.exit(
        new Cli(
                System.getenv(),
                new FileOutputStream(FileDescriptor.out),
                new FileOutputStream(FileDescriptor.err))
            .run(arguments));
  }
}
