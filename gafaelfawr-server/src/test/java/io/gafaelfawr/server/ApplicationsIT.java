package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.testing.Certificates;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Programs;
import io.gafaelfawr.testing.Stub;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real programs as clients of one site, with the settings of {@code docs/applications.md}. */
class ApplicationsIT {
  private static final String QUERY = "SELECT TOP 1 * FROM stars";

  private static final String PYVO =
      """
      import subprocess, sys
      import astropy.utils.data, pyvo, requests
      astropy.utils.data.conf.allow_internet = False

      def bearer(request):
          token = subprocess.check_output(["oidc-token", "--time=60", "data"], text=True)
          request.headers["Authorization"] = "Bearer " + token.strip()
          return request

      session = requests.Session()
      session.auth = bearer
      tap = pyvo.dal.TAPService(sys.argv[1], session=session)
      print("caller:", tap.run_sync(sys.argv[2])["caller"][0])
      """;

  private static final String APACHE =
      """
      ServerName 127.0.0.1
      Listen 127.0.0.1:%1$d
      PidFile %2$s/apache.pid
      DefaultRuntimeDir %2$s
      ErrorLog %2$s/%1$d.log
      User www-data
      Group www-data
      OIDCCABundlePath %3$s
      OIDCProviderMetadataURL %4$s/.well-known/openid-configuration
      OIDCRedirectURI http://127.0.0.1:%1$d/wiki/callback
      OIDCClientID wiki
      OIDCClientSecret %5$s
      OIDCPKCEMethod S256
      OIDCCryptoPassphrase passphrase
      ProxyPass / %6$s/
      <Location /wiki/>
        AuthType openid-connect
        Require valid-user
      </Location>
      """;

  @TempDir static Path folder;
  @AutoClose static ApplicationSite gateway;

  @BeforeAll
  static void start() throws Exception {
    gateway = new ApplicationSite(folder);
    gateway.start();
  }

  @Test
  void oidcAgentLogsInByTheDeviceGrantAndPyvoQueries(@TempDir Path home) throws Exception {
    gateway.register(
        """
        {'id': 'cli', 'public': true, 'scopes': ['read:all'],
         'grant_types': ['urn:ietf:params:oauth:grant-type:device_code', 'refresh_token']}
        """);
    try (var shell = new Terminal(home)) {
      Path socket = home.resolve("agent");
      shell.environment.put("OIDC_SOCK", socket.toString());
      shell.environment.put("OIDC_ENCRYPTION_PW", "password");
      shell.environment.put("REQUESTS_CA_BUNDLE", gateway.tls.certificate().toString());
      shell.start(
          Programs.debian("oidc-agent"),
          "--console",
          "--no-webserver",
          "--no-scheme",
          "-a",
          socket);
      await().until(() -> Files.exists(socket));
      Terminal.Job login =
          shell.start(
              Programs.debian("oidc-gen"),
              "data",
              "--flow=device",
              "--issuer=" + gateway.base + "/",
              "--client-id=cli",
              "--pub",
              "--scope=openid offline_access read:all",
              "--no-url-call",
              "--prompt=none",
              "--pw-env",
              "--cert-path=" + gateway.tls.certificate());
      String code = login.prints("code: (\\S+)\\s");
      gateway.allow(gateway.browser("ada"), gateway.base + "/auth/device?user_code=" + code);
      login.output();

      // The second refresh works only if the agent kept the refresh token that the first gave.
      Path token = Programs.debian("oidc-token");
      assertThat(
              Stream.of(
                  shell.run(token, "data"),
                  shell.run(token, "--force-new", "data"),
                  shell.run(token, "--force-new", "data")))
          .doesNotHaveDuplicates()
          .allMatch(each -> each.startsWith("gt-"));
      assertThat(shell.run(Programs.debian("python3"), "-c", PYVO, gateway.base + "/tap", QUERY))
          .endsWith("caller: ada");
    }
  }

  @Test
  void gitLogsInThroughItsCredentialHelper(@TempDir Path home) throws Exception {
    gateway.register(
        "{'id':'git', 'public':true, 'redirect_uris':['http://127.0.0.1'], 'scopes':['read:all']}");
    Files.writeString(
        home.resolve(".gitconfig"),
        """
        [credential "%s"]
          helper = %s
          oauthClientId = git
          oauthScopes = read:all
          oauthAuthURL = /auth/openid/login
          oauthTokenURL = /auth/openid/token
        """
            .formatted(gateway.base, Programs.debian("git-credential-oauth")));
    // The helper also prints the address that it opens, so no real browser need start.
    for (String opener : List.of("open", "xdg-open")) {
      Files.createSymbolicLink(home.resolve(opener), Programs.debian("true"));
    }
    try (var shell = new Terminal(home)) {
      shell.environment.put("GIT_SSL_CAINFO", gateway.tls.certificate().toString());
      shell.environment.put("SSL_CERT_FILE", gateway.tls.certificate().toString());
      shell.environment.put("GIT_CONFIG_NOSYSTEM", "1");
      shell.environment.put("GIT_TERMINAL_PROMPT", "0");
      Terminal.Job git =
          shell.start(Programs.debian("git"), "ls-remote", gateway.base + "/code.git");
      gateway.allow(gateway.browser("grace"), git.prints("(https:\\S+/openid/login\\S+)\\s"));
      assertThat(git.output()).endsWith("refs/heads/grace");
    }
  }

  @Test
  void stiltsAndABrowserShareARoute(@TempDir Path home) throws Exception {
    try (var shell = new Terminal(home)) {
      assertThat(
              shell.run(
                  Programs.debian("stilts"),
                  "-Djavax.net.ssl.trustStore=" + gateway.tls.store(),
                  "-Djavax.net.ssl.trustStorePassword=" + Certificates.PASSWORD,
                  "-Dstar.basicauth.user=x-oauth-basic",
                  "-Dstar.basicauth.password=" + gateway.site.token("vera", "read:all"),
                  "tapquery",
                  "tapurl=" + gateway.base + "/tap",
                  "adql=" + QUERY,
                  "sync=true",
                  "ofmt=csv"))
          .endsWith("caller\nvera");
    }
    assertThat(gateway.browser().get("/tap/sync").header("Location"))
        .startsWith(gateway.base + "/login?");
    assertThat(gateway.browser("henrietta").get("/tap/sync").text()).contains(">henrietta<");
  }

  @Test
  void oauth2ProxyDropsAFrozenUserWhoseRefreshIsRefused() {
    int port = Daemon.freePort();
    String notes = "http://127.0.0.1:" + port;
    String secret =
        gateway.register(
            """
            {'id': 'notes', 'redirect_uris': ['%s/oauth2/callback'],
             'grant_types': ['authorization_code', 'refresh_token']}
            """
                .formatted(notes));
    Daemon proxy =
        gateway.serve(
            port,
            Programs.release("oauth2-proxy", "7.15"),
            "--http-address=127.0.0.1:" + port,
            "--provider=oidc",
            "--provider-ca-file=" + gateway.tls.certificate(),
            "--oidc-issuer-url=" + gateway.base + "/",
            "--client-id=notes",
            "--client-secret=" + secret,
            "--redirect-url=" + notes + "/oauth2/callback",
            "--scope=openid profile email groups",
            "--code-challenge-method=S256",
            "--email-domain=*",
            "--allowed-group=lab-science",
            "--cookie-secret=" + "c".repeat(32),
            "--cookie-secure=false",
            "--cookie-refresh=1s",
            // It ignores a refused refresh, so what drops the user is that the cookie is not
            // renewed.
            "--cookie-expire=5s",
            "--upstream=" + echoing("X-Forwarded-Preferred-Username").url);
    Client browser = gateway.browser("rue");
    assertThat(gateway.open(browser, notes + "/oauth2/start?rd=/page").text())
        .as(proxy.log())
        .isEqualTo("\"rue\"");

    // Refreshes keep the user in for longer than one cookie lasts.
    await()
        .during(Duration.ofSeconds(6))
        .atMost(Duration.ofSeconds(30))
        .untilAsserted(
            () -> assertThat(browser.get(notes + "/page").status()).as(proxy.log()).isEqualTo(200));

    Client admin = gateway.site.client().bearer(gateway.site.token("bot-freezer", "admin:token"));
    assertThat(admin.send("PUT", API + "/users/rue/account", "{'frozen':true}").status())
        .isBetween(200, 204);
    await()
        .untilAsserted(
            () -> assertThat(browser.get(notes + "/page").status()).as(proxy.log()).isEqualTo(403));
    assertThat(proxy.log()).contains("invalid_grant");
  }

  @Test
  void apacheLogsOutInBothDirections() {
    int port = Daemon.freePort();
    String wiki = "http://127.0.0.1:" + port;
    String secret =
        gateway.register(
            """
            {'id': 'wiki', 'redirect_uris': ['%1$s/wiki/callback'],
             'post_logout_redirect_uris': ['%1$s/bye'],
             'backchannel_logout_uri': '%1$s/wiki/callback?logout=backchannel'}
            """
                .formatted(wiki));
    Stub pages = echoing("OIDC_CLAIM_sub");
    String config =
        ApacheClientIT.modules("proxy", "proxy_http")
            + APACHE.formatted(
                port, folder, gateway.tls.certificate(), gateway.base, secret, pages.url);
    Daemon apache =
        gateway.serve(
            port,
            Programs.debian("apache2"),
            "-DNO_DETACH",
            "-f",
            gateway.site.write("apache.conf", config));

    Client browser = gateway.browser("lark");
    assertThat(gateway.open(browser, wiki + "/wiki/").text()).as(apache.log()).contains("\"lark\"");
    Client copy = gateway.browser();
    copy.cookies.putAll(browser.cookies);
    assertThat(copy.get("/tap/sync").status()).isEqualTo(200);
    gateway.open(browser, wiki + "/wiki/callback?" + Client.query("logout", wiki + "/bye"));
    assertThat(pages.requests).last().extracting(seen -> seen.uri().getPath()).isEqualTo("/bye");
    assertThat(copy.get("/tap/sync").status()).as("the gateway's session").isEqualTo(302);

    Client other = gateway.browser("wren");
    assertThat(gateway.open(other, wiki + "/wiki/").text()).as(apache.log()).contains("\"wren\"");
    other.get("/logout");
    await()
        .atMost(Duration.ofSeconds(20))
        .untilAsserted(
            () -> assertThat(other.get(wiki + "/wiki/").status()).as(apache.log()).isEqualTo(302));
  }

  /** Starts an application that answers with one header of each request. */
  private static Stub echoing(String header) {
    return gateway.site.own(new Stub(seen -> Stub.Answer.ok(seen.headers().getFirst(header))));
  }
}
