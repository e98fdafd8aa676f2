package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.FakeGitHub;
import io.gafaelfawr.testing.Stub;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Cookie;

/** Runs a site's people and groups from its page. */
class PeopleBrowserIT extends PageDriver {
  @TempDir Path folder;

  @BeforeEach
  void forgetOtherSites() {
    browser.get("about:blank");
    browser.executeCdpCommand("Network.clearBrowserCookies", Map.of());
  }

  private static void signIn(TestSite site, String username) {
    browser.get(site.cli("login-link", username).out().strip());
    see("Everything that can act as you");
  }

  /** Takes the session out of the browser, so that a new login does not end it. */
  private static Cookie putAside() {
    Cookie session = browser.manage().getCookieNamed("gafaelfawr");
    browser.manage().deleteAllCookies();
    return session;
  }

  private static void resume(Cookie session, String url) {
    browser.manage().addCookie(session);
    browser.get(url);
  }

  @Test
  void aColleagueArrivesAndLeavesWithNoRestart() throws IOException {
    int port = Daemon.freePort();
    String url = "http://127.0.0.1:" + port;
    try (var site = new TestSite(folder, "").set("BASE_URL", url);
        var application =
            new Stub(
                request ->
                    Stub.Answer.ok(
                        "Hello, " + request.headers().getFirst("X-Auth-Request-Email")))) {
      startCaddy(site.start(), folder, port, application);
      signIn(site, "admin");
      press("Groups");
      press("Create group");
      type("name", "lab");
      type("description", MARKUP);
      tick("read:all");
      inspect("group-form", "Owning groups");
      press("Create");
      see("No members yet");
      press("People");
      see("1 in all");
      press("Invite");
      type("username", "admin");
      press("Make invitation");
      see("Someone here is already called admin");
      type("username", "erin");
      type("name", "Erin Ødegård");
      type("email", "erin@example.org");
      inspect("invite", "You can add groups later");
      press("Make invitation");
      see("within 7 days");
      String invitation = find(By.className("secret")).getText();
      assertThat(new Client(url).get(invitation).status()).as("a chat's preview").isEqualTo(200);
      press("Done");
      see("In no managed group");

      Cookie admin = putAside();
      browser.get(invitation);
      inspect("invitation", "You are invited");
      press("Accept and sign in");
      inspect("sessions", "Chrome on Linux");
      see("From 127.0.0.1");
      assertThat(find(By.id("sections")).getText()).doesNotContain("Groups");
      press("Go to the site");
      see("read:all");
      assertThat(application.requests).isEmpty();

      Cookie erin = putAside();
      resume(admin, url + "/auth/tokens#/people/erin");
      press("Add to group");
      type("group", "lab");
      type("expiry", "In 30");
      press("Add");
      inspect("person", "Added to the group");
      see("A link");
      resume(erin, url + "/auth/tokens");
      press("Go to the site");
      see("Hello, erin@example.org");

      resume(admin, url + "/auth/tokens#/groups/lab");
      press("Remove erin");
      press("Remove");
      see("No members yet");
      application.requests.clear();
      resume(erin, url + "/again");
      inspect("refused", "read:all");
      assertThat(application.requests).noneMatch(request -> request.toString().contains("/again"));

      resume(admin, url + "/auth/tokens#/people/erin");
      press("Edit person");
      type("name", MARKUP);
      press("Save");
      see(MARKUP);
      press("Rename");
      type("username", "erin-o");
      press("Rename");
      see("Formerly");
      press("People");
      see("2 in all");
      type("search", "EXAMPLE.org");
      inspect("people", "1 in all");
      press("Site history");
      press("Logins");
      inspect("logins", "Chrome on Linux");
      press("Administration");
      inspect("people-audit", "Rename user");
      see("Remove member");
      assertThat(consoleErrors()).allMatch(error -> error.contains("status of 403"));
    }
  }

  @Test
  void anOwnerPastesAListIntoTheirOwnGroup() throws IOException {
    try (var site = new TestSite(folder, "").start()) {
      Client admin = site.client().bearer(site.token("root", "admin:token"));
      admin.send(
          "POST",
          API + "/managed-groups",
          "{'name':'class','scopes':['read:all'],'owners':{'users':['olga']}}");
      admin.send("POST", API + "/managed-groups", "{'name':'secret'}");
      signIn(site, "olga");
      press("Groups");
      inspect("groups", "1 in all");
      assertThat(find(By.id("sections")).getText()).doesNotContain("People", "Requests");
      press("class");
      press("Add members");
      List<String> students = IntStream.range(10, 35).mapToObj(i -> "s" + i).toList();
      browser.executeScript(
          "arguments[0].value = arguments[1]",
          find(By.name("usernames")),
          "\ufeff1. Ada, \"bea\";@cy\u00a0dee\tada | eve and fay.\r\n- gus@example.org .. bot-x\n"
              + String.join("\n", students));
      press("Add");
      inspect("pasted", "Added 31 people");
      see("Not added: gus@example.org");
      see("Not added: bot-x");
      assertThat(
              admin.get(API + "/managed-groups/class/members").json().findValuesAsText("username"))
          .hasSize(31)
          .containsAll(students)
          .contains("ada", "bea", "cy", "dee", "eve", "fay");
      type("usernames", "gus");
      press("Add");
      inspect("group", "32 in all");
      press("Next");
      press("Change end of ada");
      type("expiry", "In 7");
      press("Save");
      see("Membership saved");
      assertThat(admin.get(API + "/people/ada").json().at("/groups/0/expires").isNumber()).isTrue();
      press("Remove members");
      type("usernames", "ada bea cy dee eve fay s10");
      press("Remove");
      see("25 in all");
      assertThat(consoleErrors()).hasSize(2).allMatch(error -> error.contains("/members/"));
    }
  }

  @Test
  void aGroupIsRenamedDeletedAndRevived() {
    try (var site = new TestSite(folder, "").start()) {
      Client admin = site.client().bearer(site.token("root", "admin:token"));
      String gid =
          admin
              .send(
                  "POST",
                  API + "/managed-groups",
                  "{'name':'lab','description':'The bench','scopes':['read:all']}")
              .json()
              .get("gid")
              .asText();
      signIn(site, "admin");
      press("Groups");
      press("lab");
      press("Edit group");
      type("name", "optics");
      type("owners", "olga, ada");
      press("Save");
      see("Renamed to optics");
      List.of("The bench", "read:all", "olga", gid).forEach(PageDriver::see);
      press("Delete group");
      press("Delete");
      see("No groups yet");
      press("Create group");
      type("name", "optics");
      assertThat(find(By.name("revive")).isDisplayed()).isFalse();
      press("Create");
      see("Take the name of a former group");
      tick("yes");
      press("Create");
      see(gid);
      assertThat(consoleErrors()).singleElement().asString().contains("status of 409");
    }
  }

  @Test
  void oneClickAdmitsSomeoneWhoWasRefused() throws IOException {
    try (var site = new TestSite(folder, TestSite.GITHUB_SITE + "accessRequests: true")) {
      FakeGitHub github = site.gitHub();
      Client root = site.start().logIn("root");
      root.send("POST", API + "/managed-groups", "{'name':'guests','scopes':['read:all']}");
      github.teams.clear();
      for (String username : List.of("nina", "otto")) {
        Client stranger = site.client();
        String state =
            stranger.get("/login?" + Client.query("rd", site.url)).redirectQuery().get("state");
        assertThat(
                stranger.get("/login?" + Client.query("code", username, "state", state)).status())
            .isEqualTo(403);
      }
      browser.executeCdpCommand(
          "Network.setCookie",
          Map.of("name", "gafaelfawr", "value", root.cookies.get("gafaelfawr"), "url", site.url));
      browser.get(site.url + "/auth/tokens#/requests");
      inspect("requests", "2 in all");
      press("Admit nina");
      see("Admitted nina to guests");
      see("1 in all");
      press("Dismiss otto");
      see("Nobody is waiting");
      assertThat(site.logIn("nina").get("/ingress/auth?scope=read:all").status()).isEqualTo(200);
      browser.get(site.url + "/auth/tokens#/people/nina");
      inspect("admitted", "Refused: in no group");
    }
  }
}
