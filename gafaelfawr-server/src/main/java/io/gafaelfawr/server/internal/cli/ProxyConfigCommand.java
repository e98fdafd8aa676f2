package io.gafaelfawr.server.internal.cli;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.io.Resources;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.internal.QueryString;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.UsernamePolicy;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Prints a proxy's configuration for one rule. */
@Command(
    name = "proxy-config",
    description = "Print a block that makes a proxy enforce a rule.",
    footer = "%nWith --config-path, the rule is checked against the site's scopes and usernames.",
    sortOptions = false)
final class ProxyConfigCommand extends SiteCommand {
  enum Kind {
    NGINX,
    CADDY,
    TRAEFIK,
    ENVOY
  }

  @Parameters(paramLabel = "PROXY", description = "nginx, caddy, traefik or envoy.")
  Kind kind = Kind.NGINX;

  @Option(
      names = "--scope",
      paramLabel = "SCOPE",
      split = ",",
      description = "A required scope. May be repeated.")
  List<Scope> scopes = new ArrayList<>();

  @Option(
      names = "--satisfy",
      paramLabel = "all|any",
      description = "How many of the scopes are needed (default all).")
  Optional<String> satisfy = Optional.empty();

  @Option(
      names = "--service",
      paramLabel = "NAME",
      description = "The service, for rate limits and metrics.")
  Optional<String> service = Optional.empty();

  @Option(names = "--notebook", description = "Delegate a notebook token.")
  boolean notebook;

  @Option(
      names = "--delegate-to",
      paramLabel = "NAME",
      description = "Delegate an internal token to this service.")
  Optional<String> delegateTo = Optional.empty();

  @Option(
      names = "--delegate-scope",
      paramLabel = "SCOPE",
      split = ",",
      description = "A scope for that token.")
  List<Scope> delegateScopes = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      description = "Any other parameter of a rule, such as login_redirect=false.")
  List<String> more = new ArrayList<>();

  @Option(names = "--anonymous", description = "Admit everyone, and only remove our credentials.")
  boolean anonymous;

  @Option(
      names = "--gateway",
      paramLabel = "HOST:PORT",
      description = "Where the proxy reaches Gafaelfawr (default 127.0.0.1:8080).")
  String gateway = "127.0.0.1:8080";

  @Option(
      names = "--decision-port",
      paramLabel = "PORT",
      description = "Ask at this port of that host, if \"run\" has the same flag.")
  Optional<Integer> decisionPort = Optional.empty();

  @Override
  void run() throws IOException {
    checkArgument(
        gateway.matches("([\\w.-]+|\\[[0-9a-fA-F:]+]):[0-9]{1,5}"),
        "--gateway looks like host:port");
    checkArgument(
        decisionPort.stream().allMatch(port -> port >= 1 && port <= 65_535),
        "--decision-port must be between 1 and 65535");
    String rule = rule();
    checkArgument(!anonymous || rule.isEmpty(), "--anonymous excludes every other part of a rule");
    // The query is never empty, since Caddy would then put the client's own in its place.
    String query =
        kind == Kind.NGINX
            ? (rule.isEmpty() ? "satisfy=all" : rule)
            : rule.contains("login_redirect=")
                ? rule
                : (rule.isEmpty() ? "" : rule + "&") + "login_redirect=true";
    String target =
        switch (kind) {
          case NGINX -> anonymous ? "anonymous" : query;
          case CADDY, TRAEFIK ->
              anonymous ? "/ingress/forward/anonymous?satisfy=all" : "/ingress/forward?" + query;
          case ENVOY ->
              "/ingress/envoy/"
                  + (anonymous
                      ? "anonymous"
                      : Base64.getUrlEncoder()
                          .withoutPadding()
                          .encodeToString(query.getBytes(UTF_8)));
        };
    cli()
        .out
        .print(
            Resources.toString(
                    Resources.getResource(
                        "io/gafaelfawr/server/proxies/" + Text.lower(kind) + ".txt"),
                    UTF_8)
                .replace("@GATEWAY@", asked())
                .replace(
                    "@UPSTREAM@", decisionPort.isEmpty() ? "gafaelfawr" : "gafaelfawr-decisions")
                .replace("@TARGET@", target));
  }

  private String asked() {
    return decisionPort
        .map(port -> gateway.substring(0, gateway.lastIndexOf(':') + 1) + port)
        .orElse(gateway);
  }

  /** A server ignores a parameter that it does not know, so here a misspelt one is an error. */
  private String rule() {
    var query =
        new QueryString()
            .addAll("scope", scopes)
            .addIfPresent("satisfy", satisfy)
            .addIfPresent("service", service)
            .addIf(notebook, "notebook", true)
            .addIfPresent("delegate_to", delegateTo)
            .addAll("delegate_scope", delegateScopes);
    for (String parameter : more) {
      checkArgument(parameter.matches("(?s)[a-z_]+=.*"), "--set takes name=value");
      query.add(
          parameter.substring(0, parameter.indexOf('=')),
          parameter.substring(parameter.indexOf('=') + 1));
    }
    // The variable alone is not followed: where a proxy is set up, the site's secrets may be
    // absent.
    if (configPath.isPresent()) {
      Settings settings = settings();
      checkScopes(
          settings, Guard.parseRule(query.toString(), settings.gate().usernames()).scopes());
      checkScopes(settings, delegateScopes);
      return query.toString();
    }
    Guard.parseRule(query.toString(), UsernamePolicy.POSIX);
    if (more.stream().anyMatch(parameter -> parameter.matches("username=.*[._].*"))) {
      cli().err.println("Warning: the site refuses this rule unless it has usernames: posix");
    }
    return query.toString();
  }
}
