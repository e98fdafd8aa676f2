package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.token.Token;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the server's log says of requests. */
class LogTest {
  @AutoClose private static TestSite site;
  private static Client bot;

  @BeforeAll
  static void start(@TempDir Path folder) {
    site = new TestSite(folder, TestSite.GITHUB_SITE);
    site.gitHub();
    bot =
        site.start().client().bearer(site.token("bot-plain")).with("X-Forwarded-Host", "127.0.0.1");
  }

  @Test
  void eachDecisionIsOneJsonLineWithNoSecret() throws IOException {
    String token = site.token("bot-logged");
    site.client()
        .bearer(token)
        .with("X-Forwarded-For", "192.0.2.9")
        .with("X-Original-URL", "https://a.example/\"?t=" + token)
        .get("/ingress/auth");
    await().until(() -> site.log().contains("192.0.2.9"));
    JsonNode line =
        Client.JSON.readTree(
            site.log()
                .lines()
                .filter(text -> text.contains("192.0.2.9"))
                .findFirst()
                .orElseThrow());
    assertThat(
            Stream.of("/severity", "/user", "/token", "/httpRequest/requestUrl")
                .map(field -> line.at(field).asText()))
        .containsExactly(
            "info",
            "bot-logged",
            TestSite.key(token),
            "https://a.example/\"?t=gt-" + TestSite.key(token) + ".");
    assertThat(site.log())
        .doesNotContain(Token.parse(token).secret().reveal(), "client-secret", "gho_");
  }

  @Test
  void aDecisionsLineHasWhatSitesSearchBy() throws IOException {
    Client browser =
        site.logIn("searched")
            .with("X-Forwarded-For", "192.0.2.77")
            .with("X-Original-URL", "https://a.example/x");
    Reply pass = browser.get("/ingress/auth?scope=read:all&service=demo");
    await().until(() -> site.log().contains("192.0.2.77"));
    JsonNode line =
        Client.JSON.readTree(
            site.log()
                .lines()
                .filter(text -> text.contains("192.0.2.77"))
                .findFirst()
                .orElseThrow());
    assertThat(
            Stream.of(
                    "/auth_uri",
                    "/required_scopes",
                    "/scopes",
                    "/token_source",
                    "/quota/limit",
                    "/quota/used")
                .map(field -> line.at(field).toString().replace('"', '\'')))
        .containsExactly(
            "'https://a.example/x'",
            "['read:all']",
            "['read:all','user:token']",
            "'cookie'",
            "1000",
            "1");
    assertThat(
            Instant.parse(line.at("/quota/reset").asText().replace(' ', 'T') + "Z")
                .getEpochSecond())
        .hasToString(pass.header("X-RateLimit-Reset"));
  }

  @ParameterizedTest
  @CsvSource({
    "scopes,scope",
    "SCOPE,scope",
    "scope%5B%5D,scope",
    "scpoe,scope",
    "amp;scope,scope",
    "scope%3Dadmin,scope",
    "only-services,only_service",
    "userName,username",
    "user_domian,user_domain"
  })
  void aMisspeltRuleIsInvalidAndLogged(String typed, String meant) {
    assertThat(bot.get("/ingress/auth?" + typed + "=ada").status()).isEqualTo(422);
    assertThat(bot.get("/ingress/forward?" + typed + "=ada").status()).isEqualTo(422);
    await()
        .until(
            () ->
                site.log()
                    .lines()
                    .anyMatch(
                        line ->
                            line.contains("forward?" + typed)
                                && line.contains("did you mean " + meant + "?")));
  }

  @Test
  void anUnknownParameterIsIgnoredWithOneWarning() {
    assertThat(
            Stream.of("colour=red", "colour=red", "flavour=sour")
                .map(rule -> bot.get("/ingress/auth?" + rule).status()))
        .containsOnly(200);
    await().until(() -> site.log().contains("flavour=sour"));
    assertThat(site.log()).containsOnlyOnce("colour=red");
  }

  @Test
  void aLineNamesTheImpersonator() {
    Client root = site.logIn("root");
    site.logIn("bea");
    assertThat(root.send("PUT", API + "/impersonation", "{'username':'bea'}").status())
        .isEqualTo(200);
    assertThat(root.get("/ingress/auth").header("X-Auth-Request-User")).isEqualTo("bea");
    await().until(() -> site.log().contains("\"impersonator\":\"root\""));
  }
}
