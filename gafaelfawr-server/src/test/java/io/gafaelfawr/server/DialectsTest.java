package io.gafaelfawr.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpHeaders;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.yaml.snakeyaml.Yaml;

/** Asks as Traefik's and Envoy's documentation says they do, at the addresses from proxy-config. */
@ParameterizedClass
@ValueSource(booleans = {false, true})
class DialectsTest {
  private static final String BASE = "https://site.example";

  private static TestSite site;

  @Parameter boolean onDecisionPort;

  @BeforeParameterizedClassInvocation
  static void start(boolean onDecisionPort, @TempDir Path folder) {
    site =
        new TestSite(
            folder,
            "baseUrl: " + BASE + "\nallowSubdomains: true\nquota: {default: {api: {scarce: 1}}}");
    (onDecisionPort ? site.withDecisionPort() : site).start();
  }

  @AfterParameterizedClassInvocation
  static void stop() {
    site.close();
  }

  /** The client's own headers go along, as both proxies pass them on. */
  private static Reply ask(
      String proxy, String rule, Client client, String method, String host, String target)
      throws IOException {
    JsonNode block =
        Client.JSON.valueToTree(new Yaml().load(ProxyContract.generated(site, proxy, rule)));
    Client sent = client.with("X-Forwarded-Proto", "https").with("X-Original-Method", "OPTIONS");
    if (proxy.equals("traefik")) {
      return sent.with("X-Forwarded-Method", method)
          .with("X-Forwarded-Host", host)
          .with("X-Forwarded-Uri", target)
          .get(block.findPath("address").asText());
    }
    // Envoy keeps the client's Host, which Java's HTTP client will not set.
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), site.decisionPort())) {
      String headers =
          sent.headers().entrySet().stream()
              .map(header -> header.getKey() + ": " + header.getValue() + "\r\n")
              .collect(joining());
      socket
          .getOutputStream()
          .write(
              "%s %s%s HTTP/1.1\r\nHost: %s\r\nContent-Length: 0\r\nConnection: close\r\n%s\r\n"
                  .formatted(method, block.findPath("path_prefix").asText(), target, host, headers)
                  .getBytes(UTF_8));
      String[] reply =
          new String(socket.getInputStream().readAllBytes(), UTF_8).split("\r\n\r\n", 2);
      Map<String, List<String>> fields =
          reply[0]
              .lines()
              .skip(1)
              .map(line -> line.split(":", 2))
              .collect(toMap(pair -> pair[0], pair -> List.of(pair[1].strip())));
      return new Reply(
          Integer.parseInt(reply[0].substring(9, 12)),
          HttpHeaders.of(fields, (name, value) -> true),
          reply[1]);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"traefik", "envoy"})
  void onlyProgramsAreOfferedBothSchemes(String proxy) throws IOException {
    String bearer = "Bearer realm=\"site.example\"";
    String both = "Basic realm=\"site.example\", " + bearer;
    Client html = site.client().with("Accept", "text/html");
    Client browser = site.client().with("User-Agent", "Mozilla/5.0");
    Client curl = site.client().with("User-Agent", "curl/8");
    var answers = new ArrayList<String>();
    for (Client client :
        List.of(
            html.with("User-Agent", "Mozilla/5.0"),
            browser,
            curl.with("Sec-Fetch-Mode", "cors"),
            html.with("User-Agent", "STILTS/3.4 Java/17"),
            curl,
            curl.bearer("gt-" + "A".repeat(22) + "." + "A".repeat(22)))) {
      Reply reply = ask(proxy, "--set auth_type=any", client, "GET", "site.example", "/tap");
      answers.add(reply.status() == 401 ? reply.header("WWW-Authenticate") : "" + reply.status());
    }
    assertThat(answers)
        .containsExactly(
            "302",
            bearer,
            bearer,
            both,
            both,
            both + ", error=\"invalid_token\", error_description=\"The token is not valid\"");
  }

  @ParameterizedTest
  @ValueSource(strings = {"traefik", "envoy"})
  void onlyTheProxysRuleCountsAndRefusalsKeepTheirStatus(String proxy) throws IOException {
    String user = "bot-" + proxy;
    Client bot = site.client().bearer(site.token(user));
    Reply pass =
        ask(
            proxy,
            "--service scarce",
            bot,
            "DELETE",
            "site.example",
            "//a%2Fb/c;d?notebook=true&up=../");
    assertThat(
            Stream.of(
                    "X-Auth-Request-User",
                    "X-Auth-Request-Email",
                    "X-Auth-Request-Service",
                    "X-Auth-Request-Token",
                    "Cookie",
                    "Authorization")
                .map(pass::header))
        .containsExactly(user, "", "", "", "", "");
    assertThat(ask(proxy, "--service scarce", bot, "GET", "site.example", "/").error())
        .isEqualTo("429 rate_limited");
    assertThat(
            ask(
                    proxy,
                    "--scope read:all",
                    bot,
                    "GET",
                    "site.example",
                    "/anonymous/?satisfy=any&scope=user:token")
                .error())
        .isEqualTo("403 insufficient_scope");
    assertThat(
            ask(
                    proxy,
                    "--scope read:all",
                    site.client().with("Authorization", "Digest x"),
                    "GET",
                    "site.example",
                    "/")
                .error())
        .isEqualTo("400 invalid_request");
    assertThat(
            List.of(
                ask(proxy, "--set user_domain=true", bot, "GET", user + ".site.example", "/")
                    .status(),
                ask(proxy, "--set user_domain=true", bot, "GET", "other.site.example", "/")
                    .status()))
        .containsExactly(200, 403);
    assertThat(
            ask(proxy, "--anonymous", bot, "POST", "site.example", "/")
                .header("X-Auth-Request-User"))
        .isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"traefik", "envoy"})
  void aBrowserGoesToLoginAndAScriptGets401(String proxy) throws IOException {
    Client browser = site.client().with("Accept", "text/html");
    assertThat(
            ask(proxy, "--scope read:all", browser, "GET", "nb.site.example", "/a?b=%26")
                .redirectQuery())
        .containsEntry("rd", "https://nb.site.example/a?b=%26");
    for (Client script :
        List.of(
            site.client(),
            browser.with("Sec-Fetch-Mode", "cors"),
            browser.with("User-Agent", "Java/17.0.15"),
            browser.with("X-Requested-With", "XMLHttpRequest"))) {
      assertThat(ask(proxy, "--scope read:all", script, "GET", "site.example", "/").error())
          .isEqualTo("401 no_authorization");
    }
    assertThat(
            ask(proxy, "--set login_redirect=false", browser, "GET", "site.example", "/").status())
        .isEqualTo(401);
  }

  @Test
  void envoyShowsUsEverySpellingOfAnIdentityHeader() throws IOException {
    JsonNode block =
        Client.JSON.valueToTree(
            new Yaml().load(ProxyContract.generated(site, "envoy", "--anonymous")));
    Client forwarding =
        site.client().with(block.findPath("headers_to_add").findPath("key").asText(), "true");
    for (String name : Spellings.identityHeaders()) {
      // Envoy matches the whole name, in lower case.
      assertThat(name.toLowerCase(Locale.ROOT))
          .matches(block.findPath("allowed_headers").findPath("regex").asText());
      assertThat(
              ask(
                      "envoy",
                      "--anonymous",
                      forwarding.with(name, "forged"),
                      "GET",
                      "site.example",
                      "/")
                  .error())
          .isEqualTo("400 invalid_request");
    }
  }

  @Test
  void aMisspeltParameterIsNotPrinted() {
    assertThat(site.cli("proxy-config", "caddy", "--set", "usernmae=ada").err())
        .contains("did you mean username?");
  }
}
