package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.user.GroupName;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** Drives Chromium through each job. */
class BrowserIT extends PageDriver {
  @AutoClose private static TestSite site;

  @BeforeAll
  static void start(@TempDir Path folder) {
    site =
        new TestSite(
                folder,
                "oidcServer: {enabled: true}\nerrorFooter: Ask <a href='/help'>the help desk</a>.\nquota: {default: {api: {tap: 500}, notebook: {cpu: 4, memory: 16}, disk: {/home: 32212254720}}}")
            .start();
  }

  private static void signIn(String... linkArguments) {
    browser.get(
        site.cli(
                Stream.concat(Stream.of("login-link"), Arrays.stream(linkArguments))
                    .toArray(String[]::new))
            .out()
            .strip());
    see("Everything that can act as you");
  }

  private static String createToken(String name) {
    press("Create token");
    type("name", name);
    tick("read:all");
    press("Create");
    return find(By.className("secret")).getText();
  }

  /** Returns another administrator, for the routes that do not take the bootstrap token. */
  private static Client colleague() {
    return site.client().bearer(site.token("root", "admin:token"));
  }

  private static int status(String token) {
    return site.client().bearer(token).get("/ingress/auth?scope=read:all").status();
  }

  @Test
  void aUserManagesTheirTokens() throws IOException {
    signIn("ada", "--scope", "read:all");
    inspect("empty", "No user tokens yet");
    press("Create token");
    inspect("create", "Read everything");
    press("Cancel");
    String token = createToken("laptop");
    press("Copy");
    inspect("secret", "curl -H \"Authorization: Bearer " + token);
    press("Done");
    see("laptop");
    assertThat(browser.getPageSource()).doesNotContain(token);
    site.client().bearer(token).get("/ingress/auth?delegate_to=portal&delegate_scope=read:all");
    site.client()
        .with("Cookie", "gafaelfawr=" + browser.manage().getCookieNamed("gafaelfawr").getValue())
        .get("/ingress/auth?notebook=true");
    await()
        .until(() -> site.client().bearer(token).get(API + "/token-info").json().has("last_used"));
    browser.navigate().refresh();
    inspect("tokens", "Delegated to portal");
    createToken(MARKUP);
    press("Done");
    see(MARKUP);
    press("Revoke laptop");
    inspect("revoke", "cannot be undone");
    press("Revoke");
    see("Token revoked");
    assertThat(status(token)).isEqualTo(401);
    press("Account");
    inspect("account", "500 requests a minute");
    IntStream.range(0, 25).forEach(i -> site.token("ada"));
    press("History");
    see("32 in all");
    press("Older");
    inspect("history", MARKUP);
    type("token_type", "notebook");
    press("Filter");
    see("1 in all");
    press("Token use");
    inspect("uses", "laptop");
  }

  @Test
  void anAdministratorActsOnAUser() throws IOException {
    String token =
        site.admin()
            .send(
                "POST",
                API + "/tokens",
                "{'username':'bea','token_type':'user','token_name':'script','scopes':['read:all'],'name':'"
                    + MARKUP
                    + "'}")
            .json()
            .get("token")
            .asText();
    signIn();
    press("People");
    inspect("users", "Signed in");
    type("search", "bea");
    press("Open this username");
    press("Edit script");
    type("name", "renamed");
    type("expiry", "In 7");
    press("Save");
    see("in 7 days");
    press("Freeze or expire");
    tick("yes");
    type("reason", MARKUP);
    inspect("freeze", "The user can read this");
    press("Save");
    inspect("user", MARKUP);
    assertThat(status(token)).isEqualTo(403);
    press("Freeze or expire");
    tick("yes");
    press("Save");
    see("Active");
    press("Impersonate");
    press("Impersonate");
    see("You are impersonating bea");
    press("Account");
    inspect("impersonating", MARKUP);
    press("Stop impersonating");
    see("Site history");
    browser.get(site.url + "/auth/tokens#/users/bea");
    press("Revoke all tokens");
    press("Revoke all");
    see("All tokens revoked");
    assertThat(status(token)).isEqualTo(401);
    press("Delete user");
    inspect("delete", "Whoever next signs in");
    press("Delete and free the name");
    see("Deleted bea");
    press("Site history");
    press("Administration");
    inspect("audit", "Freeze account");
    see("Delete user");
    assertThat(colleague().get(API + "/users/bea/account").json().get("known").asBoolean())
        .as("known from the history alone")
        .isTrue();
  }

  @Test
  void anAdministratorRunsTheSite() throws IOException {
    signIn();
    press("Service tokens");
    press("Create service token");
    type("username", "bot-ingest");
    tick("read:all");
    press("Create");
    assertThat(status(find(By.className("secret")).getText())).isEqualTo(200);
    press("Done");
    inspect("services", "bot-ingest");
    press("Administrators");
    press("Add administrator");
    type("username", "second");
    press("Add");
    inspect("admins", "second");
    press("Remove second");
    press("Remove");
    await().until(() -> site.admin().get(API + "/admins").json().size() == 1);
    press("Quota overrides");
    press("Edit overrides");
    press("Add API limit");
    type("service", "tap");
    type("requests", "7");
    press("Add disk limit");
    type("mount", "/home");
    type("size", "1.5");
    press("Save");
    inspect("quotas", "7 requests a minute");
    see("1.5 GiB");
    press("Remove all");
    press("Remove");
    see("No overrides");
    press("OpenID clients");
    press("Register client");
    type("client", "wiki");
    type("redirect_uris", "https://wiki.example.org/callback");
    press("Register");
    see("Secret of wiki");
    press("Done");
    press("Edit wiki");
    type("description", "The project's wiki");
    press("Save");
    inspect("clients", "The project's wiki");
    press("New secret wiki");
    press("Replace");
    see("Secret of wiki");
    press("Done");
    see("wiki");
    press("Delete wiki");
    press("Delete");
    see("No clients yet");
  }

  @Test
  void threeHundredTokensAreSearchedPagedAndRevokedTogether() throws IOException {
    long soon = Instant.now().plus(Duration.ofDays(2)).getEpochSecond();
    List<String> tokens =
        IntStream.range(0, 300)
            .mapToObj(
                i ->
                    site.admin()
                        .send(
                            "POST",
                            API + "/tokens",
                            "{'username':'cleo','token_type':'user','token_name':'job-%03d','scopes':['read:all'],'expires':%s}"
                                .formatted(i, i < 3 ? soon : null))
                        .json()
                        .get("token")
                        .asText())
            .toList();
    signIn("cleo", "--scope", "read:all");
    see("1–10 of 300");
    assertThat((Long) browser.executeScript("return document.body.scrollHeight")).isLessThan(2000);
    press("Next");
    see("11–20 of 300");
    press("Show which");
    inspect("ending", "ends soon");
    press("Select all 3");
    see("3 selected");
    press("Show all tokens");
    type("search", "JOB-01");
    press("Select all 10");
    inspect("selected", "10 selected");
    failRequestsFor(TestSite.key(tokens.get(14)));
    press("Revoke selected");
    press("Revoke");
    inspect("partly-revoked", "Revoked 9 of 10. Not revoked: job-014.");
    assertThat(Stream.of(0, 10, 14, 19, 20).map(i -> status(tokens.get(i))))
        .containsExactly(200, 401, 200, 401, 200);
    failRequestsFor("nothing");
    press("Revoke");
    see("Revoked 10 tokens");
    assertThat(status(tokens.get(14))).isEqualTo(401);
    assertThat(consoleErrors()).allMatch(error -> error.contains(TestSite.key(tokens.get(14))));
  }

  private static void failRequestsFor(String ending) {
    browser.executeCdpCommand("Network.enable", Map.of());
    browser.executeCdpCommand("Network.setBlockedURLs", Map.of("urls", List.of("*/" + ending)));
  }

  @Test
  void theQuotaFormLosesNothing() throws IOException {
    String overrides = API + "/quota-overrides";
    String rules =
        "{'default':{'api':{'tap':0},'notebook':{'cpu':0.25,'memory':1.5,'spawn':false},'disk':{'/a b':9007199254740993,'/none':0}},'groups':{'idle':{},'lab':{'tap':{'sso':{'concurrent':2}},'disk':{'/home':1610612736}}},'bypass':['staff']}";
    Reply stored = site.admin().send("PUT", overrides, rules);
    assertThat(stored.status()).isEqualTo(200);
    signIn();
    press("Quota overrides");
    press("Edit overrides");
    inspect("quota-form", "Exempt group");
    press("Save");
    see("Overrides saved");
    assertThat(colleague().get(overrides).json()).isEqualTo(stored.json());
    press("Edit overrides");
    press("Add group");
    type("group", "lab" + Keys.ENTER);
    see("“lab” is listed twice");
    site.admin().send("DELETE", overrides, "");
    press("Remove group");
    press("Save");
    see("Someone has changed the overrides");
  }

  @Test
  void aColleagueIsInvitedAndThenFrozen() throws IOException {
    signIn();
    press("People");
    type("search", "dana");
    press("Open this username");
    press("Freeze or expire");
    tick("yes");
    press("Save");
    inspect("unseen", "This will apply to whoever first signs in");
    press("Cancel");
    see("Nobody named dana has been seen");
    press("Make sign-in link");
    tick("read:all");
    press("Make link");
    inspect("link", "It works once, within 15 minutes");
    browser.get(find(By.className("secret")).getText());
    press("Create token");
    type("name", "bare" + Keys.ENTER);
    inspect("no-scopes", "This token has no scopes");
    press("Create anyway");
    press("Done");
    see("bare");
    assertThat(
            colleague()
                .get(API + "/history/admins?username=dana")
                .json()
                .findValuesAsText("action"))
        .containsExactly("create_sign_in_link");
    Reply frozen =
        colleague()
            .send("PUT", API + "/users/dana/account", "{'frozen':true,'reason':'Lost a laptop'}");
    assertThat(frozen.json().get("known").asBoolean()).isTrue();
    press("History");
    see("Lost a laptop");
    assertThat(consoleErrors()).allMatch(error -> error.contains("status of 403"));
  }

  /** Chromium logs each refusal by the server, so here exactly those are expected. */
  @Test
  void refusalsAreExplained() throws IOException {
    signIn();
    press("Administrators");
    press("Add administrator");
    type("username", "Not valid" + Keys.ENTER);
    inspect("error", "a username has 2 to 64");
    browser.get(site.url + "/logout?rd=" + site.url + "/auth/tokens");
    inspect("signed-out", "the help desk");
    assertThat(consoleErrors())
        .isNotEmpty()
        .allMatch(error -> error.matches(".*status of (422|401|403).*"));
    browser.get(site.url + "/auth/docs");
    see("/ingress/auth");
    browser.get(site.url + "/auth/redoc");
    see("Reach every store and the directory");
    assertThat(browser.findElement(By.className("menu-content")).getCssValue("position"))
        .as("Redoc's own styles apply")
        .isEqualTo("sticky");
    assertThat(consoleErrors()).allMatch(error -> error.contains("Content Security Policy"));
  }

  @Test
  void aWeakSessionSeesWhatWasWithheld() {
    try (var weak = new ClaimingSite(Set.of(GroupName.of("lab")), Set.of(), "pwd")) {
      // Cookies do not tell ports apart, so the other site's must go.
      browser.manage().deleteAllCookies();
      browser.get(weak.url + "/auth/tokens");
      see("Withheld from this session: read.");
      see("it must report mfa");
      browser.manage().deleteAllCookies();
    }
  }
}
