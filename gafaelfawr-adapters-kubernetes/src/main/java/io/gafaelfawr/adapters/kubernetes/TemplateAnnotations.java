package io.gafaelfawr.adapters.kubernetes;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import io.gafaelfawr.access.AllowedHosts;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Refuses the annotations of a template with which more would pass than the resource asks. */
record TemplateAnnotations(Map<String, String> annotations) {
  static final String NGINX = "nginx.ingress.kubernetes.io/";
  static final String CLASS = "nginx";
  static final String CLASS_ANNOTATION = "kubernetes.io/ingress.class";

  private static final ImmutableSet<String> OFF = ImmutableSet.of("", "false", "f", "0");
  private static final ImmutableList<String> SNIPPETS =
      ImmutableList.of("configuration-snippet", "server-snippet", "auth-snippet", "stream-snippet");

  /** Restrictions that Traefik 3.7 passes over, serving the Ingress without them. */
  private static final ImmutableList<String> NOT_ENFORCED =
      ImmutableList.of(
          "denylist-source-range",
          "auth-tls-match-cn",
          "enable-modsecurity",
          "enable-owasp-core-rules",
          "modsecurity-snippet",
          "global-rate-limit");

  /** Quoted strings, escaped characters and comments, in which a brace means nothing. */
  private static final Pattern INERT =
      Pattern.compile(
          "\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'|\\\\.|(?<![^\\s;{}])#[^\\n]*+",
          Pattern.DOTALL);

  private static final Pattern LIFTS_GUARD =
      Pattern.compile("(?:^|[;{}])\\s*+(?:satisfy\\s(?!\\s*+all\\b)|auth_request\\s)");

  /** Throws {@link IllegalArgumentException} with the first annotation that cannot be kept. */
  void check(IngressConfig config, IngressController controller, AllowedHosts hosts) {
    checkArgument(
        annotations.getOrDefault(CLASS_ANNOTATION, CLASS).equals(CLASS),
        "The annotation kubernetes.io/ingress.class must be nginx, since another controller would not ask Gafaelfawr");
    if (controller == IngressController.TRAEFIK) {
      checkForTraefik(config);
    }
    if (!config.isAnonymous()) {
      checkGuardHolds(config);
      refuseIf(
          config.allowsCookies() && !aliases().stream().allMatch(hosts::allows),
          "server-alias",
          "the site's cookie is not for that host. Set allowCookies to false");
    }
  }

  private void checkGuardHolds(IngressConfig config) {
    refuseIf(
        isOn("satisfy") && !value("satisfy").equals("all"),
        "satisfy",
        "it admits a request that Gafaelfawr refused");
    refuseIf(
        isOn("ssl-passthrough"),
        "ssl-passthrough",
        "the controller would not see requests, or ask about them");
    refuseIf(
        isOn("canary"),
        "canary",
        "a canary is guarded by the rule of its main Ingress, not its own. Use a plain Ingress");
    refuseIf(
        isOn("custom-http-errors") && !value("default-backend").isEmpty(),
        "custom-http-errors",
        "the controller would send a refused request, with the client's own identity headers, to default-backend");
    for (String name : ImmutableList.of("auth-snippet", "auth-proxy-set-headers")) {
      refuseIf(isOn(name), name, "it changes what Gafaelfawr is asked");
    }
    String key = value("auth-cache-key");
    refuseIf(
        !key.isEmpty()
            && config.cacheDuration().isEmpty()
            && !config.cacheKey().stream().allMatch(key::contains),
        "auth-cache-key",
        "one request's pass could be reused for another. Set config.authCacheDuration");
    for (String name : SNIPPETS) {
      refuseIf(
          LIFTS_GUARD.matcher(code(name)).find(),
          name,
          "satisfy and auth_request can lift the guard");
    }
  }

  private void checkForTraefik(IngressConfig config) {
    for (String name : SNIPPETS) {
      refuseIf(
          annotations.containsKey(NGINX + name),
          name,
          "Traefik drops an Ingress whose snippet it does not take");
    }
    for (String name : NOT_ENFORCED) {
      refuseIf(isOn(name), name, "Traefik does not enforce it");
    }
    refuseIf(
        isOn("auth-type"),
        "auth-type",
        "Traefik asks for no password if it cannot read the Secret");
    refuseIf(
        isOn("from-to-www-redirect"),
        "from-to-www-redirect",
        "Traefik adds a route for it that has no guard");
    refuseIf(
        isOn("upstream-vhost") && (config.isForUserDomain() || config.redirectsToLogin()),
        "upstream-vhost",
        "Traefik would hide the client's host, which userDomain and loginRedirect need");
  }

  /**
   * Returns the template's own snippet, unless it could swallow our lines or leave the location.
   */
  String completeSnippet() {
    String snippet = annotations.getOrDefault(NGINX + "configuration-snippet", "");
    String code = code("configuration-snippet");
    int depth = 0;
    for (int i = 0; i < code.length() && depth >= 0; i++) {
      depth += code.charAt(i) == '{' ? 1 : code.charAt(i) == '}' ? -1 : 0;
    }
    checkArgument(
        depth == 0 && code.matches("([^\"'\\\\]*[;}])?"),
        "The template's configuration-snippet has an unclosed quote, block or directive");
    return snippet.isEmpty() || snippet.endsWith("\n") ? snippet : snippet + "\n";
  }

  List<String> aliases() {
    return Splitter.on(',').trimResults().omitEmptyStrings().splitToList(value("server-alias"));
  }

  /** Reads a switch as the controller does. */
  boolean isTrue(String name, IngressController controller) {
    return annotations
        .getOrDefault(NGINX + name, "")
        .matches(controller == IngressController.TRAEFIK ? "(?i)true" : "1|t|T|true|True|TRUE");
  }

  private String code(String name) {
    return INERT.matcher(annotations.getOrDefault(NGINX + name, "")).replaceAll("").strip();
  }

  private String value(String name) {
    return annotations.getOrDefault(NGINX + name, "").strip().toLowerCase(Locale.ROOT);
  }

  private boolean isOn(String name) {
    return !OFF.contains(value(name));
  }

  private static void refuseIf(boolean refused, String name, String reason) {
    checkArgument(!refused, "The annotation %s%s is refused: %s", NGINX, name, reason);
  }
}
