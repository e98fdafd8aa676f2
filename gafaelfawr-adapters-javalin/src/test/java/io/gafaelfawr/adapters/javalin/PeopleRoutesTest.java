package io.gafaelfawr.adapters.javalin;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What HTTP adds to invitations and to the list of managed groups. */
class PeopleRoutesTest {
  private static final String GROUPS = API + "/managed-groups";

  @AutoClose static TestSite site;
  static Client admin;

  @BeforeAll
  static void start(@TempDir Path folder) {
    site = new TestSite(folder, "").start();
    admin = site.client().bearer(site.token("bot-admin", "admin:token"));
    for (String name : List.of("lab-c", "office", "lab-a", "lab-d", "lab-b")) {
      assertThat(admin.send("POST", GROUPS, "{'name':'" + name + "'}").status()).isEqualTo(201);
    }
  }

  @Test
  void aPreviewOfAnInvitationSpendsNothingAndItsButtonWorksOnce() {
    String url = invite("ada");
    Client chat = site.client();
    assertThat(chat.send("HEAD", url, null).status()).isEqualTo(200);
    Reply page = chat.get(url);
    assertThat(page.text()).contains("<form", code(url));
    assertThat(page.header("Cache-Control")).contains("no-store");
    assertThat(chat.get("/login?link=" + code(url)).status()).isEqualTo(403);
    assertThat(chat.get(API + "/user-info").status()).isEqualTo(401);

    Client browser = site.client().with("Sec-Fetch-Site", "same-origin");
    Reply accepted = accept(browser, url);
    assertThat(accepted.status()).isEqualTo(303);
    assertThat(accepted.header("Location")).isEqualTo(site.url + "/auth/tokens");
    assertThat(browser.get(API + "/user-info").json().path("username").asText()).isEqualTo("ada");
    assertThat(accept(site.client(), url).status()).isEqualTo(403);
  }

  @ParameterizedTest
  @CsvSource({
    "Sec-Fetch-Site, cross-site",
    "Sec-Fetch-Site, same-site",
    "Origin, https://elsewhere.example",
    "Origin, null"
  })
  void anotherSiteCannotAcceptAnInvitationOrSpendIt(String header, String value) {
    String url = invite("bea");
    Client browser = site.client();
    assertThat(accept(browser.with(header, value), url).status()).isEqualTo(403);
    assertThat(browser.cookies).isEmpty();
    assertThat(accept(browser.with("Origin", site.url), url).status()).isEqualTo(303);
  }

  @Test
  void theNextPageOfGroupsKeepsTheSearch() {
    Reply first = admin.get(GROUPS + "?q=LAB&limit=2");
    Reply last = admin.get(first.header("Link").replaceAll("<(.*)>; rel=\"next\"", "$1"));

    assertThat(first.json().findValuesAsText("name")).containsExactly("lab-a", "lab-b");
    assertThat(last.json().findValuesAsText("name")).containsExactly("lab-c", "lab-d");
    assertThat(last.header("Link")).isNull();
    assertThat(List.of(first, last))
        .allSatisfy(
            page -> {
              assertThat(page.header("X-Total-Count")).isEqualTo("4");
              assertThat(page.json().findValues("members")).isEmpty();
            });
  }

  @Test
  void aPageOfGroupsMayBeginAtANameThatNoGroupHas() {
    Reply page = admin.get(GROUPS + "?cursor=lab-cc");
    assertThat(page.json().findValuesAsText("name")).containsExactly("lab-d", "office");
    assertThat(page.json().findValues("members")).hasSize(2);
    assertThat(admin.get(GROUPS + "?limit=0").status()).isEqualTo(422);
  }

  private static String invite(String username) {
    Reply made =
        admin.send(
            "POST", API + "/sign-in-links", "{'username':'" + username + "','invitation':true}");
    assertThat(made.json().path("expires_in").asLong()).isEqualTo(Duration.ofDays(7).toSeconds());
    return made.json().get("url").asText();
  }

  private static Reply accept(Client browser, String url) {
    return browser.form("/auth/invitation", "invitation", code(url));
  }

  private static String code(String url) {
    return Client.parameters(URI.create(url).getRawQuery()).get("invitation");
  }
}
