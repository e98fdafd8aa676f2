package io.gafaelfawr.adapters.kubernetes;

import static io.gafaelfawr.adapters.kubernetes.TemplateAnnotations.NGINX;
import static java.util.stream.Collectors.joining;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** What Traefik 3.7 makes of an Ingress that was meant for ingress-nginx. */
final class Traefik {
  private static final ImmutableSet<String> READ =
      ImmutableSet.copyOf(
          Splitter.on(CharMatcher.whitespace())
              .omitEmptyStrings()
              .split(
                  """
                  affinity affinity-canary-behavior allowlist-source-range app-root auth-method
                  auth-realm auth-response-headers auth-secret auth-secret-type auth-signin
                  auth-tls-pass-certificate-to-upstream auth-tls-secret auth-tls-verify-client
                  auth-type auth-url backend-protocol canary canary-by-cookie canary-by-header
                  canary-by-header-pattern canary-by-header-value canary-weight canary-weight-total
                  client-body-buffer-size cors-allow-credentials cors-allow-headers
                  cors-allow-methods cors-allow-origin cors-expose-headers cors-max-age
                  custom-headers custom-http-errors default-backend enable-access-log enable-cors
                  enable-global-auth force-ssl-redirect from-to-www-redirect limit-burst-multiplier
                  limit-connections limit-rpm limit-rps permanent-redirect permanent-redirect-code
                  proxy-body-size proxy-buffer-size proxy-buffering proxy-buffers-number
                  proxy-connect-timeout proxy-http-version proxy-max-temp-file-size
                  proxy-next-upstream proxy-next-upstream-timeout proxy-next-upstream-tries
                  proxy-read-timeout proxy-request-buffering proxy-send-timeout proxy-ssl-name
                  proxy-ssl-secret proxy-ssl-server-name proxy-ssl-verify rewrite-target server-alias
                  service-upstream session-cookie-domain session-cookie-expires
                  session-cookie-max-age session-cookie-name session-cookie-path
                  session-cookie-samesite session-cookie-secure ssl-passthrough ssl-redirect
                  temporal-redirect temporal-redirect-code upstream-hash-by upstream-vhost use-regex
                  whitelist-source-range x-forwarded-prefix
                  """));

  private static final String PADDING = ".gafaelfawr.invalid";

  /** Allows for a wider path that is a regular expression, and so longer than what it matches. */
  private static final int SPARE_PADDING = 32;

  private Traefik() {}

  /** Returns those annotations of ingress-nginx that have no effect. */
  static List<String> ignored(Collection<String> annotations) {
    return annotations.stream()
        .filter(name -> name.startsWith(NGINX) && !READ.contains(name.substring(NGINX.length())))
        .toList();
  }

  /**
   * Makes an Ingress whose paths are all exact outrank every wider path.
   *
   * <p>Of the rules that match, Traefik takes the one with the longest text, and no annotation sets
   * a priority. But an alias is part of that text. This one names no real host and no user, and
   * holds the Ingress's name because Traefik lets only one Ingress have an alias.
   */
  static void raiseExactPaths(Ingress ingress) {
    List<Route> routes = Route.of(ingress, IngressController.TRAEFIK);
    if (routes.isEmpty() || !routes.stream().allMatch(route -> route.type().equals(Route.EXACT))) {
      return;
    }
    int longest = routes.stream().mapToInt(route -> route.path().length()).max().orElseThrow();
    Route any = routes.get(0);
    String padding =
        String.join(".", "0".repeat(longest + SPARE_PADDING), any.name(), any.namespace());
    ingress
        .getMetadata()
        .getAnnotations()
        .put(
            NGINX + "server-alias",
            Stream.concat(any.realAliases().stream(), Stream.of(padding + PADDING))
                .collect(joining(",")));
  }

  static boolean isPadding(String alias) {
    return alias.endsWith(PADDING);
  }

  /** Returns the length of the rule that Traefik writes for a route, which is its priority. */
  static int priority(Route route, boolean regexHost) {
    String path = route.path();
    String bare = path.replaceFirst("/$", "");
    String rule;
    if (route.type().equals(Route.EXACT)) {
      rule = call("Path", path);
    } else if (regexHost) {
      rule = call("PathRegexp", "(?i)^" + path);
    } else if (bare.isEmpty()) {
      rule = call("PathPrefix", path);
    } else {
      rule = either(List.of(call("Path", bare), call("PathPrefix", bare + "/")));
    }
    List<String> hosts =
        Stream.concat(Stream.of(route.host()), route.aliases().stream())
            .map(host -> call("Host", host))
            .toList();
    return (route.host().isEmpty() ? rule : either(hosts) + " && " + rule).length();
  }

  private static String call(String matcher, String text) {
    return matcher + "(\"" + text.replace("\\", "\\\\").replace("\"", "\\\"") + "\")";
  }

  private static String either(List<String> rules) {
    return rules.size() == 1 ? rules.get(0) : "(" + String.join(" || ", rules) + ")";
  }

  /** Returns the name under which Traefik files the routes of an Ingress. */
  static String routerName(Route route) {
    return CharMatcher.anyOf("/.-").collapseFrom(route.ingress(), '-');
  }
}
