package io.gafaelfawr.adapters.javalin;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.adapters.http.internal.input.JsonText;
import io.gafaelfawr.adapters.oidc.RsaSigner;
import io.gafaelfawr.openid.ClientService;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.SiteFixture;
import io.gafaelfawr.testing.Stub;
import io.gafaelfawr.token.Token;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a client with options gets, on the real stores. */
class GrantsTest {
  private static final String URI = "https://notes.example/cb";
  private static final String CLIENTS = SiteFixture.API + "/oidc-clients";
  private static final String REFRESHING =
      "'grant_types':['authorization_code','refresh_token'],'scopes':['read:all']";
  private static final Pattern HIDDEN =
      Pattern.compile("<input type=\"hidden\" name=\"(\\w+)\" value=\"([^\"]*)\"");

  @TempDir Path folder;
  private TestSite site;
  private String secret;

  private void start(boolean shared, String fields) {
    site = new TestSite(folder, SiteFixture.GITHUB_SITE + "oidcServer: {enabled: true}");
    site.gitHub();
    site.set("OIDC_SERVER_KEY", RsaSigner.generateKey().reveal()).sharedIf(shared).start();
    Client.Reply made =
        site.admin()
            .send("POST", CLIENTS, "{'id':'notes','redirect_uris':['" + URI + "']," + fields + "}");
    assertThat(made.status()).as(made.text()).isEqualTo(201);
    secret = made.json().path("secret").asText();
  }

  @AfterEach
  void stop() {
    site.close();
  }

  private Client.Reply ask(Client browser, String scope) {
    return browser.get(
        "/auth/openid/login?"
            + Client.query(
                "client_id",
                "notes",
                "redirect_uri",
                URI,
                "response_type",
                "code",
                "scope",
                scope,
                "code_challenge",
                Secret.of("verifier").digest(),
                "code_challenge_method",
                "S256"));
  }

  private static Client.Reply allow(Client browser, Client.Reply page) {
    return browser.form(
        "/auth/openid/login",
        Stream.concat(
                HIDDEN
                    .matcher(page.text())
                    .results()
                    .flatMap(field -> Stream.of(field.group(1), field.group(2))),
                Stream.of("decision", "allow"))
            .toArray(String[]::new));
  }

  private Client.Reply post(String... form) {
    return site.client()
        .with("Authorization", Client.basic("notes", secret))
        .form("/auth/openid/token", form);
  }

  private JsonNode tokens(Client browser) {
    Client.Reply reply = ask(browser, "openid read:all");
    String code =
        (reply.status() == 200 ? allow(browser, reply) : reply).redirectQuery().get("code");
    return post(
            "grant_type",
            "authorization_code",
            "code",
            code,
            "redirect_uri",
            URI,
            "code_verifier",
            "verifier")
        .json();
  }

  private Client.Reply refresh(JsonNode tokens) {
    return post(
        "grant_type", "refresh_token", "refresh_token", tokens.get("refresh_token").asText());
  }

  private int read(JsonNode tokens) {
    return site.client()
        .bearer(tokens.get("access_token").asText())
        .get("/ingress/auth?scope=read:all")
        .status();
  }

  @Test
  void refreshingAddsToNoTableAndKeepsOnlyTheNewestAccessTokens() {
    start(true, REFRESHING);
    JsonNode first = tokens(site.logIn("ada"));
    String rows =
        "SELECT (SELECT count(*) FROM token) + (SELECT count(*) FROM token_change_history)";
    List<String> before = site.postgres.sql(rows);
    List<JsonNode> later = Stream.generate(() -> refresh(first).json()).limit(70).toList();
    assertThat(site.postgres.sql(rows)).isEqualTo(before);
    assertThat(List.of(read(first), read(later.get(9)), read(later.get(69))))
        .containsExactly(401, 200, 200);
  }

  /** In standalone mode another process hears of a change only at its next poll. */
  @Test
  void anotherProcessTakesANewAccessTokenAtOnce() {
    start(false, REFRESHING);
    JsonNode first = tokens(site.logIn("ada"));
    try (var other =
        WiredSite.embedded(Settings.load(Optional.empty(), Optional.empty(), site.environment))) {
      for (int i = 0; i < 10; i++) {
        Token token = Token.parse(refresh(first).json().get("access_token").asText());
        assertThat(other.gate().access().check(token, AccessRule.allOf("read:all")))
            .isInstanceOf(Decision.Allowed.class);
      }
    }
  }

  @Test
  void ofTwoUsesOfAPublicRefreshTokenAtOnceNoneLeavesAGrant() {
    start(true, REFRESHING + ",'public':true");
    JsonNode first = tokens(site.logIn("ada"));
    String guess =
        first.get("refresh_token").asText().substring(0, 26)
            + "x".repeat(22)
            + "."
            + "x".repeat(22);
    assertThat(post("grant_type", "refresh_token", "refresh_token", guess).status()).isEqualTo(400);
    assertThat(read(first)).as("after a stranger's guess").isEqualTo(200);
    List<Client.Reply> replies =
        IntStream.range(0, 4)
            .mapToObj(i -> CompletableFuture.supplyAsync(() -> refresh(first)))
            .toList()
            .stream()
            .map(CompletableFuture::join)
            .toList();
    assertThat(replies)
        .filteredOn(reply -> reply.status() == 200)
        .singleElement()
        .satisfies(won -> assertThat(read(won.json())).isEqualTo(401));
  }

  @Test
  void consentIsKeptUntilTheGrantIsRevokedAndIsGoodOnlyInItsOwnSession() {
    start(false, REFRESHING);
    Client ada = site.logIn("ada");
    assertThat(allow(site.logIn("bob"), ask(ada, "read:all")).status())
        .as("asked again")
        .isEqualTo(200);
    String key = SiteFixture.key(tokens(ada).get("access_token").asText());
    assertThat(ask(site.logIn("ada"), "read:all").redirectQuery()).containsKey("code");
    assertThat(ask(ada, "read:all offline_access").status())
        .as("to outlast a logout")
        .isEqualTo(200);
    assertThat(ada.send("DELETE", SiteFixture.API + "/users/ada/tokens/" + key, null).status())
        .isEqualTo(204);
    assertThat(ask(ada, "read:all").status()).isEqualTo(200);
  }

  @Test
  void aRefreshCanAskForLessButNotForMore() {
    start(false, REFRESHING);
    Client ada = site.logIn("ada");
    String code = allow(ada, ask(ada, "openid email read:all")).redirectQuery().get("code");
    String token =
        post(
                "grant_type",
                "authorization_code",
                "code",
                code,
                "redirect_uri",
                URI,
                "code_verifier",
                "verifier")
            .json()
            .get("refresh_token")
            .asText();
    JsonNode less =
        post("grant_type", "refresh_token", "refresh_token", token, "scope", "openid").json();
    assertThat(read(less)).isEqualTo(403);
    assertThat(
            site.client()
                .bearer(less.get("access_token").asText())
                .get("/auth/openid/userinfo")
                .json()
                .fieldNames())
        .toIterable()
        .containsExactly("sub");
    assertThat(
            post("grant_type", "refresh_token", "refresh_token", token, "scope", "groups")
                .json()
                .get("error")
                .asText())
        .isEqualTo("invalid_scope");
  }

  @Test
  void aGrantEndsWhenItsClientHasLeftTheSettings() {
    start(false, REFRESHING);
    JsonNode tokens = tokens(site.logIn("ada"));
    try (var other =
        WiredSite.embedded(Settings.load(Optional.empty(), Optional.empty(), site.environment))) {
      ClientService clients = other.gate().openId().orElseThrow().clients();
      clients.reviewConfigured();
      assertThat(read(tokens)).isEqualTo(200);
      // As with the settings, the client goes without the service's hearing of it.
      other.storage().clients().change("notes", unused -> Optional.empty());
      clients.reviewConfigured();
    }
    await().until(() -> read(tokens) == 401);
  }

  @Test
  void grantsFollowTheirClient() {
    start(false, REFRESHING);
    JsonNode tokens = tokens(site.logIn("ada"));
    assertThat(site.admin().send("PATCH", CLIENTS + "/notes", "{'scopes':[]}").status())
        .isEqualTo(200);
    assertThat(List.of(read(tokens), read(refresh(tokens).json()))).containsOnly(403);
    assertThat(site.admin().send("PATCH", CLIENTS + "/notes", "{'public':true}").status())
        .isEqualTo(200);
    assertThat(read(tokens)).isEqualTo(401);
    assertThat(
            List.of(
                "{'token_lifetime':5}",
                "{'redirect_uris':[]}",
                "{'subject':'email'}",
                "{'grant_types':['refresh_token']}",
                "{'scopes':['email']}"))
        .allSatisfy(
            bad ->
                assertThat(site.admin().send("PATCH", CLIENTS + "/notes", bad).status())
                    .isEqualTo(422));
  }

  @Test
  void aClientHearsOfAFreezeAndIsToldAgainIfItRedirects() {
    var answers = new AtomicInteger();
    try (var app =
        new Stub(
            seen ->
                answers.getAndIncrement() == 0
                    ? new Stub.Answer(307, null, Map.of("Location", "/elsewhere"))
                    : Stub.Answer.status(200))) {
      start(true, REFRESHING + ",'subject':'id','backchannel_logout_uri':'" + app.url + "/out'");
      JsonNode idToken = claims(tokens(site.logIn("ada")).get("id_token").asText());
      site.client()
          .bearer(site.token("bot-warden", "admin:token"))
          .send("PUT", SiteFixture.API + "/users/ada/account", "{'frozen':true}");
      await()
          .atMost(Duration.ofSeconds(30))
          .until(
              () ->
                  answers.get() == 2
                      && site.postgres.sql("SELECT id FROM gafaelfawr_outbox").isEmpty());
      assertThat(app.requests)
          .extracting(seen -> seen.uri().getPath())
          .containsExactly("/out", "/out");
      JsonNode notice = claims(app.requests.get(1).form().get("logout_token"));
      assertThat(List.of("sub", "sid", "aud", "iss"))
          .allSatisfy(
              claim -> assertThat(notice.get(claim)).isNotNull().isEqualTo(idToken.get(claim)));
      assertThat(notice.get("sub").asText()).isNotEqualTo("ada");
    }
  }

  private static JsonNode claims(String jwt) {
    return JsonText.parse(
        new String(Base64.getUrlDecoder().decode(Splitter.on('.').splitToList(jwt).get(1)), UTF_8));
  }
}
