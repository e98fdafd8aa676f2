package io.gafaelfawr.server.internal.setup;

import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The text of a proxy's whole configuration. What guards the application is not written here: it is
 * the text of {@code deploy/nginx} and of {@code proxy-config}.
 */
final class ProxyFile {
  private static final String RULE = "scope=read:all";
  private static final Pattern INCLUDE =
      Pattern.compile("(?m)^( *)include (gafaelfawr-[a-z-]+\\.conf);$");

  private ProxyFile() {}

  static String text(Plan plan) {
    return switch (plan.proxy()) {
      case CADDY -> caddy(plan);
      case NGINX -> nginx(plan);
      case TRAEFIK -> traefik(plan);
    };
  }

  private static String caddy(Plan plan) {
    Origin url = plan.url();
    String options = "\n\tauto_https off";
    String site = url.isLoopback() ? "\tbind " + url.listenHost() + "\n" : "";
    if (plan.tls() instanceof Tls.Own own) {
      site += "\ttls \"%s\" \"%s\"\n".formatted(own.certificate(), own.key());
    } else if (plan.tls() instanceof Tls.Automatic automatic) {
      options = automatic.email().isEmpty() ? "" : "\n\temail " + automatic.email();
    }
    return Templates.fill(
        "setup/Caddyfile",
        Map.of(
            "OPTIONS",
            options,
            "URL",
            url.equals(url.named()) ? url.toString() : url + ", " + url.named(),
            "SITE",
            site.isEmpty() ? "" : site + "\n",
            "GATEWAY",
            plan.gateway(),
            "PROTECT",
            Templates.indent(forwarding(plan, "caddy"), "\t\t\t"),
            "APP",
            plan.app().toString()));
  }

  private static String nginx(Plan plan) {
    Origin url = plan.url();
    String ending = url.port() + (url.secure() ? " ssl;\n" : ";\n");
    String listen =
        url.isLoopback()
            ? "listen " + url.listenHost() + ":" + ending
            : "listen " + ending + "listen [::]:" + ending;
    if (plan.tls() instanceof Tls.Own own) {
      listen +=
          "ssl_protocols TLSv1.2 TLSv1.3;\nssl_certificate \"%s\";\nssl_certificate_key \"%s\";\n"
              .formatted(own.certificate(), own.key());
    }
    return inline(
        Templates.fill(
            "setup/nginx.conf",
            Map.of(
                "GATEWAY", plan.gateway(),
                "DECIDER", plan.decider(),
                "LISTEN", Templates.indent(listen, " ".repeat(8)),
                "RULE", RULE,
                "APP", plan.app().toString())));
  }

  /** Replaces each include by its file, less the comment at its head on how to include it. */
  private static String inline(String text) {
    return INCLUDE
        .matcher(text)
        .replaceAll(
            include ->
                Matcher.quoteReplacement(
                    Templates.indent(
                        inline(
                            Templates.read("nginx/" + include.group(2))
                                .replaceFirst("\\A(#.*\\n)+", "")),
                        include.group(1))));
  }

  private static String traefik(Plan plan) {
    String entryPoint = "";
    String certificates = "";
    if (plan.tls() instanceof Tls.Own own) {
      entryPoint = "\n    http:\n      tls: {}";
      certificates =
          """

          tls:
            stores:
              default:
                defaultCertificate:
                  certFile: %s
                  keyFile: %s
          """
              .formatted(Quoting.yaml(own.certificate()), Quoting.yaml(own.key()));
    } else if (plan.tls() instanceof Tls.Automatic automatic) {
      entryPoint =
          "\n    http:\n      tls:\n        certResolver: acme\n        domains: [{main: %s}]"
              .formatted(Quoting.yaml(plan.url().host()));
      certificates =
          """

          certificatesResolvers:
            acme:
              acme:
                email: %s
                storage: %s
                tlsChallenge: {}
          """
              .formatted(
                  Quoting.yaml(automatic.email()),
                  Quoting.yaml(plan.folder().resolve("acme.json")));
    }
    String block = forwarding(plan, "traefik");
    return Templates.fill(
        "setup/traefik.yaml",
        Map.of(
            "LISTEN", Quoting.yaml(plan.url().listenHost() + ":" + plan.url().port()) + entryPoint,
            "FILE", Quoting.yaml(plan.proxyFile()),
            "CERTIFICATES", certificates,
            "MIDDLEWARES", block.substring(block.indexOf("  middlewares:")).stripTrailing(),
            "GATEWAY", plan.gateway(),
            "APP", plan.app().toString()));
  }

  private static String forwarding(Plan plan, String proxy) {
    return Templates.fill(
        "proxies/" + proxy + ".txt",
        Map.of(
            "GATEWAY",
            plan.decider(),
            "TARGET",
            "/ingress/forward?" + RULE + "&login_redirect=true"));
  }
}
