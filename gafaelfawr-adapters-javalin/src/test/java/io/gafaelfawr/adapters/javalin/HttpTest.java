package io.gafaelfawr.adapters.javalin;

import static io.gafaelfawr.testing.SiteFixture.API;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Strings;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.FakeGitHub;
import java.net.URI;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The routes of one standalone site with GitHub login. */
class HttpTest {
  @AutoClose private static TestSite site;
  private static FakeGitHub github;

  @BeforeAll
  static void start(@TempDir Path folder) {
    site = new TestSite(folder, TestSite.GITHUB_SITE);
    github = site.gitHub();
    site.start();
  }

  @Test
  void aBrowserLogsInPassesAndLogsOut() {
    Client browser = site.logIn("ada");
    browser.cookies.put("theme", "dark");
    Reply pass = browser.get("/ingress/auth?scope=read:all&notebook=YES&use_authorization=on");
    assertThat(
            List.of(
                pass.header("X-Auth-Request-User"),
                pass.header("Cookie"),
                pass.header("Authorization")))
        .containsExactly("ada", "theme=dark", "Bearer " + pass.header("X-Auth-Request-Token"));
    assertThat(browser.get("/auth/gms?group=lab-science&group=other").text())
        .isEqualTo("lab-science\r\n");
    Client copy = site.client().with("Cookie", "gafaelfawr=" + browser.cookies.get("gafaelfawr"));
    assertThat(browser.get("/logout").header("Set-Cookie"))
        .isEqualTo("gafaelfawr=; Max-Age=0; Path=/; HttpOnly; SameSite=Lax");
    assertThat(copy.get("/ingress/auth").error()).isEqualTo("401 invalid_token");
    assertThat(github.revoked).contains("ada");
  }

  @Test
  void aWriteByCookieNeedsTheCsrfToken() {
    Client browser = site.logIn("bea");
    String path = API + "/users/bea/tokens";
    assertThat(
            browser.with("X-CSRF-Token", "wrong").send("POST", path, "{'token_name':'a'}").error())
        .isEqualTo("403 invalid_csrf");
    Reply created = browser.send("POST", path, "{'token_name':'a'}");
    assertThat(browser.send("POST", path, "{'token_name':'a'}").error())
        .isEqualTo("409 duplicate_token_name");
    assertThat(browser.send("DELETE", created.header("Location"), null).status()).isEqualTo(204);
    assertThat(
            browser
                .get(created.header("Location") + "/change-history")
                .json()
                .findValuesAsText("action"))
        .containsExactly("revoke", "create");
  }

  @Test
  void aFailurePageKeepsTheUsersTextAsText() {
    Client browser = site.client();
    String state = browser.get("/login?rd=" + site.url).redirectQuery().get("state");
    Reply page = browser.get("/login?" + Client.query("code", "<i>{{footer}}", "state", state));
    assertThat(page.status()).isEqualTo(403);
    assertThat(page.text()).contains("&lt;i&gt;{{footer}}").containsOnlyOnce("<b>Ask the desk</b>");
  }

  @Test
  void refusalsTravelAsNginxNeedsThem() {
    Client bot = site.client().bearer(site.token("bot-limited"));
    assertThat(bot.get("/ingress/auth?service=scarce").header("X-RateLimit-Remaining"))
        .isEqualTo("0");
    Reply limited = bot.get("/ingress/auth?service=scarce");
    assertThat(
            List.of(
                limited.error(), limited.header("X-Error-Status"), limited.header("X-Error-Body")))
        .containsExactly("403 rate_limited", "429", limited.text());
    assertThat(
            site.client().with("X-Requested-With", "XMLHttpRequest").get("/ingress/auth").error())
        .isEqualTo("403 no_authorization");
    assertThat(bot.get("/ingress/auth?minimum_lifetime=9999999999999999").error())
        .isEqualTo("422 invalid_minimum_lifetime");
  }

  @Test
  void theBootstrapTokenWorksOnlyOnItsOwnRoutes() {
    assertThat(
            Stream.of(
                    API + "/admins",
                    API + "/history/token-changes",
                    API + "/user-info",
                    API + "/users/ada/tokens",
                    API + "/quota-overrides",
                    "/ingress/auth")
                .map(path -> site.admin().get(path).status()))
        .containsExactly(200, 200, 401, 401, 401, 401);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "null",
        "[]",
        "{",
        "{} {}",
        "{'username':7,'token_type':'service'}",
        "{'username':'bot-a','username':'bot-b','token_type':'service'}",
        "+'uid':1e99",
        "+'uid':1.5",
        "+'uid':true",
        "+'scopes':'a'",
        "+'scopes':['a b']",
        "+'scopes':[null]",
        "+'groups':[1]",
        "+'expires':1e30",
        "+'expires':'soon'",
        "+'name':'\\ud800'"
      })
  void aBadBodyIs422(String body) {
    String json =
        body.startsWith("+")
            ? "{'username':'bot-a','token_type':'service'," + body.substring(1) + "}"
            : body;
    assertThat(site.admin().send("POST", API + "/tokens", json).status()).isEqualTo(422);
  }

  @Test
  void historyLinksKeepTheFilterAndTheProxysScheme() {
    IntStream.range(0, 3).forEach(i -> site.token("bot-paged"));
    Reply page =
        site.admin()
            .with("X-Forwarded-Proto", "https")
            .get(API + "/history/token-changes?username=bot-paged&limit=2");
    assertThat(page.header("X-Total-Count")).isEqualTo("3");
    assertThat(page.header("X-Total-Count-Estimated")).isNull();
    assertThat(page.header("Link"))
        .containsPattern(
            "<https://127.0.0.1:\\d+/auth/api/v1/history/token-changes\\?username=bot-paged&limit=2&cursor=\\d+_\\d+>; rel=\"next\"");
  }

  @Test
  void noCacheMayKeepAReplyThatHoldsASecret(@TempDir Path folder) {
    try (var links = new TestSite(folder, "oidcServer: {enabled: true}").start()) {
      Client admin = links.client().bearer(links.token("olga", "admin:token", "user:token"));
      assertThat(
              List.of(
                  admin.send("POST", API + "/sign-in-links", "{'username':'bea'}"),
                  admin.send(
                      "POST", API + "/tokens", "{'username':'bot-a','token_type':'service'}"),
                  admin.send("POST", API + "/users/olga/tokens", "{'token_name':'a'}"),
                  admin.send(
                      "POST",
                      API + "/oidc-clients",
                      "{'description':'a','return_uri':'https://a.example/b'}"),
                  site.logIn("ada").get(API + "/login")))
          .allSatisfy(
              reply -> {
                assertThat(reply.status()).as(reply.text()).isBetween(200, 201);
                assertThat(reply.header("Cache-Control")).isEqualTo("no-store");
              });
    }
  }

  @Test
  void theIndexLinksToPagesThatAreServed() {
    JsonNode index = site.client().get("/").json();
    assertThat(index.path("description").asText()).contains("authentication");
    assertThat(
            Stream.of("repository_url", "documentation_url").map(name -> index.path(name).asText()))
        .allSatisfy(
            url -> {
              assertThat(url).startsWith(site.url);
              assertThat(site.client().get(url.substring(site.url.length())).status())
                  .isEqualTo(200);
            });
  }

  @Test
  void useAuthorizationWithNoChildDropsTheClientsOwnInEveryDialect() {
    Client browser =
        site.logIn("ada").with("Authorization", "Token own").with("X-Forwarded-Host", "a.example");
    Function<String, Stream<String>> seen =
        rule ->
            Stream.of(
                    "/ingress/auth?" + rule,
                    "/ingress/forward?" + rule,
                    "/ingress/envoy/"
                        + Base64.getUrlEncoder()
                            .withoutPadding()
                            .encodeToString(rule.getBytes(UTF_8))
                        + "/")
                .map(browser::get)
                .map(reply -> reply.status() + Strings.nullToEmpty(reply.header("Authorization")));
    assertThat(seen.apply("use_authorization=true")).containsOnly("200");
    assertThat(seen.apply("use_authorization=false")).containsOnly("200Token own");
  }

  @ParameterizedTest
  @CsvSource({"/auth/docs,4", "/auth/redoc,3"})
  void theViewerIsServedFromTheJar(String page, int count) {
    Matcher files =
        Pattern.compile("(?:src|href)=\"(.*?)\"").matcher(site.client().get(page).text());
    assertThat(
            files
                .results()
                .map(
                    file ->
                        site.client()
                            .get(URI.create(page).resolve(file.group(1)).toString())
                            .status()))
        .hasSize(count)
        .containsOnly(200);
    assertThat(site.client().get("/auth/static/..%2Fopenapi.yaml").status()).isBetween(400, 404);
  }

  @Test
  void anImpersonationShowsEverywhereAndEnds() {
    site.logIn("cleo");
    Client root = site.logIn("root");
    String path = API + "/impersonation";
    assertThat(
            site.client()
                .bearer(site.token("bot-admin", "admin:token"))
                .send("PUT", path, "{'username':'cleo'}")
                .status())
        .isEqualTo(403);
    assertThat(
            Stream.of("nobody", "cleo", "cleo")
                .map(name -> root.send("PUT", path, "{'username':'" + name + "'}").status()))
        .containsExactly(404, 200, 409);
    assertThat(root.get("/ingress/auth?scope=read:all&notebook=true").header("X-Auth-Request-User"))
        .isEqualTo("cleo");
    await()
        .until(
            () -> root.get(API + "/users/cleo/token-auth-history").text().contains("impersonator"));
    assertThat(
            Stream.of("/token-info", "/user-info", "/users/cleo/token-change-history")
                .map(route -> root.get(API + route).json().findPath("impersonator").asText()))
        .containsOnly("root");
    assertThat(
            Stream.of("GET", "DELETE", "GET").map(method -> root.send(method, path, null).status()))
        .containsExactly(200, 204, 404);
    assertThat(root.get(API + "/history/admins?username=cleo").json().findValuesAsText("action"))
        .containsExactly("end_impersonation", "begin_impersonation");
  }
}
