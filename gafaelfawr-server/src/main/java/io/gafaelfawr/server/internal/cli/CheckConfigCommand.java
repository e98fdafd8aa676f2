package io.gafaelfawr.server.internal.cli;

import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.server.internal.log.Logs;
import io.gafaelfawr.site.internal.Probes;
import io.gafaelfawr.site.internal.config.Settings;
import java.util.ArrayList;
import java.util.TreeMap;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Checks the settings, and opens no connection unless it is asked to. */
@Command(
    name = "check-config",
    description = "Check the configuration, and print the effective settings with secrets hidden.")
final class CheckConfigCommand extends SiteCommand {
  @Option(
      names = "--connect",
      description =
          "Try the stores, the login provider, the directory and the mail server, and print a line for each.")
  boolean connect;

  @Override
  void run() {
    Settings settings = settings();
    settings.findings().advice().forEach(advice -> cli().err.println("Advice: " + advice));
    if (connect) {
      tryServices(settings);
      return;
    }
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

  private void tryServices(Settings settings) {
    var failed = new ArrayList<String>();
    LogSink log = Logs.start(cli().err, "CRITICAL");
    try (log) {
      Probes.run(
          settings,
          probe -> {
            cli()
                .out
                .println(
                    (probe.passed() ? "ok      " : "FAILED  ")
                        + probe.subject()
                        + ": "
                        + probe.remark().replaceAll("[\\s\\p{Cc}]+", " "));
            if (!probe.passed()) {
              failed.add(probe.subject());
            }
          });
    }
    if (settings.reporting().alerts().isPresent() || settings.reporting().kafka().isPresent()) {
      cli().err.println("Alerts and metrics events were not tried, since that would send one.");
    }
    if (!failed.isEmpty()) {
      throw new CommandFailedException(
          "The configuration is valid, but these failed: " + String.join(", ", failed) + ".");
    }
    cli().err.println("The configuration is valid, and everything that was tried works.");
  }
}
