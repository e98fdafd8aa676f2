package io.gafaelfawr.adapters.javalin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.Routes;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Handler;
import io.javalin.json.JsonMapper;
import java.lang.reflect.Type;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.jetty.ee10.websocket.server.config.JettyWebSocketServletContainerInitializer;
import org.eclipse.jetty.server.ForwardedRequestCustomizer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** An application with routes, error handlers and a JSON mapper of its own. */
class GafaelfawrPluginTest {
  private static final String OVERRIDE = "X-HTTP-Method-Override";
  private static final String TOKENS = "/auth/api/v1/users/ada/tokens";

  private final int port = Daemon.freePort();
  private final String url = "http://127.0.0.1:" + port;
  @AutoClose private final Storage storage = Storage.inMemory();

  @AutoClose
  private final Gafaelfawr gate =
      Gafaelfawr.builder()
          .storage(storage)
          .allocator(storage.idAllocator())
          .baseUrl(WebUrl.parse(url))
          .scopes(Scopes.of("read", "write"))
          .build();

  private final Guard guard = Guard.of(gate);
  private final GafaelfawrPlugin plugin = GafaelfawrPlugin.of(guard);
  private Javalin application;

  @AfterEach
  void stop() {
    application.stop();
  }

  private void start(Consumer<JavalinConfig> own) {
    application =
        Javalin.create(
                config -> {
                  own.accept(config);
                  config.registerPlugin(plugin);
                })
            .start("127.0.0.1", port);
  }

  private Client signIn() {
    var browser = new Client(url);
    assertThat(
            browser
                .get(guard.signInLink(Username.of("ada"), Scopes.of("read")).toString())
                .status())
        .isEqualTo(307);
    return browser.with(
        "X-CSRF-Token", browser.get("/auth/api/v1/login").json().get("csrf").asText());
  }

  @Test
  void aRouteIsGuardedByItsRule() {
    Handler greet = context -> context.result(GafaelfawrPlugin.principal(context).getName());
    start(
        config ->
            config
                .routes
                .get("/read", plugin.guard(AccessRule.allOf("read"), greet))
                .get("/write", plugin.guard(AccessRule.allOf("write"), greet)));
    assertThat(new Client(url).with("Accept", "text/html").get("/read").header("Location"))
        .startsWith(url + "/login?rd=");
    Client ada = signIn();
    assertThat(List.of(ada.get("/read").text(), ada.get("/write").error()))
        .containsExactly("ada", "403 insufficient_scope");
    String token =
        ada.send("POST", TOKENS, "{'token_name':'a','scopes':['read']}")
            .json()
            .get("token")
            .asText();
    assertThat(ada.send("DELETE", TOKENS + "/", null).status()).isEqualTo(404);
    assertThat(new Client(url).bearer(token).get("/read").text()).isEqualTo("ada");
  }

  @Test
  void aRuleOverEverythingLeavesOnlyOurOwnRoutesOpen() {
    start(
        config ->
            config
                .routes
                .before(plugin.require(AccessRule.allOf("read")))
                .post("/login", context -> context.result("theirs"))
                .get("/auth/static/{any}", context -> context.result("theirs")));
    assertThat(
            List.of(
                new Client(url).send("POST", "/login", "").status(),
                new Client(url).get("/auth/static/style.css").status()))
        .containsOnly(401);
    assertThat(signIn().send("POST", "/login", "").text()).isEqualTo("theirs");
  }

  @Test
  void anOverrideReachesNeitherTheirRoutesNorOursUnchecked() {
    start(
        config ->
            config
                .routes
                .before(plugin.require(AccessRule.allOf("read")))
                .post("/login", context -> context.result("theirs")));
    assertThat(new Client(url).with(OVERRIDE, "POST").get("/login").status()).isEqualTo(401);
    Client ada = signIn();
    assertThat(ada.with("X-CSRF-Token", "wrong").with(OVERRIDE, "DELETE").get(TOKENS).error())
        .isEqualTo("400 invalid_request");
    assertThat(ada.with(OVERRIDE, "GET").send("POST", TOKENS, "").status()).isEqualTo(200);
  }

  @Test
  void aTableRefusesWhatItDoesNotNameButForOurOwnRoutes() {
    Routes routes = Routes.builder().require("GET", "/data", AccessRule.allOf("read")).build();
    Handler echo =
        context -> context.result(GafaelfawrPlugin.principal(context) + " " + context.cookieMap());
    application =
        Javalin.create(
                config -> {
                  config.registerPlugin(GafaelfawrPlugin.of(guard, routes));
                  config.routes.get("/data", echo).post("/data", echo).post("/login", echo);
                })
            .start("127.0.0.1", port);
    Client ada = signIn();
    assertThat(ada.get("/data").text()).isEqualTo("ada {}");
    assertThat(ada.send("POST", TOKENS, "{'token_name':'a'}").status()).isEqualTo(201);
    assertThat(Stream.of("/data", "/login").map(path -> ada.send("POST", path, "").error()))
        .containsOnly("403 permission_denied");
  }

  @Test
  void aPluginThatWasNeverRegisteredFailsWhatItCannotWhollyGuard() {
    AccessRule rule = AccessRule.allOf("read");
    Handler page = context -> context.result("page");
    application =
        Javalin.create(
                config ->
                    config
                        .routes
                        .before("/a", plugin.require(rule))
                        .before("/b", plugin.guard(rule, page))
                        .get("/c", plugin.guard(rule, page))
                        .get("/*", page))
            .start("127.0.0.1", port);
    Token token = gate.tokens().createService(Username.of("bot-a"), Scopes.of("read"));
    Client bot = new Client(url).bearer(token.reveal());
    assertThat(Stream.of("/a", "/b", "/c").map(path -> bot.get(path).status()))
        .containsExactly(500, 500, 200);
  }

  @Test
  void ourLinksTakeTheirSchemeOnlyFromAProxy() {
    // Jetty's customizer stands in for a peer with a public address.
    start(
        config ->
            config.jetty.modifyHttpConfiguration(http -> http.addCustomizer(peerFromHeader())));
    Client ada = signIn().with("X-Forwarded-Proto", "https");
    String history = "/auth/api/v1/users/ada/token-change-history?limit=1";
    assertThat(ada.with("X-Peer", "10.0.0.1").get(history).header("Link")).startsWith("<https:");
    assertThat(ada.with("X-Peer", "203.0.113.9").get(history).header("Link")).startsWith("<http:");
  }

  private static ForwardedRequestCustomizer peerFromHeader() {
    var customizer = new ForwardedRequestCustomizer();
    customizer.setForwardedOnly(true);
    customizer.setForwardedForHeader("X-Peer");
    return customizer;
  }

  @Test
  void aRuleAlsoGuardsTheWebSocketsAtItsPaths() {
    start(
        config ->
            config.routes.before(plugin.require(AccessRule.allOf("read"))).ws("/*", socket -> {}));
    onlyATokenOpens("/feed", "/login");
  }

  private void onlyATokenOpens(String... paths) {
    Token token = gate.tokens().createService(Username.of("bot-a"), Scopes.of("read"));
    for (String path : paths) {
      URI address = URI.create("ws://127.0.0.1:" + port + path);
      assertThatThrownBy(
              () ->
                  HttpClient.newHttpClient()
                      .newWebSocketBuilder()
                      .buildAsync(address, new WebSocket.Listener() {})
                      .join())
          .hasMessageContaining("WebSocketHandshakeException");
      HttpClient.newHttpClient()
          .newWebSocketBuilder()
          .header("Authorization", "Bearer " + token.reveal())
          .buildAsync(address, new WebSocket.Listener() {})
          .join()
          .abort();
    }
  }

  @Test
  void anErrorHandlerCanBeGuarded() {
    Handler lost = plugin.guard(AccessRule.allOf("read"), context -> context.result("lost"));
    start(config -> config.routes.error(404, lost));
    assertThat(signIn().get("/nowhere").text()).isEqualTo("lost");
    assertThat(new Client(url).get("/nowhere").error()).isEqualTo("401 no_authorization");
  }

  @Test
  void aTableGuardsJettysOwnSockets() {
    Routes routes = Routes.builder().otherwise(AccessRule.allOf("read")).build();
    application =
        Javalin.create(
                config -> {
                  config.registerPlugin(GafaelfawrPlugin.of(guard, routes));
                  config.jetty.modifyServletContextHandler(
                      context ->
                          JettyWebSocketServletContainerInitializer.configure(
                              context,
                              (servlets, sockets) ->
                                  sockets.addMapping("/feed", (in, out) -> new Socket())));
                })
            .start("127.0.0.1", port);
    onlyATokenOpens("/feed");
  }

  @org.eclipse.jetty.websocket.api.annotations.WebSocket
  public static final class Socket {}

  @Test
  void aLaterWildcardRouteLeavesLoginAlone() {
    application =
        Javalin.create(
                config -> {
                  config.registerPlugin(plugin);
                  config.routes.get("/{page}", context -> context.result("theirs"));
                })
            .start("127.0.0.1", port);
    assertThat(signIn().get("/about").text()).isEqualTo("theirs");
  }

  @Test
  void theApplicationKeepsItsRoutesErrorsMapperAndLimits() {
    start(
        config -> {
          config.jsonMapper(
              new JsonMapper() {
                @Override
                public String toJsonString(Object value, Type type) {
                  return "mapped";
                }
              });
          config.http.maxRequestSize = 4 << 20;
          config
              .routes
              .get("/", context -> context.json(List.of()))
              .post("/upload", context -> context.result("" + context.bodyAsBytes().length))
              .get(
                  "/broken",
                  context -> {
                    throw new IllegalStateException();
                  })
              .exception(IllegalStateException.class, (e, context) -> context.result("handled"))
              .error(404, context -> context.result("lost"));
        });
    Client ada = signIn();
    assertThat(
            Stream.of("/", "/broken", "/nowhere", "/health", "/ingress/auth")
                .map(path -> ada.get(path).text()))
        .containsExactly("mapped", "handled", "lost", "lost", "lost");
    assertThat(ada.send("POST", "/upload/", new byte[2 << 20]).text()).isEqualTo("2097152");
    assertThat(ada.send("POST", TOKENS, new byte[2 << 20]).error()).isEqualTo("413 body_too_large");
    assertThat(ada.get("/auth/api/v1/user-info").json().get("username").asText()).isEqualTo("ada");
  }

  @Test
  void underAContextPathAPersonLogsInAndReadsARefusal() {
    try (Gafaelfawr nested =
        Gafaelfawr.builder()
            .storage(storage)
            .allocator(storage.idAllocator())
            .baseUrl(WebUrl.parse(url + "/shop"))
            .scopes(Scopes.of("write"))
            .build()) {
      Guard own =
          Guard.builder(nested)
              .scopeDescriptions(Map.of(Scope.of("write"), "Change things"))
              .build();
      GafaelfawrPlugin shop = GafaelfawrPlugin.builder(own).errorFooter("<b>Ask us</b>").build();
      application =
          Javalin.create(
                  config -> {
                    config.router.contextPath = "/shop";
                    config.registerPlugin(shop);
                    config.routes.get(
                        "/edit", shop.guard(AccessRule.allOf("write"), context -> {}));
                  })
              .start("127.0.0.1", port);
      Client ada = new Client(url + "/shop").with("Accept", "text/html");
      for (String path : List.of("/edit", "/auth/tokens")) {
        assertThat(ada.get(path).header("Location")).startsWith(url + "/shop/login?");
        assertThat(ada.get(path).redirectQuery()).containsEntry("rd", url + "/shop" + path);
      }
      assertThat(
              ada.get(own.signInLink(Username.of("ada"), Scopes.of()).toString())
                  .header("Location"))
          .isEqualTo(url + "/shop/auth/tokens");
      assertThat(ada.get("/edit").text())
          .contains("signed in as ada", "Change things", "<b>Ask us</b>", url + "/shop/auth/tokens")
          .doesNotContain("/logout");
      assertThat(ada.get("/auth/api/v1/users/ada/token-change-history?limit=1").header("Link"))
          .startsWith("<" + url + "/shop/auth/api/v1/");
    }
  }
}
