package io.gafaelfawr.server.internal.cli;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.login.LoginService;
import io.gafaelfawr.server.internal.setup.Quoting;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** What a standalone server tells the person who started it. */
final class Welcome {
  private Welcome() {}

  static String text(WiredSite site, WebUrl ownUrl, Optional<Path> configFile) {
    // This server answers to localhost too, but a proxy before it may not.
    boolean direct = site.baseUrl().resolve("/").equals(ownUrl.resolve("/"));
    UnaryOperator<WebUrl> shown = url -> direct ? PasskeyAddress.of(site, url) : url;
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
                .formatted(GafaelfawrPlugin.version(), shown.apply(site.baseUrl()), dataDir));
    if (site.settings().identity().provider().isEmpty()) {
      site.gate().admins().list(Caller.internal()).stream()
          .findFirst()
          .ifPresent(
              admin ->
                  text.append(
                      "\nSign in as %s (this link works once, for %s minutes):\n  %s\n%s\nFor another link:\n  %s login-link %s %s\n"
                          .formatted(
                              admin,
                              LoginService.LINK_LIFETIME.toMinutes(),
                              shown.apply(site.signInLink(admin, Scopes.of())),
                              PasskeyAddress.advice(site, shown.apply(site.baseUrl()))
                                  .orElse(
                                      "Add a passkey there, and you can sign in from then on with no link."),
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
