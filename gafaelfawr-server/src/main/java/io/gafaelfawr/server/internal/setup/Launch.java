package io.gafaelfawr.server.internal.setup;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * How a new site is started.
 *
 * @param program the launcher, as an absolute path or a name to look up
 * @param user the account that owns the site's files
 */
public record Launch(String program, String user, Optional<String> javaHome) {
  String unit(Plan plan) {
    return Templates.fill(
        "setup/gafaelfawr.service",
        Map.of(
            "USER", user.replace("%", "%%"),
            "ENVIRONMENT",
                javaHome
                    .map(home -> "\nEnvironment=" + Quoting.systemd("JAVA_HOME=" + home))
                    .orElse(""),
            "PROGRAM", Quoting.systemd(program),
            "SETTINGS", Quoting.systemdArgument(plan.settingsFile()),
            "PORTS", plan.portFlags()));
  }

  /** Returns what to do once the files are written. */
  public String instructions(Plan plan) {
    var text = new StringBuilder();
    plan.provider()
        .ifPresent(
            provider ->
                text.append(
                    """
        At the provider, the redirect (callback) URL is %s/login
        The client secret is read from %s
        or, if it is set, from the variable %s_CLIENT_SECRET.

        """
                        .formatted(plan.url(), plan.secretFile(), provider.variablePrefix())));
    text.append(
        """
        Start Gafaelfawr and the proxy, each in a terminal of its own:
          %s run --config-path %s %s
          %s
        """
            .formatted(
                Quoting.shell(program),
                Quoting.shell(plan.settingsFile()),
                plan.portFlags(),
                proxyCommand(plan)));
    if (plan.url().port() < 1024) {
      text.append(
          "To listen on port %s, the proxy needs root or CAP_NET_BIND_SERVICE.\n"
              .formatted(plan.url().port()));
    }
    if (plan.tls() instanceof Tls.Automatic) {
      text.append(
          "It gets its own certificate, for which %s must lead to this machine from the internet.\n"
              .formatted(plan.url().host()));
    }
    return text.append(
            plan.provider().isPresent()
                ? "\nThen open %s and log in as %s.\n".formatted(plan.url(), plan.admin())
                : firstSignIn(plan.url()))
        .append("Let nothing but the proxy reach the application at %s\n".formatted(plan.app()))
        .append(
            "\nTo have systemd run Gafaelfawr instead:\n  sudo systemctl enable --now %s\n"
                .formatted(Quoting.shell(plan.unitFile())))
        .toString();
  }

  private static String firstSignIn(Origin url) {
    return url.isAddress()
        ? """

          Then open the sign-in link that Gafaelfawr prints, and go to %s
          Browsers refuse passkeys at an IP address, so each sign-in there needs a new link.
          To have passkeys, give --url a host name, such as localhost.
          """
            .formatted(url)
        : "\nThen open the sign-in link that Gafaelfawr prints, add a passkey, and go to %s\n"
            .formatted(url);
  }

  private static String proxyCommand(Plan plan) {
    Path file = plan.proxyFile();
    return switch (plan.proxy()) {
      case CADDY -> "caddy run --config " + Quoting.shell(file);
      case NGINX -> "nginx -p " + Quoting.shell(plan.folder()) + " -c nginx.conf -e stderr";
      // Traefik expands variables in this path, and if it then finds no file it runs without one.
      case TRAEFIK ->
          "cd " + Quoting.shell(plan.folder()) + " && traefik --configFile=traefik.yaml";
    };
  }
}
