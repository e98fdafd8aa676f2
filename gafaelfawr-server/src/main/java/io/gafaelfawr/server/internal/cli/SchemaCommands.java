package io.gafaelfawr.server.internal.cli;

import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.site.internal.config.Settings;
import java.nio.file.Path;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands that create and check the database. */
final class SchemaCommands {
  private SchemaCommands() {}

  @Command(
      name = "init",
      description = "Create what is missing: tables, first administrators, ID counters.")
  static final class Init extends SiteCommand {
    @Override
    void run() {
      initialize(this, "The site is initialized.");
    }
  }

  @Command(
      name = "update-schema",
      description = "Bring the database up to date, creating it if it is empty.")
  static final class Update extends SiteCommand {
    @Override
    void run() {
      initialize(this, "The schema is up to date.");
    }
  }

  @Command(name = "validate-schema", description = "Fail unless this release can use the database.")
  static final class Validate extends SiteCommand {
    @Override
    void run() {
      existingSettings().storage().builder().validateSchema();
      cli().err.println("The schema is usable.");
    }
  }

  @Command(
      name = "generate-schema",
      description = "Print the SQL that creates the PostgreSQL schema.")
  static final class Generate extends SiteCommand {
    @Option(names = "--output", paramLabel = "FILE", description = "Write to a file.")
    Optional<Path> output = Optional.empty();

    @Override
    void run() {
      print(output, Storage.postgresSchema());
    }
  }

  private static void initialize(SiteCommand command, String done) {
    Settings settings = command.settings();
    settings.storage().builder().createSchema(true);
    command.withSite(settings, WiredSite::initialize);
    command.cli().err.println(done);
  }
}
