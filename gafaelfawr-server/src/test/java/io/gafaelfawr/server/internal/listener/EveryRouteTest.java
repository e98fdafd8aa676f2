package io.gafaelfawr.server.internal.listener;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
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
      "/|/health.*|/metrics|/log(in|out)|/\\.well-known/.*|/auth/(invitation|signed-out|device|docs.*|redoc|static/.*|openapi.json|tokens|openid/(login|logout|device|token|introspect|revoke))|/ingress/.*anonymous";
  private static final String GROUPS = API + "/managed-groups";
  private static final Map<String, String> PARAMETERS =
      Map.of(
          "{username}",
          "ada",
          "{key}",
          "K".repeat(22),
          "{group}",
          "crew",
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

    @Override
    public String toString() {
      return method + " " + template.replace(API, "");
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
            "github: {clientId: client-id}\ninitialAdmins: [root]\noidcServer: {enabled: true}\ngroupMapping: {'read:all': [lab-science], 'admin:userinfo': [mapped]}");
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
        RouteTable.of(
                site.own(
                    new HttpServer(
                        opened,
                        sink,
                        new HttpServer.Address("127.0.0.1", site.port),
                        Optional.empty())))
            .stream()
            .map(line -> line.split(" ", 2))
            .map(parts -> new Route(parts[0], parts[1]))
            .toList();
    guarded =
        all.stream()
            .filter(
                route ->
                    !route.template.matches(OPEN)
                        && !route.toString().equals("OPTIONS /auth/openid/userinfo"))
            .toList();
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
  void anOwnerGainsNoRightBeyondTheirGroup() {
    for (String group :
        List.of(
            "'hers','scopes':['read:all'],'owners':{'users':['olga']}",
            "'keepers','owners':{'users':['olga']}",
            "'granting','scopes':['admin:token'],'owners':{'users':['olga'],'groups':['keepers']}",
            "'mapped','owners':{'users':['olga']}",
            "'theirs','owners':{'users':['root']}")) {
      assertThat(warden.send("POST", GROUPS, "{'name':" + group + "}").status()).isEqualTo(201);
    }
    Client owner = site.logIn("olga");
    Client stranger = site.logIn("sam");
    JsonNode groups = warden.get(GROUPS).json();
    JsonNode scopes = owner.get(API + "/token-info").json().get("scopes");
    List<Route> aboutGroups =
        guarded.stream()
            .filter(route -> route.template.matches(".*/(managed-groups|access-requests).*"))
            .toList();
    var reading = List.of("GET /managed-groups/{group}", "GET /managed-groups/{group}/members");

    assertThat(guarded)
        .filteredOn(route -> route.writes() && route.template.startsWith(API))
        .filteredOn(route -> !route.toString().equals("DELETE /impersonation"))
        // This site has a provider, and so no passkeys.
        .allSatisfy(
            route ->
                assertThat(ask(stranger, route, "hers", "ada"))
                    .isEqualTo(route.template.contains("/passkeys") ? 404 : 403));
    assertThat(gained(owner, stranger, guarded, "hers", "ada"))
        .containsExactlyInAnyOrder(
            reading.get(0),
            reading.get(1),
            "PUT /managed-groups/{group}/members/{username}",
            "DELETE /managed-groups/{group}/members/{username}",
            "PUT /access-requests/{username}");
    for (String group : List.of("granting", "mapped", "keepers")) {
      assertThat(gained(owner, stranger, aboutGroups, group, "olga"))
          .as(group)
          .containsExactlyInAnyOrderElementsOf(reading);
    }
    for (String group : List.of("theirs", "absent")) {
      assertThat(gained(owner, stranger, aboutGroups, group, "olga")).as(group).isEmpty();
    }
    assertThat(owner.get(GROUPS).json().findValuesAsText("name"))
        .containsExactly("granting", "hers", "keepers", "mapped");
    assertThat(stranger.get(GROUPS).json()).isEmpty();
    assertThat(owner.send("PUT", API + "/people/olga", "{}").status()).isEqualTo(403);
    assertThat(owner.send("POST", API + "/people/olga/rename", "{'username':'boss'}").status())
        .isEqualTo(403);
    // Whether the walk left this member in depends on the order of the routes.
    owner.send("DELETE", GROUPS + "/hers/members/ada", null);
    assertThat(warden.get(GROUPS).json()).isEqualTo(groups);
    assertThat(owner.get(API + "/token-info").json().get("scopes")).isEqualTo(scopes);
  }

  /** Returns the routes that answer an owner otherwise than someone who owns nothing. */
  private static List<String> gained(
      Client owner, Client stranger, List<Route> routes, String group, String username) {
    return routes.stream()
        .filter(route -> !route.method.equals("HEAD"))
        .filter(
            route -> ask(stranger, route, group, username) != ask(owner, route, group, username))
        .map(Route::toString)
        .toList();
  }

  /** Sends a body that suits the route, so that no refusal is merely of its form. */
  private static int ask(Client client, Route route, String group, String username) {
    String body =
        switch (route.template.replace(API, "")) {
          case "/managed-groups", "/managed-groups/{group}" ->
              "{'name':'fresh','scopes':['admin:token'],'owners':{'users':['olga']}}";
          case "/access-requests/{username}" -> "{'group':'" + group + "'}";
          case "/admins", "/impersonation", "/sign-in-links", "/people/{username}/rename" ->
              "{'username':'boss'}";
          case "/tokens" -> "{'username':'bot-mine','token_type':'service'}";
          case "/users/{username}/tokens" -> "{'token_name':'mine'}";
          default -> "{}";
        };
    String template = route.template.replace("{group}", group).replace("{username}", username);
    return client
        .send(route.method, new Route(route.method, template).path(), route.writes() ? body : null)
        .status();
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
