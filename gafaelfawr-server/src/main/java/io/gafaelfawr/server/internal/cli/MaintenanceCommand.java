package io.gafaelfawr.server.internal.cli;

import io.gafaelfawr.Gafaelfawr;
import picocli.CommandLine.Command;

/** The periodic clean-up. */
@Command(
    name = "maintenance",
    description = "Move expired tokens to the history, and drop history older than 365 days.")
final class MaintenanceCommand extends SiteCommand {
  @Override
  void run() {
    withSite(
        site -> {
          Gafaelfawr.Maintenance done = site.gate().maintain();
          cli()
              .out
              .println(
                  "Expired "
                      + done.expiredTokens()
                      + " tokens and dropped "
                      + done.trimmedHistory()
                      + " history entries.");
        });
  }
}
