package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.sun.net.httpserver.Headers;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.RawHttp;
import io.gafaelfawr.testing.Stub;
import java.io.IOException;
import java.net.Authenticator;
import java.net.HttpURLConnection;
import java.net.PasswordAuthentication;
import java.net.URI;
import java.net.http.WebSocketHandshakeException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds behind any real proxy, in both storage modes, before an application that echoes. */
abstract class ProxyContract {
  @TempDir Path folder;
  final int proxyPort = Daemon.freePort();
  final String base = "http://127.0.0.1:" + proxyPort;

  @AutoClose
  final Stub application =
      new Stub(
          request ->
              Stub.Answer.ok(
                  Maps.transformValues(request.headers(), values -> String.join("|", values))));

  private int applicationPort = application.port;

  /** What follows {@code service=demo} in the rule that guards {@code /}. */
  private String moreOfRule = "";

  /**
   * Starts the proxy. It guards {@code /} with {@code scope=read:all&service=demo}, and leaves
   * {@code /public/} anonymous.
   */
  abstract void startProxy(TestSite site) throws IOException;

  /** Whether the proxy can tell an admitted client where it stands against a rate limit. */
  boolean passesRateLimitHeaders() {
    return true;
  }

  /** Whether the proxy asks at a port of its own, and not at that of the public routes. */
  boolean hasDecisionPort() {
    return true;
  }

  /** Copies a folder of {@code deploy} into the site's, with this test's ports. */
  final void deploy(TestSite site, String name) throws IOException {
    try (Stream<Path> files = Files.list(TestSite.ROOT.resolve("deploy/" + name))) {
      for (Path file : files.toList()) {
        site.write(
            file.getFileName().toString(),
            withRule(Files.readString(file))
                .replace(":8080", ":" + site.port)
                .replace(":8081", ":" + site.decisionPort())
                .replace(":8000", ":" + proxyPort)
                .replaceAll(":3000\\b", ":" + applicationPort)
                .replace("/tmp/", folder + "/"));
      }
    }
  }

  /** Returns what {@code proxy-config} prints for the rule that guards {@code /}. */
  final String guarding(TestSite site, String proxy) {
    return withRule(generated(site, proxy, "--scope read:all --service demo"));
  }

  private String withRule(String text) {
    return text.replace("service=demo", "service=demo" + moreOfRule);
  }

  static String generated(TestSite site, String proxy, String rule) {
    String ports =
        " --gateway 127.0.0.1:"
            + site.port
            + (site.decisionPort() == site.port ? "" : " --decision-port " + site.decisionPort());
    return site.cli(("proxy-config " + proxy + ports + " " + rule).split(" ", -1)).out();
  }

  private TestSite site() {
    return hasDecisionPort() ? siteOnOnePort().withDecisionPort() : siteOnOnePort();
  }

  private TestSite siteOnOnePort() {
    var site = new TestSite(folder, TestSite.GITHUB_SITE).set("BASE_URL", base);
    site.gitHub();
    return site;
  }

  final TestSite start(boolean shared) throws IOException {
    TestSite site = site();
    startProxy(site.sharedIf(shared).start());
    return site;
  }

  /** Returns the identity and credential headers with which a request reached the application. */
  static Map<String, String> arrived(Reply reply) {
    assertThat(reply.status()).as(reply.text()).isEqualTo(200);
    return reply
        .json()
        .propertyStream()
        .filter(
            header ->
                header.getKey().matches("X.auth.request.*|Cookie|Authorization")
                    && !header.getValue().asText().isEmpty())
        .collect(toMap(Map.Entry::getKey, header -> header.getValue().asText()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  final void guardsAnApplication(boolean shared) throws Exception {
    try (TestSite site = start(shared)) {
      Client browser = new Client(base).with("Accept", "text/html");
      Reply anonymous = browser.get("/app?a=1&b=%26");
      assertThat(anonymous.status()).as(anonymous.toString()).isEqualTo(302);
      assertThat(anonymous.header("Location")).startsWith(base + "/login?");
      assertThat(anonymous.redirectQuery()).containsEntry("rd", base + "/app?a=1&b=%26");

      TestSite.logIn(browser, base, "ada").cookies.put("theme", "dark");
      assertThat(arrived(browser.get("/app")))
          .isEqualTo(
              Map.of(
                  "X-auth-request-user",
                  "ada",
                  "X-auth-request-email",
                  "main@example.org",
                  "Cookie",
                  "theme=dark"));

      String token = site.token("bot-app", "read:all");
      Client bot = new Client(base).bearer(token);
      for (String name : List.of("User", "Email", "Service", "Token", "Groups")) {
        bot = bot.with("X-Auth-Request-" + name, "forged");
      }
      assertThat(arrived(bot.send("POST", "/app?satisfy=any&notebook=true", "body")))
          .isEqualTo(Map.of("X-auth-request-user", "bot-app"));
      assertThat(arrived(bot.get("/public/page"))).isEmpty();
      bot.with("X-Auth-Request-Invented", "forged").get("/app");
      assertThat(application.requests)
          .noneMatch(request -> request.headers().values().toString().contains("forged"));
      assertThat(
              new Client(base)
                  .bearer(site.token("bot-scopeless"))
                  .get("/app?satisfy=any&scope=user:token")
                  .error())
          .isEqualTo("403 insufficient_scope");
      assertThat(new Client(base).with("Authorization", "Digest x").get("/app").error())
          .isEqualTo("400 invalid_request");

      site.admin().send("PUT", API + "/quota-overrides", "{'default':{'api':{'demo':1}}}");
      assertThat(bot.get("/app").header("X-RateLimit-Remaining"))
          .isEqualTo(passesRateLimitHeaders() ? "0" : null);
      Reply limited = bot.get("/app");
      assertThat(List.of(limited.error(), limited.header("X-RateLimit-Limit")))
          .containsExactly("429 rate_limited", "1");
      assertThat(limited.header("Retry-After")).isNotNull();

      new Client(base)
          .bearer(site.token("bot-admin", "admin:token"))
          .send("DELETE", API + "/users/bot-app/tokens/" + TestSite.key(token), null);
      Reply revoked = bot.get("/app");
      assertThat(revoked.error()).isEqualTo("401 invalid_token");
      assertThat(revoked.header("WWW-Authenticate")).startsWith("Bearer");
      assertThat(
              Stream.of("/ingress/anonymous", "/health", "/metrics")
                  .map(path -> new Client(base).bearer(token).get(path).status()))
          .containsOnly(401);
    }
  }

  @Test
  final void browsersAndProgramsShareARoute() throws Exception {
    moreOfRule = "&auth_type=any";
    try (TestSite site = start(false)) {
      Client browser = new Client(base).with("User-Agent", "Mozilla/5.0");
      assertThat(browser.with("Accept", "text/html").get("/app").status()).isEqualTo(302);
      assertThat(browser.get("/app").header("WWW-Authenticate"))
          .isEqualTo("Bearer realm=\"127.0.0.1\"");
      assertThat(browser.with("User-Agent", "curl/8").get("/app").header("WWW-Authenticate"))
          .isEqualTo("Basic realm=\"127.0.0.1\", Bearer realm=\"127.0.0.1\"");

      // As in TOPCAT and STILTS, this accepts HTML and sends no password until it is asked.
      String token = site.token("bot-app", "read:all");
      var program = (HttpURLConnection) URI.create(base + "/app").toURL().openConnection();
      program.setAuthenticator(
          new Authenticator() {
            @Override
            protected PasswordAuthentication getPasswordAuthentication() {
              return new PasswordAuthentication("x", token.toCharArray());
            }
          });
      assertThat(program.getResponseCode()).isEqualTo(200);
      assertThat(Iterables.getLast(application.requests).headers().getFirst("X-Auth-Request-User"))
          .isEqualTo("bot-app");
      program.disconnect();
    }
  }

  @Test
  final void theLauncherLogsABrowserIn() throws Exception {
    try (TestSite site = siteOnOnePort()) {
      site.launch(site.port);
      startProxy(site);
      Client browser = new Client(base).with("Accept", "text/html");
      assertThat(browser.get("/app").header("Location")).startsWith(base + "/login?");
      assertThat(arrived(TestSite.logIn(browser, base, "ada").get("/app")))
          .containsEntry("X-auth-request-user", "ada")
          .doesNotContainKey("Cookie");
    }
  }

  @Test
  final void onlyOurCredentialsStopAtTheProxy() throws Exception {
    try (TestSite site = start(false)) {
      Client browser = TestSite.logIn(new Client(base), base, "ada");
      Client bot = new Client(base).bearer(site.token("bot-app", "read:all"));
      for (String path : List.of("/app", "/public/page")) {
        for (Client client : List.of(browser, bot)) {
          assertThat(arrived(client.get(path))).doesNotContainKeys("Cookie", "Authorization");
        }
      }
      // Braces are the client's text, never a placeholder for the proxy to fill in.
      browser.cookies.put("theme", "{http.request.host}");
      for (String path : List.of("/app", "/public/page")) {
        assertThat(arrived(browser.bearer("app.own.key").get(path)))
            .containsEntry("Cookie", "theme={http.request.host}")
            .containsEntry("Authorization", "Bearer app.own.key");
      }
      Client preflight =
          new Client(base).with("Origin", base).with("Access-Control-Request-Method", "PUT");
      assertThat(
              arrived(
                  preflight.with("X-Auth-Request-User", "forged").send("OPTIONS", "/app", null)))
          .isEmpty();

      String upload = "0123456789".repeat(300_000);
      arrived(bot.send("PUT", "/app/a%2Fb?c=../%26", upload));
      Stub.Seen seen = Iterables.getLast(application.requests);
      assertThat(seen.method() + " " + seen.uri()).isEqualTo("PUT /app/a%2Fb?c=../%26");
      assertThat(seen.body().equals(upload)).as("the upload is whole").isTrue();
    }
  }

  @Test
  final void noSpellingOfAnIdentityHeaderPasses() throws Exception {
    try (TestSite site = start(false)) {
      String token = "Authorization: Bearer " + site.token("bot-app", "read:all");
      for (String path : List.of("/app", "/public/page")) {
        assertThat(RawHttp.get(proxyPort, path, token, "X_Other: kept")).isEqualTo(200);
        assertThat(Iterables.getLast(application.requests).headers().getFirst("X_Other"))
            .isEqualTo("kept");
        for (String name : Spellings.identityHeaders()) {
          assertThat(RawHttp.get(proxyPort, path, token, name + ": forged"))
              .as(name)
              .isIn(200, 400);
          // A proxy leaves a header that Connection names out of its question to us.
          assertThat(RawHttp.get(proxyPort, path, token, name + ": forged", "Connection: " + name))
              .as(name)
              .isIn(200, 400);
        }
      }
      assertThat(application.requests)
          .noneMatch(request -> request.headers().values().toString().contains("forged"));
    }
  }

  /** A stand-in takes our place, so that this holds whatever the server itself refuses. */
  @Test
  final void noSpellingOfAPathLeavesThePublicRoutes() throws Exception {
    try (TestSite site = siteOnOnePort();
        var gateway = new RawHttp.Recorder(site.port)) {
      startProxy(site);
      for (String target :
          List.of(
              "/login?probe&rd=https://a.example/b/../c%2F..%2Fd?e=%26+f",
              "/logout?probe",
              "/auth/docs/a.min.js?probe=..",
              "/auth/device?probe",
              "/auth/openid/device?probe",
              "/auth/openid/logout?probe",
              "/.well-known/oauth-authorization-server?probe",
              "/.well-known/jwks.json?probe",
              "/.well-known/openid-configuration?probe")) {
        assertThat(RawHttp.get(proxyPort, target)).isEqualTo(200);
        assertThat(gateway.targets).last().isEqualTo(target);
      }
      for (String path : List.of("/auth/openid/token", "/.well-known/oauth-authorization-server")) {
        new Client(base).send("OPTIONS", path, null);
        assertThat(gateway.targets).last().isEqualTo(path);
      }
      assertThat(arrived(new Client(base).bearer("any").get("/app")))
          .as("no placeholder's text")
          .isEmpty();

      for (String path : Spellings.detours("/auth", "/login", "/.well-known/jwks.json")) {
        gateway.targets.clear();
        RawHttp.get(proxyPort, path + "?probe");
        assertThat(gateway.targets)
            .as(path)
            .filteredOn(target -> target.contains("probe"))
            .allMatch(
                target ->
                    target.matches("/(auth/|login\\?|\\.well-known/jwks\\.json\\?).*")
                        && !Spellings.climbs(target));
      }
      for (String path : Spellings.detours("/public")) {
        gateway.targets.clear();
        application.requests.clear();
        RawHttp.get(proxyPort, path);
        if (gateway.targets.toString().contains("anonymous")) {
          assertThat(application.requests)
              .as(path)
              .extracting(request -> request.uri().toString())
              .noneMatch(Spellings::climbs);
        }
      }
    }
  }

  @Test
  final void aWebSocketIsGuarded() throws Exception {
    try (var echo =
        new GreetingSocket("X-Auth-Request-User", "X-Auth-Request-Token", "Authorization")) {
      applicationPort = echo.port();
      try (TestSite site = start(false)) {
        String url = "ws://127.0.0.1:" + proxyPort + "/ws?notebook=true";
        assertThatThrownBy(() -> GreetingSocket.greeting(url, site.token("bot-scopeless")))
            .hasCauseInstanceOf(WebSocketHandshakeException.class);
        assertThat(GreetingSocket.greeting(url, site.token("bot-socket", "read:all")))
            .isEqualTo("bot-socket//");
      }
    }
  }

  @Test
  final void groupsAndIdsArriveWhereTheRuleAsks() throws Exception {
    moreOfRule = "&header=groups&header=uid&header=gid";
    try (TestSite site = start(false)) {
      Client few =
          botInGroups(site, 2, "g")
              .with("X-Auth-Request-Groups", "forged")
              .with("X-Auth-Request-Uid", "0");
      assertThat(arrived(few.get("/app")))
          .isEqualTo(
              Map.of(
                  "X-auth-request-user",
                  "bot-groups",
                  "X-auth-request-groups",
                  "g1,g2",
                  "X-auth-request-uid",
                  "3000000000",
                  "X-auth-request-gid",
                  "77"));
      assertThat(arrived(few.get("/public/page"))).isEmpty();
      Client none =
          new Client(base)
              .bearer(site.token("bot-app", "read:all"))
              .with("X-Auth-Request-Groups", "forged")
              .with("X-Auth-Request-Gid", "forged");
      assertThat(arrived(none.get("/app")))
          .doesNotContainKey("X-auth-request-groups")
          .doesNotContainValue("forged");

      assertThat(
              arrived(botInGroups(site, 3000, "project-").get("/app"))
                  .get("X-auth-request-groups")
                  .split(",", -1))
          .hasSize(3000);
      assertThat(botInGroups(site, 3000, "a-project-with-a-long-name-").get("/app").error())
          .isEqualTo("403 too_many_groups");
    }
  }

  private Client botInGroups(TestSite site, int count, String prefix) {
    String groups =
        IntStream.rangeClosed(1, count)
            .mapToObj(id -> "{'name':'" + prefix + id + "','id':" + id + "}")
            .collect(joining(","));
    Reply made =
        site.admin()
            .send(
                "POST",
                API + "/tokens",
                "{'username':'bot-groups','token_type':'service','scopes':['read:all'],'uid':3000000000,'gid':77,'groups':["
                    + groups
                    + "]}");
    return new Client(base).bearer(made.json().path("token").asText());
  }

  @Test
  final void aPersonGetsPagesAndAScriptGetsJson() throws Exception {
    try (TestSite site = start(false)) {
      Client page = new Client(base).with("Accept", "text/html").with("Sec-Fetch-Mode", "navigate");
      Client poll = page.with("Sec-Fetch-Mode", "cors");
      for (Client background : List.of(poll, new Client(base).with("Accept", "image/*"))) {
        assertThat(background.get("/app").status()).isEqualTo(401);
      }
      assertPage(page.send("POST", "/app", "form"), 401, "You are not signed in");
      assertPage(
          page.bearer(site.token("bot-scopeless")).get("/app"),
          403,
          "bot-scopeless",
          "read:all",
          "Read everything");

      TestSite.logIn(page, base, "ada");
      assertThat(page.get("/app").status()).isEqualTo(200);
      Headers seen = Iterables.getLast(application.requests).headers();
      assertThat(List.of(seen.get("Host"), seen.get("X-Forwarded-Proto")))
          .containsExactly(List.of("127.0.0.1:" + proxyPort), List.of("http"));

      site.admin().send("PUT", API + "/quota-overrides", "{'default':{'api':{'demo':1}}}");
      page.get("/app");
      Reply limited = page.get("/app");
      assertPage(limited, 429, "signed in as ada", "Try again", " UTC on ");
      assertThat(limited.header("Retry-After")).isNotNull();

      new Client(base)
          .bearer(site.token("bot-admin", "admin:token"))
          .send("PUT", API + "/users/ada/account", "{'frozen':true,'reason':'<i>$host {uri} é'}");
      assertPage(page.get("/app"), 403, "&lt;i&gt;$host {uri} &#233;", base + "/logout");
      Reply script = poll.get("/app");
      assertThat(script.error()).isEqualTo("403 account_frozen");
      assertThat(script.headers().allValues("Content-Type")).containsExactly("application/json");
    }
  }

  private static void assertPage(Reply reply, int status, String... texts) {
    assertThat(reply.status()).as(reply.text()).isEqualTo(status);
    assertThat(reply.headers().allValues("Content-Type"))
        .singleElement()
        .asString()
        .startsWith("text/html");
    assertThat(reply.text()).contains(texts).contains("<b>Ask the desk</b>");
  }
}
