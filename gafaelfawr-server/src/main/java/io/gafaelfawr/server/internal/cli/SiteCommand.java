package io.gafaelfawr.server.internal.cli;

import io.gafaelfawr.server.internal.config.Settings;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.server.internal.log.Logs;
import io.gafaelfawr.server.internal.site.Site;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import picocli.CommandLine.Option;

/** A command that reads the site's settings. */
abstract class SiteCommand extends BaseCommand {
  @Option(
      names = "--config-path",
      paramLabel = "FILE",
      description = "The configuration file (or GAFAELFAWR_CONFIG_PATH).")
  Optional<Path> configPath = Optional.empty();

  @Option(
      names = "--data-dir",
      paramLabel = "DIR",
      description = "A standalone site's data (or GAFAELFAWR_DATA_DIR; default ./gafaelfawr-data).")
  Optional<Path> dataDir = Optional.empty();

  /** Accepted so that the reference's command lines keep working. */
  @Option(names = "--alembic-config-path", hidden = true)
  String alembicConfigPath = "";

  final Settings settings() {
    Settings settings = Settings.load(configPath, dataDir, cli().environment);
    settings.findings().warnings().forEach(warning -> cli().err.println("Warning: " + warning));
    return settings;
  }

  final void withSite(Consumer<Site> work) {
    withSite(settings(), work);
  }

  /** Opens the site for some work. Warnings go to standard error, to keep the output clean. */
  final void withSite(Settings settings, Consumer<Site> work) {
    LogSink log =
        Logs.start(cli().err, settings.logLevel().equals("INFO") ? "WARNING" : settings.logLevel());
    try (log;
        Site site = new Site(settings, Optional.empty(), log)) {
      work.accept(site);
    }
  }
}
