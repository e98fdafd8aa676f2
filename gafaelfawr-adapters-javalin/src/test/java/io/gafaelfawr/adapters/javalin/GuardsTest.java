package io.gafaelfawr.adapters.javalin;

import static io.gafaelfawr.testing.SiteFixture.API;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Client;
import java.nio.file.Path;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Requests that must not pass. */
class GuardsTest {
  @AutoClose private static TestSite site;
  private static Client bot;

  @BeforeAll
  static void start(@TempDir Path folder) {
    site = new TestSite(folder, "oidcServer: {enabled: true}").start();
    bot = site.client().bearer(site.token("bot-plain")).with("X-Forwarded-Host", "127.0.0.1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "X_Auth_Request_User",
        "x-auth_request-email",
        "X.Auth.Request.User",
        "X-Auth-Request_Token",
        "X-Auth-Request-Preferred_Username"
      })
  void anIdentityHeaderInDisguiseIsRefused(String name) {
    assertThat(
            Stream.of(
                    "/ingress/forward",
                    "/ingress/forward/anonymous",
                    "/ingress/envoy/anonymous/app")
                .map(path -> bot.with(name, "root").get(path).status()))
        .containsOnly(400);
  }

  @Test
  void bodiesAreCappedByTheirPartsYetThreeThousandGroupsFit() {
    String start = "{'username':'bot-wide','token_type':'service',";
    String groups =
        IntStream.rangeClosed(1, 3000)
            .mapToObj(n -> "{'name':'group-" + n + "','id':" + n + "}")
            .collect(joining(","));
    assertThat(
            site.admin()
                .send("POST", API + "/tokens", start + "'groups':[" + groups + "]}")
                .status())
        .isEqualTo(201);
    assertThat(
            Stream.of(
                "'x':[" + "1,".repeat(40_000) + "1]}",
                "'x':" + "[".repeat(40) + "]".repeat(40) + "}",
                "'" + "k".repeat(300) + "':1}"))
        .allSatisfy(
            rest ->
                assertThat(site.admin().send("POST", API + "/tokens", start + rest).text())
                    .contains("JSON may have"));
    assertThat(site.client().send("POST", "/auth/openid/token", "a&".repeat(1001)).error())
        .isEqualTo("422 too_long");
  }
}
