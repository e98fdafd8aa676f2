package io.gafaelfawr.server.internal.cli;

import static java.util.Objects.requireNonNull;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.server.internal.log.Logs;
import io.gafaelfawr.server.internal.setup.FirstGroup;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.site.internal.config.Outbound;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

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

  @Spec @Nullable CommandSpec command;

  final Settings settings() {
    Settings settings = Settings.load(configPath, dataDir, cli().environment);
    if (settings.callsOut()) {
      settings.findings().warnings().addAll(Outbound.install(cli().environment));
    }
    settings.findings().warnings().forEach(warning -> cli().err.println("Warning: " + warning));
    checkUsernames(settings.gate().usernames());
    return settings;
  }

  private void checkUsernames(UsernamePolicy policy) {
    CommandSpec spec = requireNonNull(command);
    for (ArgSpec argument : spec.args()) {
      Object value = argument.getValue();
      if (value instanceof Username name) {
        try {
          policy.parse(name.value());
        } catch (IllegalArgumentException e) {
          throw new ParameterException(
              spec.commandLine(),
              "Invalid value for " + argument.paramLabel() + ": " + e.getMessage(),
              e);
        }
      }
    }
  }

  final ParameterException misuse(String message) {
    return new ParameterException(requireNonNull(command).commandLine(), message);
  }

  /** Fails for scopes that the site does not know, before anything is opened. */
  static void checkScopes(Settings settings, Iterable<Scope> scopes) {
    checkScopes(settings.web().knownScopes().keySet(), scopes);
  }

  static void checkScopes(Set<Scope> known, Iterable<Scope> scopes) {
    Suggestions.unknownScopes(scopes, known)
        .ifPresent(
            complaint -> {
              throw new CommandFailedException(complaint);
            });
  }

  /** Returns the settings, or fails if opening the site would create it. */
  final Settings existingSettings() {
    Settings settings = settings();
    settings
        .storage()
        .emptyFolder()
        .ifPresent(
            folder -> {
              throw new CommandFailedException(
                  "There is no data in "
                      + folder
                      + ". Give the site's --config-path or --data-dir, or create a site with \"gafaelfawr init\".");
            });
    return settings;
  }

  /** Opens the site, and says so if that creates it: the folder may be the wrong one. */
  final WiredSite open(Settings settings, Optional<WebUrl> ownUrl, LogSink log) {
    Optional<Path> created = settings.storage().emptyFolder();
    var site = new WiredSite(settings, ownUrl, log::watchErrors);
    created.ifPresent(
        folder ->
            cli()
                .err
                .println(
                    "Created a new site in "
                        + folder
                        + ". If you meant an existing one, give its --config-path or --data-dir."));
    return site;
  }

  final void withExistingSite(Consumer<WiredSite> work) {
    withSite(existingSettings(), work);
  }

  /** Opens the site for some work. Warnings go to standard error, to keep the output clean. */
  final void withSite(Settings settings, Consumer<WiredSite> work) {
    LogSink log =
        Logs.start(cli().err, settings.logLevel().equals("INFO") ? "WARNING" : settings.logLevel());
    try (log;
        WiredSite site = open(settings, Optional.empty(), log)) {
      FirstGroup.create(site);
      work.accept(site);
    }
  }
}
