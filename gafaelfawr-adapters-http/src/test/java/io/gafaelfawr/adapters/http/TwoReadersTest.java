package io.gafaelfawr.adapters.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.TwoReaders;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import jakarta.servlet.Filter;
import jakarta.servlet.Servlet;
import jakarta.servlet.ServletContainerInitializer;
import jakarta.servlet.ServletContext;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.websocket.server.ServerEndpoint;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.tomcat.websocket.server.WsSci;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.context.support.GenericWebApplicationContext;
import org.springframework.web.filter.HiddenHttpMethodFilter;
import org.springframework.web.servlet.DispatcherServlet;

/** Whatever a container and Spring MVC make of a request, nothing runs unless its rule passed. */
class TwoReadersTest {
  private static final AccessRule ADMIN = AccessRule.allOf("admin");
  private static final List<String> PATHS =
      List.of(
          "/health",
          "/data",
          "/notes/1",
          "/admin/files/a",
          "/admin/servlet",
          "/files/secret",
          "/files/other",
          "/public/forward",
          "/public/include",
          "/public/async",
          "/public/named",
          "/public/fail",
          "/admin/fail");

  private final int port = Daemon.freePort();
  private final String url = "http://127.0.0.1:" + port;
  @AutoClose private final Storage storage = Storage.inMemory();

  @AutoClose
  private final Gafaelfawr gate =
      Gafaelfawr.builder()
          .storage(storage)
          .baseUrl(WebUrl.parse(url))
          .scopes(Scopes.of("read", "admin"))
          .build();

  private final List<DecisionReport> decisions = new CopyOnWriteArrayList<>();
  private final Guard guard = Guard.builder(gate).observer(decisions::add).build();
  private final Map<String, String> tokens = Map.of("read", token("read"), "admin", token("admin"));
  private final TwoReaders readers = new TwoReaders(20, tokens);
  @TempDir private Path folder;

  private String token(String scope) {
    return gate.tokens().createService(Username.of("bot-" + scope), Scopes.of(scope)).reveal();
  }

  /** With a lone rule, what the table guards by method or by default is open. */
  @RestController
  record Controller(TwoReaders readers, boolean table) {
    @GetMapping("/health")
    String health() {
      return readers.ran("health", "nothing");
    }

    @RequestMapping("/admin/files/**")
    String admin() {
      return readers.ran("admin", "admin");
    }

    @GetMapping("/files/{name}")
    String file(@PathVariable("name") String name) {
      return name.equals("secret")
          ? readers.ran("secret", "admin")
          : readers.ran("file", "nothing");
    }

    @DeleteMapping("/notes/{id}")
    String delete() {
      return readers.ran("delete", table ? "admin" : "nothing");
    }

    @GetMapping({"/{page}", "/notes/{id}"})
    String rest() {
      return readers.ran("rest", table ? "read" : "nothing");
    }
  }

  private interface Action {
    void run(HttpServletRequest request, HttpServletResponse response)
        throws IOException, ServletException;
  }

  private static void serve(ServletContext context, String path, Action action) {
    serve(
        context,
        path,
        new HttpServlet() {
          @Override
          protected void service(HttpServletRequest request, HttpServletResponse response)
              throws IOException, ServletException {
            action.run(request, response);
          }
        });
  }

  private static void serve(ServletContext context, String path, Servlet servlet) {
    var added = context.addServlet(path, servlet);
    added.setAsyncSupported(true);
    added.addMapping(path);
  }

  /** Maps a filter as applications do, for requests alone. */
  private static void filter(ServletContext context, Filter filter, String... paths) {
    var added = context.addFilter(filter.getClass().getName(), filter);
    added.setAsyncSupported(true);
    added.addMappingForUrlPatterns(null, true, paths);
  }

  private void inspect(HttpServletRequest request) {
    Collections.list(request.getHeaderNames())
        .forEach(name -> readers.saw(request.getHeader(name)));
  }

  /** A servlet that would dispatch to itself for ever goes to the guarded one instead. */
  private static String destination(HttpServletRequest request) {
    boolean first = request.getAttribute("dispatched") == null;
    request.setAttribute("dispatched", true);
    return Objects.requireNonNullElse(
        first ? request.getHeader(TwoReaders.DESTINATION) : null, "/admin/servlet");
  }

  private void install(ServletContext context, boolean table) {
    if (table) {
      Routes routes =
          Routes.builder()
              .open("GET", "/health")
              .open("/public/**")
              .require("/admin/**", ADMIN)
              .require("/files/secret", ADMIN)
              .open("/files/**")
              .require("DELETE", "/notes/{id}", ADMIN)
              .otherwise(AccessRule.allOf("read"))
              .build();
      filter(context, GafaelfawrFilter.of(guard, routes), "/*");
    } else {
      filter(context, GafaelfawrFilter.of(guard, ADMIN), "/admin/*", "/files/secret");
    }
    filter(context, new HiddenHttpMethodFilter(), "/*");
    Filter tenant =
        (request, response, chain) ->
            chain.doFilter(
                new HttpServletRequestWrapper((HttpServletRequest) request) {
                  @Override
                  public String getHeader(String name) {
                    return name.equals("X-Tenant") ? "ours" : super.getHeader(name);
                  }
                },
                response);
    filter(context, tenant, "/*");
    serve(
        context,
        "/admin/tenant",
        (request, response) ->
            response
                .getWriter()
                .write(request.getHeader("X-Tenant") + " " + request.getRemoteUser()));
    if (table) {
      serve(
          context,
          "/public/named",
          (request, response) ->
              context.getNamedDispatcher("/admin/servlet").forward(request, response));
    }
    var spring = new GenericWebApplicationContext();
    spring.registerBean(Controller.class, () -> new Controller(readers, table));
    serve(context, "/", new DispatcherServlet(spring));
    serve(
        context,
        "/admin/servlet",
        (request, response) -> {
          inspect(request);
          // A servlet that ignores the method does get preflights, but nothing in or out.
          if (!request.getMethod().equals("OPTIONS") || request.getInputStream().read() >= 0) {
            readers.ran("servlet", "admin");
          }
          response.getWriter().write(TwoReaders.mark("servlet", "admin"));
        });
    serve(
        context,
        "/public/forward",
        (request, response) ->
            request.getRequestDispatcher(destination(request)).forward(request, response));
    serve(
        context,
        "/public/include",
        (request, response) ->
            request.getRequestDispatcher(destination(request)).include(request, response));
    serve(
        context,
        "/public/async",
        (request, response) -> request.startAsync().dispatch(destination(request)));
    serve(context, "/public/fail", (request, response) -> response.sendError(409));
    serve(context, "/admin/fail", (request, response) -> response.sendError(410));
    serve(
        context,
        "/public/sorry",
        (request, response) -> {
          inspect(request);
          response.getWriter().write(readers.ran("sorry", "nothing") + request.getRemoteUser());
        });
  }

  private AutoCloseable start(Container container, String path, boolean table) throws Exception {
    return container.start(
        port,
        path,
        folder,
        Map.of(409, "/admin/servlet", 410, "/public/sorry"),
        (classes, context) -> install(context, table));
  }

  @ParameterizedTest
  @CsvSource({"JETTY,'',true", "JETTY,/shop,false", "TOMCAT,/shop,true", "TOMCAT,'',false"})
  void aGuardedHandlerRunsOnlyIfItsRulePassed(Container container, String path, boolean table)
      throws Exception {
    try (var unused = start(container, path, table)) {
      readers.play(port, path, PATHS, 1500);
      assertThat(readers.faults()).isEmpty();
      assertThat(readers.reached())
          .containsOnly("health", "admin", "secret", "file", "delete", "rest", "servlet", "sorry");
      rightfulRequestsPass(new Client(url + path));
      if (table) {
        ambiguousRequestsAreRefused(new Client(url + path).bearer(tokens.get("admin")));
        dispatchesAreReadRightly(new Client(url + path));
      }
    }
  }

  private void rightfulRequestsPass(Client nobody) {
    Client admin = nobody.bearer(tokens.get("admin"));
    for (String path :
        List.of(
            "/public/forward",
            "/public/include",
            "/public/async",
            "/public/fail",
            "/%61dmin/servlet")) {
      decisions.clear();
      assertThat(admin.get(path).text()).as(path).isEqualTo("<servlet needs admin>");
      assertThat(decisions).as(path).hasSize(1);
    }
    Client forger = admin.with("X-Tenant", "forged").with(TwoReaders.DESTINATION, "/admin/tenant");
    assertThat(Stream.of("/admin/tenant", "/public/forward").map(path -> forger.get(path).text()))
        .containsOnly("ours bot-admin");
    assertThat(admin.get("/admin/fail").text()).endsWith("bot-admin");
    assertThat(nobody.get("/public/forward").error()).isEqualTo("401 no_authorization");
    assertThat(nobody.get("/public/fail").status()).isEqualTo(409);
    assertThat(nobody.get("/%68ealth").text()).isEqualTo("<health needs nothing>");
    Client preflight = nobody.with("Origin", url).with("Access-Control-Request-Method", "PUT");
    assertThat(preflight.send("OPTIONS", "/admin/servlet", null).status()).isEqualTo(200);
    assertThat(preflight.send("OPTIONS", "/admin/servlet", "body").status()).isEqualTo(400);
  }

  private void dispatchesAreReadRightly(Client nobody) {
    // A dispatch by name must satisfy every rule.
    String both =
        gate.tokens().createService(Username.of("bot-both"), Scopes.of("read", "admin")).reveal();
    for (String from : List.of("/public/forward", "/public/include")) {
      for (String to : List.of("../admin/servlet", "named", "./named")) {
        Client sent = nobody.with(TwoReaders.DESTINATION, to);
        assertThat(sent.bearer(both).get(from).text())
            .as("%s to %s", from, to)
            .isEqualTo("<servlet needs admin>");
        assertThat(sent.get(from).text()).as("%s to %s", from, to).doesNotContain("needs admin");
      }
      assertThat(nobody.with(TwoReaders.DESTINATION, "/admin/files/../../health").get(from).text())
          .isEqualTo("<health needs nothing>");
    }
    Client foreign =
        nobody.with("Origin", "https://other.example").with("Access-Control-Request-Method", "GET");
    // Spring has no CORS setting here, so it is the one to refuse, and with no body.
    assertThat(foreign.send("OPTIONS", "/health", null).text()).isEmpty();
    assertThat(foreign.send("OPTIONS", "/health", "body").status()).isBetween(400, 403);
  }

  @Test
  void tomcatsOwnSocketsAreGuarded() throws Exception {
    ServletContainerInitializer application =
        (classes, context) -> {
          new WsSci().onStartup(Set.of(Socket.class), context);
          install(context, true);
        };
    try (var unused = Container.TOMCAT.start(port, "", folder, Map.of(), application)) {
      URI address = URI.create("ws://127.0.0.1:" + port + "/admin/socket");
      WebSocket.Builder socket = HttpClient.newHttpClient().newWebSocketBuilder();
      assertThatThrownBy(() -> socket.buildAsync(address, new WebSocket.Listener() {}).join())
          .hasMessageContaining("WebSocketHandshakeException");
      socket
          .header("Authorization", "Bearer " + tokens.get("admin"))
          .buildAsync(address, new WebSocket.Listener() {})
          .join()
          .abort();
    }
  }

  @ServerEndpoint("/admin/socket")
  public static final class Socket {}

  private static void ambiguousRequestsAreRefused(Client admin) {
    assertThat(
            List.of(
                "/admin/x/../servlet",
                "/admin/servlet;a",
                "/admin%2Fservlet",
                "/health?_method=PUT"))
        .allSatisfy(path -> assertThat(admin.get(path).status()).as(path).isEqualTo(400));
  }
}
