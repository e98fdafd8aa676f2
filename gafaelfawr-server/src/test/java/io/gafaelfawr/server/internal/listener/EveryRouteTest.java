package io.gafaelfawr.server.internal.listener;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.server.TestSite;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.server.internal.log.Logs;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.RawRequest;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.AfterParameterizedClassInvocation;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Walks the server's own table of routes. A new route is taken to need credentials until it is
 * listed here as open.
 */
@ParameterizedClass
@ValueSource(booleans = {false, true})
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class EveryRouteTest {
  private static final String OPEN =
      "/|/health.*|/metrics|/log(in|out)|/\\.well-known/.*|/auth/(docs.*|redoc|static/.*|openapi.json|tokens|openid/(login|token|introspect|revoke))|/ingress/.*anonymous";
  private static final Map<String, String> PARAMETERS =
      Map.of(
          "{username}",
          "ada",
          "{key}",
          "K".repeat(22),
          "{id}",
          "wiki",
          "{file}",
          "style.css",
          "{rule}",
          "c2F0aXNmeT1hbGw",
          "{path}",
          "app");

  private record Route(String method, String template) {
    String path() {
      return Pattern.compile("\\{\\w+}")
          .matcher(template)
          .replaceAll(name -> PARAMETERS.get(name.group()));
    }

    boolean writes() {
      return !method.matches("GET|HEAD");
    }
  }

  @Parameter boolean shared;
  private TestSite site;
  private List<Route> all;
  private List<Route> guarded;
  private Client warden;

  @BeforeParameterizedClassInvocation
  void start(boolean shared, @TempDir Path folder) {
    site =
        new TestSite(
            folder,
            "github: {clientId: client-id}\ninitialAdmins: [root]\noidcServer: {enabled: true}\ngroupMapping: {'read:all': [lab-science]}");
    site.gitHub();
    site.set("BASE_URL", site.url)
        .set("OIDC_SERVER_KEY", site.cli("generate-key").out())
        .sharedIf(shared);
    LogSink sink = site.own(Logs.start(OutputStream.nullOutputStream(), "INFO"));
    WiredSite opened =
        site.own(
            new WiredSite(
                Settings.load(Optional.empty(), Optional.empty(), site.environment),
                Optional.empty(),
                sink::watchErrors));
    all =
        RouteTable.of(site.own(new HttpServer(opened, sink, "127.0.0.1", site.port))).stream()
            .map(line -> line.split(" ", 2))
            .map(parts -> new Route(parts[0], parts[1]))
            .toList();
    guarded = all.stream().filter(route -> !route.template.matches(OPEN)).toList();
    warden = site.client().bearer(site.token("bot-warden", "admin:token"));
    assertThat(guarded).hasSizeGreaterThan(50);
  }

  @AfterParameterizedClassInvocation
  void stop() throws Exception {
    site.close();
  }

  private RawRequest begin(String method, String path, Client client, int length) {
    return new RawRequest(
        site.port, method, path, client.with("X-Forwarded-Host", "127.0.0.1"), length);
  }

  private String reply(Route route, Client client) {
    return begin(route.method, route.path(), client, 0).reply();
  }

  private void freeze(String username, boolean frozen) {
    assertThat(
            warden
                .send("PUT", API + "/users/" + username + "/account", "{'frozen':" + frozen + "}")
                .status())
        .isEqualTo(200);
  }

  private void revoke(String username) {
    assertThat(warden.send("DELETE", API + "/users/" + username + "/tokens", null).status())
        .isEqualTo(204);
  }

  @Test
  void noCredentials() {
    assertThat(guarded)
        .allSatisfy(route -> assertThat(reply(route, site.client())).startsWith("HTTP/1.1 401"));
  }

  @Test
  void aRevokedToken() {
    Client browser = site.logIn("root");
    Client script = site.client().bearer(site.token("root", "admin:token", "admin:userinfo"));
    revoke("root");
    for (Client client : List.of(browser, script)) {
      assertThat(guarded)
          .allSatisfy(route -> assertThat(reply(route, client)).startsWith("HTTP/1.1 401"));
    }
  }

  @Test
  void aFrozenAccount() {
    Client browser = site.logIn("root");
    freeze("root", true);
    try {
      assertThat(guarded)
          .allSatisfy(
              route ->
                  assertThat(reply(route, browser))
                      .startsWith("HTTP/1.1 403")
                      .contains("account_frozen"));
    } finally {
      freeze("root", false);
    }
  }

  @Test
  void aCookieWithNoCsrfToken() {
    Client browser = site.client();
    TestSite.logIn(browser, site.url, "root");
    assertThat(guarded)
        .filteredOn(Route::writes)
        .isNotEmpty()
        .allSatisfy(
            route ->
                assertThat(reply(route, browser))
                    .startsWith("HTTP/1.1 403")
                    .contains("invalid_csrf"));
  }

  @Test
  void aLateBody() {
    Client browser = site.logIn("root");
    List<RawRequest> begun =
        guarded.stream()
            .filter(route -> !route.template.startsWith("/ingress/"))
            .map(route -> begin(route.method, route.path(), browser, 2).send("{"))
            .toList();
    revoke("root");
    assertThat(begun).extracting(request -> request.send("}").status()).containsOnly(401);
  }

  @Test
  void headIsGetWithNoBody() {
    for (Client client : List.of(site.client(), warden)) {
      assertThat(all)
          .filteredOn(route -> route.method.equals("GET"))
          .allSatisfy(
              route ->
                  assertThat(begin("HEAD", route.path(), client, 0).reply())
                      .startsWith(reply(route, client).substring(0, 12))
                      .endsWith("\r\n\r\n"));
    }
  }

  @Test
  void anEmptySegment() {
    assertThat(all)
        .filteredOn(route -> !route.template.startsWith("/ingress/envoy/"))
        .allSatisfy(
            route -> {
              Stream<String> emptied =
                  PARAMETERS.keySet().stream()
                      .filter(route.template::contains)
                      .map(
                          name -> new Route(route.method, route.template.replace(name, "")).path());
              assertThat(Stream.concat(emptied, Stream.of(route.path() + "/", "/" + route.path())))
                  .allSatisfy(
                      path ->
                          assertThat(begin(route.method, path, warden, 0).status()).isEqualTo(404));
            });
  }

  @Test
  void anOversizedBody() {
    assertThat(all)
        .filteredOn(route -> !route.template.matches("/ingress/.*|/health/live"))
        .allSatisfy(
            route ->
                assertThat(begin(route.method, route.path(), warden, (1 << 20) + 1).status())
                    .isEqualTo(413));
  }

  @Test
  void aLongQueryIsNeverAnError() {
    String value = "/".repeat(30_000);
    assertThat(all)
        .allSatisfy(
            route ->
                assertThat(
                        begin(
                                route.method,
                                route.path()
                                    + "?limit=1&state="
                                    + value
                                    + "&rd="
                                    + site.url
                                    + value,
                                warden,
                                0)
                            .status())
                    .isLessThan(500));
  }
}
