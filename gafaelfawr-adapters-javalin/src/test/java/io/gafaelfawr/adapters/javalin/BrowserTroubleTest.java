package io.gafaelfawr.adapters.javalin;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Client;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What browsers meet at a site on plain HTTP, under a path that its proxy strips. */
class BrowserTroubleTest {
  private static final String BASE = "http://site.example/gate";

  @AutoClose private static TestSite site;

  @BeforeAll
  static void start(@TempDir Path folder) {
    site = new TestSite(folder, TestSite.GITHUB_SITE).set("BASE_URL", BASE);
    site.gitHub();
    site.start();
  }

  private static Client logIn(String username) {
    return TestSite.logIn(page(), BASE, username);
  }

  private static Client page() {
    return site.client().with("Accept", "text/html");
  }

  private static String cookie(Client browser) {
    return "gafaelfawr=" + browser.cookies.get("gafaelfawr");
  }

  private static String staleCookie() {
    Client browser = logIn("gone");
    String stale = cookie(browser);
    browser.get("/logout");
    return stale;
  }

  @Test
  void ofTwoCookiesTheLiveOneCounts() {
    String stale = staleCookie();
    Client ada = logIn("ada");
    for (String both : List.of(stale + "; " + cookie(ada), cookie(ada) + "; " + stale)) {
      Client browser =
          site.client()
              .with("Cookie", both)
              .with("X-CSRF-Token", ada.headers().get("X-CSRF-Token"));
      assertThat(browser.get("/ingress/auth").header("X-Auth-Request-User")).isEqualTo("ada");
      assertThat(
              browser
                  .send(
                      "POST",
                      API + "/users/ada/tokens",
                      "{'token_name':'" + both.indexOf(stale) + "'}")
                  .status())
          .isEqualTo(201);
    }
    assertThat(site.client().with("Cookie", stale + "; " + stale).get("/ingress/auth").error())
        .isEqualTo("401 invalid_token");
  }

  @Test
  void aLoginEndsBesideAStaleCookie() {
    Client browser = site.client();
    String state =
        browser.get("/login?" + Client.query("rd", BASE + "/app")).redirectQuery().get("state");
    Client back = site.client().with("Cookie", cookie(browser) + "; " + staleCookie());
    assertThat(back.get("/login?" + Client.query("code", "bea", "state", state)).header("Location"))
        .isEqualTo(BASE + "/app");
    assertThat(site.client().with("Cookie", cookie(back)).get("/ingress/auth").status())
        .isEqualTo(200);
  }

  @Test
  void logoutEndsEveryCookiesSession() {
    List<Client> browsers = List.of(logIn("cyd"), logIn("cyd"));
    site.client()
        .with("Cookie", cookie(browsers.get(0)) + "; " + cookie(browsers.get(1)))
        .get("/logout");
    assertThat(browsers)
        .extracting(browser -> browser.get("/ingress/auth").status())
        .containsOnly(401);
  }

  @Test
  void linksStayUnderThePath() {
    assertThat(page().get("/auth/tokens").redirectQuery())
        .containsEntry("rd", BASE + "/auth/tokens");
    Client dee = logIn("dee");
    assertThat(dee.send("POST", API + "/users/dee/tokens", "{'token_name':'a'}").header("Location"))
        .startsWith("/gate" + API + "/users/dee/tokens/");
    assertThat(dee.get(API + "/users/dee/token-change-history?limit=1").header("Link"))
        .startsWith("<" + site.url + "/gate" + API + "/users/dee/");
    assertThat(dee.get("/auth/openapi.json").json().at("/servers/0/url").asText())
        .isEqualTo("/gate");
  }

  @Test
  void plainHttpIsReportedWhereTheLoginFails() {
    Client.Reply lost = page().get("/login?code=ada&state=any");
    assertThat(lost.status()).isEqualTo(500);
    assertThat(lost.text()).contains("is plain HTTP", "Ask the desk");
  }

  @Test
  void aStoppedOwnerReadsTheReasonAndATokenDoesNot() {
    Client eve = logIn("eve");
    Client holder = page().with("X-Forwarded-Host", "site.example").bearer(site.token("eve"));
    Client warden = site.client().bearer(site.token("bot-warden", "admin:token"));
    warden.send("PUT", API + "/users/eve/account", "{'frozen':true,'reason':'Lost a <laptop>'}");
    assertThat(eve.get("/auth/tokens").text())
        .contains("frozen", "Lost a &lt;laptop&gt;", BASE + "/logout");
    assertThat(eve.get(API + "/user-info").error()).isEqualTo("403 account_frozen");
    assertThat(holder.get("/ingress/forward").text()).contains("frozen").doesNotContain("laptop");
    Client again = page();
    String state = again.get("/login?" + Client.query("rd", BASE)).redirectQuery().get("state");
    assertThat(again.get("/login?code=eve&state=" + state).text())
        .contains("Lost a &lt;laptop&gt;");

    warden.send("PUT", API + "/users/eve/account", "{'expires':1700000000}");
    assertThat(eve.get("/auth/tokens").text())
        .contains("expired at 22:13:20 UTC on 14 November 2023");
  }

  @Test
  void nginxGetsAPageOnlyIfItAsks() {
    Client fay = logIn("fay");
    String rule = "/ingress/auth?scope=admin:token&scope=admin:userinfo&satisfy=any";
    assertThat(fay.get(rule).header("X-Error-Page")).isNull();
    assertThat(fay.with("X-Gafaelfawr-Pages", "true").get(rule).header("X-Error-Page"))
        .contains("signed in as fay", "one of these", "Manage any token", "See any user");
  }
}
