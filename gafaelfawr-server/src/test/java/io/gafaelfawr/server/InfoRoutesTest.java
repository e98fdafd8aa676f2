package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.testing.Client;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The two routes that are answered from memory, on two replicas. */
class InfoRoutesTest {
  private static final List<String> ROUTES = List.of(API + "/user-info", API + "/token-info");

  @Test
  void bothObeyEveryChangeOnEitherReplica(@TempDir Path folder) throws Exception {
    try (var site = new TestSite(folder, "").shared().start();
        var other = new TestSite(folder, "")) {
      other.environment.putAll(site.environment);
      other.start();
      String token = site.token("ada", "read:all");
      Client admin = site.client().bearer(site.token("bot-admin", "admin:token"));
      Client here = site.client().bearer(token);
      Client there = other.client().bearer(token);
      Supplier<List<Integer>> statuses =
          () -> ROUTES.stream().map(route -> there.get(route).status()).toList();
      assertThat(statuses.get()).containsOnly(200);
      // A request with a body takes the ordinary route.
      assertThat(here.get(ROUTES.get(0)).text())
          .isEqualTo(here.send("GET", ROUTES.get(0), "{}").text());

      admin.send("PUT", API + "/quota-overrides", "{'default':{'api':{'tap':3}}}");
      assertThat(here.get(ROUTES.get(0)).json().at("/quota/api/tap").asInt()).isEqualTo(3);
      await().until(() -> there.get(ROUTES.get(0)).json().at("/quota/api/tap").asInt() == 3);

      admin.send("PUT", API + "/users/ada/account", "{'frozen':true}");
      assertThat(ROUTES).map(route -> here.get(route).error()).containsOnly("403 account_frozen");
      await().untilAsserted(() -> assertThat(statuses.get()).containsOnly(403));
      admin.send("PUT", API + "/users/ada/account", "{'frozen':false}");
      await().untilAsserted(() -> assertThat(statuses.get()).containsOnly(200));

      admin.send("DELETE", API + "/users/ada/tokens/" + TestSite.key(token), null);
      assertThat(ROUTES).map(route -> here.get(route).error()).containsOnly("401 invalid_token");
      await().untilAsserted(() -> assertThat(statuses.get()).containsOnly(401));
    }
  }
}
