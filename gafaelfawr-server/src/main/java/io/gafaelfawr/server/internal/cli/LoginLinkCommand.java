package io.gafaelfawr.server.internal.cli;

import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Makes a one-time sign-in link. */
@Command(
    name = "login-link",
    description = "Print a link that signs a user in once, on a site with no login provider.")
final class LoginLinkCommand extends SiteCommand {
  @Parameters(
      paramLabel = "USERNAME",
      arity = "0..1",
      description = "Who to sign in (default admin).")
  Username username = Username.of("admin");

  @Option(
      names = "--scope",
      paramLabel = "SCOPE",
      split = ",",
      description = "A scope for the session. May be repeated.")
  List<Scope> scopes = new ArrayList<>();

  @Override
  void run() {
    Settings settings = settings();
    checkScopes(settings, scopes);
    withSite(
        settings,
        site -> {
          cli().out.println(site.signInLink(username, Scopes.copyOf(scopes)));
          PasskeyAddress.advice(site, site.baseUrl()).ifPresent(cli().err::println);
        });
  }
}
