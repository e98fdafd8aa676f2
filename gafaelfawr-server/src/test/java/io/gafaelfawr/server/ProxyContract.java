package io.gafaelfawr.server;

import static io.gafaelfawr.server.TestSite.API;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Stub;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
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

  /**
   * Starts the proxy. It guards {@code /} with {@code scope=read:all&service=demo}, and leaves
   * {@code /public/} anonymous.
   */
  abstract void startProxy(TestSite site) throws IOException;

  /** Copies a folder of {@code deploy} into the site's, with this test's ports. */
  final void deploy(TestSite site, String name) throws IOException {
    try (Stream<Path> files = Files.list(TestSite.ROOT.resolve("deploy/" + name))) {
      for (Path file : files.toList()) {
        site.write(
            file.getFileName().toString(),
            Files.readString(file)
                .replace(":8080", ":" + site.port)
                .replace(":8000", ":" + proxyPort)
                .replace(":3000", ":" + application.port)
                .replace("/tmp/", folder + "/"));
      }
    }
  }

  static String generated(TestSite site, String proxy, String rule) {
    return site.cli(
            ("proxy-config " + proxy + " --gateway 127.0.0.1:" + site.port + " " + rule)
                .split(" ", -1))
        .out();
  }

  final TestSite start(boolean shared) throws IOException {
    var site = new TestSite(folder, HttpTest.CONFIG).set("BASE_URL", base);
    site.gitHub();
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
                header.getKey().matches("X-auth-request-.*|Cookie|Authorization")
                    && !header.getValue().asText().isEmpty())
        .collect(toMap(Map.Entry::getKey, header -> header.getValue().asText()));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  final void guardsAnApplication(boolean shared) throws Exception {
    try (TestSite site = start(shared)) {
      Client browser = new Client(base).with("Accept", "text/html");
      Reply anonymous = browser.get("/app?a=1&b=%26");
      assertThat(anonymous.status()).isEqualTo(302);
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
      assertThat(bot.get("/app").header("X-RateLimit-Remaining")).isEqualTo("0");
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
}
