package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.RawRequest;
import io.gafaelfawr.token.Token;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a proxy meets, which is the same on the main port and on the decision port. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class BothListenersTest {
  private static final String ASK =
      "GET /ingress/auth%s HTTP/1.1\r\nHost: a\r\nX-Original-URL: https://a/\r\nAuthorization: Bearer %s\r\n\r\n";

  @Parameter boolean separate;
  private TestSite site;
  private String token;
  private Client bot;

  @BeforeParameterizedClassInvocation
  void start(boolean separate, @TempDir Path folder) {
    site = new TestSite(folder, TestSite.GITHUB_SITE);
    site.gitHub();
    (separate ? site.withDecisionPort() : site).start();
    token = site.token("bot-plain", "read:all");
    bot = site.proxy().bearer(token).with("X-Forwarded-Host", "127.0.0.1");
  }

  @AfterParameterizedClassInvocation
  void stop() {
    site.close();
  }

  /** Sends text, ends that side of the connection, and returns all that comes back. */
  private String exchange(String text) throws IOException {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), site.decisionPort())) {
      socket.setSoTimeout(30_000);
      socket.getOutputStream().write(text.getBytes(ISO_8859_1));
      socket.shutdownOutput();
      return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
    }
  }

  private List<Integer> statuses(String text) throws IOException {
    return Pattern.compile("HTTP/1.1 (\\d+)")
        .matcher(exchange(text))
        .results()
        .map(status -> Integer.parseInt(status.group(1)))
        .toList();
  }

  @Test
  void eachPortHasOnlyItsOwnRoutes() {
    assertThat(
            List.of(
                "/ingress/auth",
                "/ingress/anonymous",
                "/ingress/forward",
                "/ingress/envoy/anonymous/x"))
        .allSatisfy(
            path -> {
              assertThat(bot.get(path).status()).isEqualTo(200);
              assertThat(bot.get(site.url + path).status()).isEqualTo(separate ? 404 : 200);
            });
    assertThat(bot.get("/health/live").text()).isEqualTo(bot.get(site.url + "/health/live").text());
    assertThat(bot.get("/auth/openapi.json").status()).isEqualTo(separate ? 404 : 200);
  }

  /** On the main port, a request with a body takes the API's ordinary route. */
  @ParameterizedTest
  @ValueSource(strings = {"/user-info", "/token-info"})
  void theInfoRoutesAnswerAsTheApiDoes(String route) {
    String frozen = site.token("bot-frozen");
    site.client()
        .bearer(site.token("bot-warden", "admin:token"))
        .send("PUT", API + "/users/bot-frozen/account", "{'frozen':true}");
    Client ada = site.logIn("ada");
    Client anyone = site.proxy();
    for (Client client :
        List.of(
            bot,
            anyone,
            anyone.bearer(frozen),
            anyone.bearer("foreign"),
            anyone.bearer(token.substring(0, 26) + "x".repeat(22)),
            anyone.with("Authorization", "nonsense"),
            anyone.with(
                "Cookie", "gafaelfawr=stale; gafaelfawr=" + ada.cookies.get("gafaelfawr")))) {
      assertThat(outline(client.get(API + route)))
          .isEqualTo(outline(client.send("GET", site.url + API + route, "{}")));
    }
    assertThat(bot.send("DELETE", API + route, null).error()).isEqualTo("405 method_not_allowed");
  }

  private static List<Object> outline(Reply reply) {
    return Arrays.asList(
        reply.status(),
        reply.text().replaceFirst(",\"last_used\":\\d+", ""),
        reply.header("WWW-Authenticate"),
        reply.header("X-Error-Status"),
        reply.header("Cache-Control"));
  }

  @Test
  void repliesKeepTheirOrderWhetherOrNotTheyWaitForAStore() throws IOException {
    var random = new Random(1);
    String three =
        IntStream.range(0, 100)
            .mapToObj(
                i ->
                    ASK.formatted("", Token.random(random).reveal())
                        + ASK.formatted("", token)
                        + ASK.formatted("?scope=admin:token", token))
            .collect(joining());
    assertThat(statuses(three))
        .isEqualTo(
            Collections.nCopies(100, List.of(401, 200, 403)).stream()
                .flatMap(List::stream)
                .toList());
  }

  @Test
  void aBodyIsNeverTakenForARequest() throws IOException {
    String inner = ASK.formatted("", token);
    String outer = "POST /ingress/anonymous HTTP/1.1\r\nHost: a\r\n";
    assertThat(exchange(outer + "Content-Length: " + inner.length() + "\r\n\r\n" + inner))
        .startsWith("HTTP/1.1 200")
        .doesNotContain("bot-plain");
    assertThat(
            exchange(
                outer
                    + "Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n"
                        .formatted(inner.length(), inner)))
        .doesNotContain("bot-plain");
    assertThat(
            exchange(
                outer + "Content-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n" + inner))
        .doesNotContain("bot-plain");
    assertThat(
            statuses(
                "GET /health/live HTTP/1.1\r\nHost: a\r\nSec-WebSocket-Key1: a\r\nSec-WebSocket-Key2: b\r\n\r\n"
                    + inner))
        .containsExactly(200, 200);
    assertThat(new RawRequest(site.decisionPort(), "POST", "/ingress/auth", bot, 1000).status())
        .as("with a body that never comes")
        .isEqualTo(200);
  }

  @Test
  void headAndOldClientsAreServedAndMalformedOnesRefused() throws IOException {
    assertThat(exchange("HEAD /health/live HTTP/1.1\r\nHost: a\r\n\r\n"))
        .contains("Content-Length: 18")
        .endsWith("\r\n\r\n");
    assertThat(statuses("GET /health/live HTTP/1.0\r\n\r\nGET /health/live HTTP/1.0\r\n\r\n"))
        .containsExactly(200);
    for (String head :
        List.of(
            "",
            "Host: a\r\nHost: b\r\n",
            "Host: a@b/c\r\n",
            "Host: a\r\nBad Name: x\r\n",
            "Host: a\r\nA: \u0001\r\n")) {
      assertThat(statuses("GET /ingress/anonymous HTTP/1.1\r\n" + head + "\r\n"))
          .as(head)
          .containsExactly(400);
    }
  }

  @Test
  void headersAreLimitedInBytesAndLines() {
    assertThat(
            site.proxy()
                .with("Cookie", "a=" + "x".repeat(66_000))
                .get("/ingress/anonymous")
                .status())
        .isEqualTo(431);
    assertThat(
            site.proxy()
                .with("Cookie", "a=" + "x".repeat(64_000))
                .get("/ingress/anonymous")
                .header("Cookie"))
        .hasSize(64_002);
    assertThat(
            site.proxy()
                .with("A", "x".repeat(40_000))
                .get("/ingress/anonymous?" + "x".repeat(40_000))
                .status())
        .isEqualTo(431);
    assertThat(site.proxy().get("/ingress/anonymous?" + "x".repeat(66_000)).status())
        .isEqualTo(414);
    assertThat(
            new RawRequest(
                    site.decisionPort(),
                    "GET",
                    "/ingress/anonymous",
                    bot.with("A", "a" + "\r\nA: a".repeat(500)),
                    0)
                .status())
        .isEqualTo(431);
    assertThat(
            site.proxy()
                .with("X-Gafaelfawr-Return-To", "/".repeat(50_000))
                .get("/ingress/auth")
                .status())
        .isEqualTo(401);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "/../../../auth/x",
        "/..%2F..%2F..%2Fauth/x",
        "/%2e%2e/%2E./.%2e/login",
        "/x#/../../../../auth/x"
      })
  void aPathThatAProxyTakesForPublicGetsNoDecision(String tail) {
    assertThat(
            new RawRequest(
                    site.decisionPort(), "GET", "/ingress/envoy/c2F0aXNmeT1hbGw" + tail, bot, 0)
                .status())
        .isEqualTo(400);
  }

  @Test
  void whatAProxyMustNotPassOnIsRefusedOrLeftOut() {
    assertThat(bot.with("X_Auth_Request_User", "root").get("/ingress/forward").status())
        .isEqualTo(400);
    assertThat(bot.get("/ingress/auth?scopes=admin:token").status()).isEqualTo(422);
    assertThat(
            new RawRequest(
                    site.decisionPort(),
                    "GET",
                    "/ingress/auth",
                    bot.with("Cookie", "gafaelfawr=x; old=\u00e6"),
                    0)
                .reply())
        .contains("\r\nCookie: old=\u00e6\r\n")
        .doesNotContain(token);
  }
}
