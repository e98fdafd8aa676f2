package io.gafaelfawr.adapters.javalin;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.GafaelfawrFilter;
import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.adapters.storage.StorageBuilder;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Uid;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;
import org.eclipse.jetty.server.Server;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A servlet application, guarded in its own process, beside a server that logs people in. */
class FilterTest {
  /** Says what the application can see of a request, from another thread if asked. */
  private static final class Echo extends HttpServlet {
    @Override
    protected void service(HttpServletRequest request, HttpServletResponse response)
        throws IOException {
      HttpServletRequest seen =
          request.getParameter("async") == null
              ? request
              : (HttpServletRequest) request.startAsync().getRequest();
      var user = (GafaelfawrPrincipal) seen.getUserPrincipal();
      ObjectNode view =
          Json.object()
              .put("user", seen.getRemoteUser())
              .put("reader", seen.isUserInRole("read:all"))
              .put("admin", seen.isUserInRole("admin:token"))
              .put("uid", user.metadata().uid().map(Uid::value).orElse(null))
              .put("child", user.delegated().map(Token::reveal).orElse(null));
      view.set(
          "cookies",
          Json.strings(
              Stream.ofNullable(seen.getCookies())
                  .flatMap(Arrays::stream)
                  .map(Cookie::getName)
                  .toList()));
      view.set(
          "headers",
          Json.strings(
              Collections.list(seen.getHeaderNames()).stream()
                  .map(name -> name + ": " + Collections.list(seen.getHeaders(name)))
                  .toList()));
      response.getWriter().write(view.toString());
      if (request.isAsyncStarted()) {
        request.getAsyncContext().complete();
      }
    }
  }

  private static String startApplication(TestSite site) throws Exception {
    StorageBuilder stores =
        site.postgres == null
            ? Storage.builder().sqlite(site.folder.resolve("data/gafaelfawr.db"))
            : Storage.builder()
                .postgres(Secret.of(site.postgres.url()), Optional.empty())
                .redis(Secret.of(site.redis.url()), Optional.empty())
                .sessionSecret(Secret.of(site.environment.get("GAFAELFAWR_SESSION_SECRET")));
    Guard guard =
        Guard.of(
            site.own(
                Gafaelfawr.builder()
                    .storage(site.own(stores.open()))
                    .baseUrl(WebUrl.parse(site.url))
                    .build()));
    var context = new ServletContextHandler();
    ImmutableMap.of(
            "/git/*",
            "allow_cookies=false&auth_type=basic",
            "/bare/*",
            "use_authorization=true",
            "/lab/*",
            "notebook=true&use_authorization=true",
            "/jobs/*",
            "notebook=true",
            "/*",
            "scope=read:all",
            "/admin/*",
            "scope=admin:token")
        .forEach(
            (path, rule) ->
                context
                    .addFilter(
                        GafaelfawrFilter.of(guard, Guard.parseRule(rule)),
                        path,
                        EnumSet.of(DispatcherType.REQUEST))
                    .setAsyncSupported(true));
    context.addServlet(new Echo(), "/*").setAsyncSupported(true);
    var server = new Server(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    server.setHandler(context);
    server.start();
    site.own(server::stop);
    return "http://127.0.0.1:" + server.getURI().getPort();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void takesTheServersCookiesAndObeysItsRevocations(boolean shared, @TempDir Path folder)
      throws Exception {
    try (var site = new TestSite(folder, TestSite.GITHUB_SITE)) {
      site.gitHub();
      String app = startApplication(site.sharedIf(shared).start());
      assertThat(site.client().with("Accept", "text/html").get(app + "/page?a=%26").redirectQuery())
          .containsEntry("rd", app + "/page?a=%26");
      assertThat(site.client().get(app + "/page").error()).isEqualTo("401 no_authorization");

      Client ada = site.logIn("ada").with("X_Auth_Request_User", "forged");
      ada.cookies.put("theme", "dark");
      for (String path : List.of("/page", "/page?async")) {
        assertThat(ada.get(app + path).text())
            .startsWith(
                "{\"user\":\"ada\",\"reader\":true,\"admin\":false,\"uid\":3000000000,\"child\":null,\"cookies\":[\"theme\"]")
            .contains("Cookie: [theme=dark]")
            .doesNotContain("gafaelfawr", "forged");
      }
      Client own = site.logIn("ada").with("Authorization", "Token own");
      assertThat(own.get(app + "/page").text()).contains("Authorization: [Token own]");
      assertThat(own.get(app + "/bare/x").text()).contains("ada").doesNotContain("Authorization");
      JsonNode lab = own.get(app + "/lab/x").json();
      assertThat(lab.toString())
          .contains("Authorization: [Bearer " + lab.path("child").asText() + "]");
      assertThat(ada.with("Accept", "text/html").get(app + "/admin/x").text())
          .contains("signed in as ada", "admin:token");
      assertThat(ada.get(app + "/git/x").header("WWW-Authenticate")).startsWith("Basic");
      assertThat(ada.get(app + "/admin/x").error()).isEqualTo("403 insufficient_scope");
      assertThat(site.logIn("root").get(app + "/admin/x").json().get("admin").asBoolean()).isTrue();
      String child = ada.get(app + "/jobs/x").json().get("child").asText();
      assertThat(site.client().bearer(child).get(app + "/page").text())
          .contains("\"ada\"")
          .doesNotContain(child);

      assertThat(ada.send("DELETE", API + "/users/ada/tokens", null).status()).isEqualTo(204);
      await()
          .untilAsserted(
              () -> assertThat(ada.get(app + "/page").error()).isEqualTo("401 invalid_token"));
    }
  }
}
