package io.gafaelfawr.server.internal.cli;

import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.login.LoginService;
import io.gafaelfawr.server.internal.setup.Quoting;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import java.nio.file.Path;
import java.util.Optional;

/** What a standalone server tells the person who started it. */
final class Welcome {
  private Welcome() {}

  static String text(WiredSite site, Optional<Path> configFile) {
    Path dataDir = site.settings().storage().dataDir().orElseThrow();
    String command = Quoting.shell(System.getProperty("gafaelfawr.command", "gafaelfawr"));
    String where =
        configFile
                .map(
                    file ->
                        "--config-path " + Quoting.shell(file.toAbsolutePath().toString()) + " ")
                .orElse("")
            + "--data-dir "
            + Quoting.shell(dataDir.toString());
    var text =
        new StringBuilder(
            "\nGafaelfawr %s is running at %s\nIts data is in %s\n"
                .formatted(GafaelfawrPlugin.version(), site.baseUrl(), dataDir));
    if (site.settings().identity().provider().isEmpty()) {
      site.gate().admins().list(Caller.internal()).stream()
          .findFirst()
          .ifPresent(
              admin ->
                  text.append(
                      "\nSign in as %s (this link works once, for %s minutes):\n  %s\nFor another link:\n  %s login-link %s %s\n"
                          .formatted(
                              admin,
                              LoginService.LINK_LIFETIME.toMinutes(),
                              site.signInLink(admin, Scopes.of()),
                              command,
                              admin,
                              where)));
    }
    Scope scope =
        site.settings().web().knownScopes().keySet().stream()
            .filter(known -> !known.value().startsWith("admin:"))
            .findFirst()
            .orElseThrow();
    return text.append(
            """

        Then try, in another terminal:
          TOKEN=$(%s create-token bot-demo --scope %s %s)
          curl -H "Authorization: Bearer $TOKEN" %s

        """
                .formatted(command, scope, where, site.baseUrl().resolve("/auth/api/v1/user-info")))
        .toString();
  }
}
