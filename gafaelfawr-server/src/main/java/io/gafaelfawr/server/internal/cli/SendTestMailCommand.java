package io.gafaelfawr.server.internal.cli;

import io.gafaelfawr.site.internal.config.Settings;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

/** Sends a message past the outbox, so that a failure is seen at once. */
@Command(name = "send-test-mail", description = "Send one message through the site's mail server.")
final class SendTestMailCommand extends SiteCommand {
  @Parameters(paramLabel = "ADDRESS", description = "Where to send it.")
  String address = "";

  @Override
  void run() {
    Settings settings = settings();
    if (settings.mail().isEmpty()) {
      throw new CommandFailedException(
          "This site sends no mail. Set mail.url and mail.from in its configuration.");
    }
    withSite(settings, site -> site.gate().mail().orElseThrow().sendTest(address));
    cli().out.println("The mail server has accepted a message for " + address + ".");
  }
}
