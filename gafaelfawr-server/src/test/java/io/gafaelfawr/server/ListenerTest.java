package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.RawRequest;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The main port's limits, and requests that must not hold up others. */
class ListenerTest {
  @AutoClose private static TestSite site;
  private static Client bot;

  @BeforeAll
  static void start(@TempDir Path folder) {
    site = new TestSite(folder, TestSite.GITHUB_SITE + "oidcServer: {enabled: true}");
    site.gitHub();
    bot =
        site.start().client().bearer(site.token("bot-plain")).with("X-Forwarded-Host", "127.0.0.1");
  }

  @Test
  void inputPastALimitIsRefused() {
    assertThat(site.admin().send("POST", API + "/tokens", " ".repeat((1 << 20) + 1)).status())
        .isEqualTo(413);

    assertThat(site.client().get("/login?rd=" + site.url + "/" + "x".repeat(8000)).error())
        .isEqualTo("422 invalid_return_url");
    assertThat(
            List.of(
                site.client().get("/nowhere").error(),
                site.client().send("DELETE", "/health", null).error()))
        .containsExactly("404 not_found", "405 method_not_allowed");
  }

  @Test
  void whatAReplyRepeatsStaysWithinTheLimitOnHeaders() {
    assertThat(
            site.client()
                .form(
                    "/auth/openid/login",
                    "client_id",
                    "a",
                    "redirect_uri",
                    "b",
                    "state",
                    "s".repeat(200_000))
                .status())
        .isEqualTo(431);
    assertThat(
            site.admin()
                .get(API + "/history/token-changes?limit=1&x=" + "/".repeat(45_000))
                .header("Link"))
        .contains("?limit=1>");
  }

  @Test
  void clientsThatStallHoldNoThread() throws IOException {
    var stalled = new ArrayList<RawRequest>();
    for (int i = 0; i < 50; i++) {
      stalled.add(
          new RawRequest(site.port, "POST", "/auth/openid/token", site.client(), 3).send("a="));
      stalled.add(
          new RawRequest(site.port, "GET", "/auth/docs/swagger-ui-bundle.js", site.client(), 0));
    }
    await().until(() -> bot.get(API + "/token-info").status() == 200);
    assertThat(stalled.get(0).send("b").reply()).contains("grant_type is required");
    for (RawRequest request : stalled) {
      request.close();
    }
  }
}
