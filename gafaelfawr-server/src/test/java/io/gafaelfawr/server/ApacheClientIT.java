package io.gafaelfawr.server;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.testing.Certificates;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Stub;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Apache's mod_auth_openidc logs a user in through us, over TLS and with PKCE. */
class ApacheClientIT {
  private static final String CONFIG =
      """
      ServerName localhost
      Listen 127.0.0.1:%1$d
      PidFile %2$s/apache.pid
      DefaultRuntimeDir %2$s
      ErrorLog %2$s/apache.log
      User www-data
      Group www-data
      <VirtualHost *:%1$d>
        SSLEngine on
        SSLCertificateFile %3$s
        SSLCertificateKeyFile %4$s
        OIDCCABundlePath %3$s
        OIDCProviderMetadataURL https://localhost:%1$d/.well-known/openid-configuration
        OIDCRedirectURI https://localhost:%1$d/wiki/callback
        OIDCClientID wiki
        OIDCClientSecret wiki+secret
        OIDCScope "openid email groups"
        OIDCPKCEMethod S256
        OIDCCryptoPassphrase passphrase
        ProxyPass /wiki/ %5$s/
        ProxyPass / %6$s/ disablereuse=on retry=0
        <Location /wiki/>
          AuthType openid-connect
          Require claim groups:lab-science
        </Location>
      </VirtualHost>
      """;

  @Test
  void logsInBeforeAndAfterAKeyRotation(@TempDir Path folder) throws Exception {
    int port = Daemon.freePort();
    String base = "https://localhost:" + port;
    Certificates tls = Certificates.make(folder, "dns:localhost");
    Daemon.run("chmod", "-R", "a+rX", folder);
    try (var site =
        new TestSite(folder, TestSite.GITHUB_SITE + "oidcServer: {enabled: true, keyId: first}")) {
      Stub wiki =
          site.own(
              new Stub(
                  request ->
                      Stub.Answer.ok(
                          request.headers().getFirst("OIDC_CLAIM_sub")
                              + " "
                              + request.headers().getFirst("OIDC_CLAIM_email"))));
      String firstKey = site.cli("generate-key").out();
      site.gitHub();
      site.set("BASE_URL", base)
          .set("OIDC_SERVER_KEY", firstKey)
          .set(
              "OIDC_SERVER_CLIENTS",
              "[{\"id\":\"wiki\",\"secret\":\"wiki+secret\",\"return_uri\":\""
                  + base
                  + "/wiki/callback\"}]");
      Daemon server = site.launch(site.port);
      Daemon apache =
          site.own(
              new Daemon(
                  port,
                  folder.resolve("apache.log"),
                  Map.of(),
                  "/usr/sbin/apache2",
                  "-DNO_DETACH",
                  "-f",
                  site.write(
                      "apache.conf",
                      modules("ssl", "proxy", "proxy_http")
                          + CONFIG.formatted(
                              port, folder, tls.certificate(), tls.key(), wiki.url, site.url))));
      HttpClient http = HttpClient.newBuilder().sslContext(tls.trust()).build();
      assertThat(visit(base, http)).as(apache.log()).isEqualTo("\"ada main@example.org\"");

      server.stop();
      site.write(
          "gafaelfawr.yaml", TestSite.GITHUB_SITE + "oidcServer: {enabled: true, keyId: second}");
      site.set("OIDC_SERVER_KEY", site.cli("generate-key").out())
          .set(
              "OIDC_SERVER_PREVIOUS_KEYS",
              Json.array().add(Json.object().put("keyId", "first").put("key", firstKey)))
          .launch(site.port);
      assertThat(site.client().get("/.well-known/jwks.json").json().findValuesAsText("kid"))
          .containsExactly("second", "first");
      assertThat(visit(base, http)).as(apache.log()).isEqualTo("\"ada main@example.org\"");
    }
  }

  /** Returns the lines that load mod_auth_openidc, what it needs, and some more modules. */
  static String modules(String... more) {
    return Stream.concat(
            Stream.of("mpm_event", "authn_core", "authz_core", "authz_user", "auth_openidc"),
            Stream.of(more))
        .map("LoadModule %1$s_module /usr/lib/apache2/modules/mod_%1$s.so\n"::formatted)
        .collect(joining());
  }

  /** Follows every redirect in a new browser, acting GitHub's part itself. */
  private static String visit(String base, HttpClient http) {
    Client browser = new Client(base, http).with("Accept", "text/html");
    Reply reply = browser.get("/wiki/page");
    assertThat(reply.redirectQuery()).containsEntry("code_challenge_method", "S256");
    for (int hops = 0; hops < 10 && reply.header("Location") != null; hops++) {
      reply =
          browser.get(
              reply.header("Location").contains("/login/oauth/authorize")
                  ? "/login?code=ada&state=" + reply.redirectQuery().get("state")
                  : reply.header("Location"));
    }
    return reply.text();
  }
}
