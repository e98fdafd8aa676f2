package io.gafaelfawr.adapters.javalin;

import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.Routes;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.TwoReaders;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Handler;
import io.javalin.http.staticfiles.Location;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever Javalin makes of a request, nothing runs or is served unless its rule passed. */
class TwoReadersTest {
  private static final AccessRule ADMIN = AccessRule.allOf("admin");
  private static final List<String> PATHS =
      List.of(
          "/health",
          "/login",
          "/notes/1",
          "/admin/page",
          "/admin/events",
          "/admin/socket",
          "/admin/file.txt",
          "/files/secret",
          "/files/other",
          "/static/secret.txt",
          "/static/open.txt",
          "/static/staff",
          "/wrapped/page");

  enum Form {
    TABLE,
    REQUIRE,
    REQUIRE_IN_A_LAMBDA,
    GUARD_IN_BEFORE_MATCHED
  }

  private final int port = Daemon.freePort();
  @AutoClose private final Storage storage = Storage.inMemory();

  @AutoClose
  private final Gafaelfawr gate =
      Gafaelfawr.builder()
          .storage(storage)
          .baseUrl(WebUrl.parse("http://127.0.0.1:" + port))
          .scopes(Scopes.of("read", "admin"))
          .build();

  private final Map<String, String> tokens = Map.of("read", token("read"), "admin", token("admin"));
  private final TwoReaders readers = new TwoReaders(20, tokens);
  private final Set<String> socketUsers = ConcurrentHashMap.newKeySet();
  @TempDir private Path folder;

  private String token(String scope) {
    return gate.tokens().createService(Username.of("bot-" + scope), Scopes.of(scope)).reveal();
  }

  private void write(String path, String name, String scope) throws IOException {
    Files.createDirectories(folder.resolve(path).getParent());
    Files.writeString(folder.resolve(path), TwoReaders.mark(name, scope));
  }

  private GafaelfawrPlugin protect(JavalinConfig config, Form form) {
    if (form == Form.TABLE) {
      config.router.caseInsensitiveRoutes = true;
      config.routes.before(context -> context.headerMap().values().forEach(readers::saw));
      return GafaelfawrPlugin.of(
          Guard.of(gate),
          Routes.builder()
              .open("/health")
              .require("/admin/**", ADMIN)
              .require("/files/secret", ADMIN)
              .require("/static/secret.txt", ADMIN)
              .require("/static/staff/{file}", ADMIN)
              .open("/files/**")
              .open("/static/**")
              .open("/wrapped/**")
              .require("DELETE", "/notes/{id}", ADMIN)
              .otherwise(AccessRule.allOf("read"))
              .build());
    }
    GafaelfawrPlugin plugin = GafaelfawrPlugin.of(Guard.of(gate));
    for (String path :
        List.of("/admin/*", "/files/secret", "/static/secret.txt", "/static/staff/*")) {
      switch (form) {
        case REQUIRE -> config.routes.before(path, plugin.require(ADMIN));
        case REQUIRE_IN_A_LAMBDA ->
            config.routes.before(
                path,
                context -> {
                  plugin.require(ADMIN).handle(context);
                  if (!context.method().name().equals("OPTIONS")) {
                    readers.ran("admin", "admin");
                  }
                });
        default -> config.routes.beforeMatched(path, plugin.guard(ADMIN, says("admin", "admin")));
      }
    }
    return plugin;
  }

  private Handler says(String name, String scope) {
    return context -> context.result(readers.ran(name, scope));
  }

  private void configure(JavalinConfig config, Form form) {
    boolean table = form == Form.TABLE;
    GafaelfawrPlugin plugin = protect(config, form);
    config.registerPlugin(plugin);
    config.staticFiles.add(folder.toString(), Location.EXTERNAL);
    config
        .routes
        .get("/health", says("health", "nothing"))
        .get("/admin/page", says("admin", "admin"))
        .get("/wrapped/page", plugin.guard(ADMIN, says("wrapped", "admin")))
        .get(
            "/files/{name}",
            context ->
                says("file", context.pathParam("name").equals("secret") ? "admin" : "nothing")
                    .handle(context))
        .delete("/notes/{id}", says("delete", table ? "admin" : "nothing"))
        .post("/login", says("rest", table ? "read" : "nothing"))
        .get("/{page}", says("rest", table ? "read" : "nothing"))
        .sse("/admin/events", client -> client.sendEvent(readers.ran("events", "admin")))
        .ws(
            "/admin/socket",
            socket ->
                socket.onConnect(
                    opened -> socketUsers.add(GafaelfawrPlugin.socketPrincipal(opened).getName())));
  }

  @ParameterizedTest
  @CsvSource({
    "TABLE,''",
    "TABLE,/shop",
    "REQUIRE,''",
    "REQUIRE_IN_A_LAMBDA,/shop",
    "GUARD_IN_BEFORE_MATCHED,''"
  })
  void aGuardedHandlerRunsOnlyIfItsRulePassed(Form form, String path) throws IOException {
    write("admin/file.txt", "text", "admin");
    write("static/secret.txt", "secret", "admin");
    write("static/open.txt", "open", "nothing");
    write("static/staff/index.html", "index", "admin");
    Javalin application =
        Javalin.create(
                config -> {
                  config.router.contextPath = path.isEmpty() ? "/" : path;
                  configure(config, form);
                })
            .start("127.0.0.1", port);
    try {
      readers.play(port, path, PATHS, 1500);
      assertThat(readers.faults()).isEmpty();
      assertThat(readers.reached())
          .containsOnly(
              "health", "admin", "wrapped", "file", "delete", "rest", "events", "socket", "text",
              "secret", "open", "index");
      assertThat(socketUsers).containsOnly("bot-admin");
      Client admin = new Client("http://127.0.0.1:" + port + path).bearer(tokens.get("admin"));
      assertThat(admin.get("/files/%73ecret").text()).isEqualTo("<file needs admin>");
      assertThat(admin.get("/auth/api/v1/token-info").text()).contains("bot-admin");
      assertThat(admin.get("/files/a;b").status()).isEqualTo(form == Form.TABLE ? 400 : 200);
    } finally {
      application.stop();
    }
  }
}
