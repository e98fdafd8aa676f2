package io.gafaelfawr.server.internal.setup;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.user.Username;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Set;

/**
 * A new site. One that could not work is refused with an {@link IllegalArgumentException}.
 *
 * @param folder an absolute path
 * @param url where the proxy listens
 * @param port where Gafaelfawr listens, on 127.0.0.1
 * @param decisionPort where it answers the proxy's questions, if not on {@code port}
 */
public record Plan(
    Path folder,
    Origin url,
    Origin app,
    Proxy proxy,
    int port,
    Optional<Integer> decisionPort,
    Tls tls,
    Optional<Provider> provider,
    Username admin) {
  public Plan {
    checkArgument(folder.toString().matches("\\P{Cc}+"), "DIR cannot hold control characters");
    checkArgument(
        url.secure() || Set.of("127.0.0.1", "[::1]", "localhost").contains(url.host()),
        "--url must begin with https://, since over plain HTTP a login works only on 127.0.0.1, [::1] or localhost");
    checkArgument(
        !app.secure(),
        "--app must begin with http://; only the proxy should be able to reach the application");
    checkPort("--port", port, url, app);
    if (decisionPort.isPresent()) {
      checkPort("--decision-port", decisionPort.get(), url, app);
      checkArgument(decisionPort.get() != port, "--decision-port must differ from --port");
    }
    if (isHere(app, url)) {
      checkArgument(
          app.port() != url.port(),
          "The application and the proxy would both listen on port %s; change --url or --app",
          app.port());
      checkArgument(
          !(proxy == Proxy.CADDY && tls instanceof Tls.Automatic && app.port() == 80),
          "Caddy needs port 80 as well; move the application to another");
    }
    if (!url.secure()) {
      checkArgument(
          tls instanceof Tls.None, "A certificate needs a --url that begins with https://");
    } else if (!(tls instanceof Tls.Own)) {
      checkArgument(
          tls instanceof Tls.Automatic && getsOwnCertificate(proxy, url),
          "Give --tls-cert and --tls-key. Only Caddy and Traefik get a certificate by themselves, for a public name on port 443");
    }
    checkArgument(
        !admin.isBot(), "--admin must be a person, and names that begin with bot- are not");
  }

  /** Returns whether the proxy can get a certificate for this URL from a public authority. */
  public static boolean getsOwnCertificate(Proxy proxy, Origin url) {
    return proxy != Proxy.NGINX
        && url.secure()
        && url.port() == 443
        && !url.isAddress()
        && url.host().contains(".")
        && !url.host().matches(".*\\.(localhost|local|internal|home\\.arpa)");
  }

  private static void checkPort(String flag, int port, Origin url, Origin app) {
    checkArgument(port >= 1 && port <= 65_535, "%s must be between 1 and 65535", flag);
    checkArgument(
        url.port() != port,
        "The proxy and Gafaelfawr would both listen on port %s; choose another with %s",
        port,
        flag);
    checkArgument(
        !isHere(app, url) || app.port() != port,
        "The application and Gafaelfawr would both listen on port %s; choose another with %s",
        port,
        flag);
  }

  private static boolean isHere(Origin app, Origin url) {
    return app.isLoopback()
        || app.host().equals("0.0.0.0")
        || app.host().equals("[::]")
        || app.host().equals(url.host());
  }

  String gateway() {
    return "127.0.0.1:" + port;
  }

  /** Returns the address at which the proxy asks for decisions. */
  String decider() {
    return "127.0.0.1:" + decisionPort.orElse(port);
  }

  /** Returns the flags that make {@code run} listen where the proxy expects it. */
  String portFlags() {
    return "--port " + port + decisionPort.map(second -> " --decision-port " + second).orElse("");
  }

  Path settingsFile() {
    return folder.resolve("gafaelfawr.yaml");
  }

  Path proxyFile() {
    return folder.resolve(proxy.fileName);
  }

  Path unitFile() {
    return folder.resolve("gafaelfawr.service");
  }

  Path secretFile() {
    return folder.resolve("client-secret");
  }
}
