package io.gafaelfawr.server.internal.cli;

import static java.util.Objects.requireNonNull;

import io.gafaelfawr.site.internal.config.Settings;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** The commands that act on all of a site's data. */
final class DataCommands {
  private DataCommands() {}

  @Command(
      name = "backup",
      description = "Copy a standalone site's data to a new file, even while it runs.")
  static final class Backup extends SiteCommand {
    @Parameters(paramLabel = "FILE")
    @Nullable Path file;

    @Override
    void run() {
      Settings settings = existingSettings();
      if (settings.storage().dataDir().isEmpty()) {
        throw new CommandFailedException(
            "backup is for standalone sites. Back up PostgreSQL and Redis with their own tools.");
      }
      withSite(settings, site -> site.storage().backUp(requireNonNull(file)));
      cli().err.println("Wrote " + file + ". It holds the site's secrets.");
    }
  }

  @Command(
      name = "delete-all-data",
      description =
          "Delete all tokens, history, accounts, clients and administrators. Allocated IDs stay.")
  static final class DeleteAll extends SiteCommand {
    @Override
    void run() {
      withExistingSite(
          site -> {
            site.storage().deleteAll();
            site.initialize();
          });
      cli().err.println("All data is deleted, and the site is initialized again.");
    }
  }
}
