package io.gafaelfawr.server.internal.cli;

import io.gafaelfawr.server.internal.config.Settings;
import java.util.TreeMap;
import picocli.CommandLine.Command;

/** Checks the settings, and opens no connection. */
@Command(
    name = "check-config",
    description = "Check the configuration, and print the effective settings with secrets hidden.")
final class CheckConfigCommand extends SiteCommand {
  @Override
  void run() {
    Settings settings = settings();
    new TreeMap<>(settings.findings().values())
        .forEach((place, value) -> cli().out.println(place + ": " + value.replace("\n", "\\n")));
    cli()
        .err
        .println(
            "The configuration is valid."
                + settings
                    .storage()
                    .dataDir()
                    .map(folder -> " The site is standalone, with its data in " + folder + ".")
                    .orElse(""));
  }
}
