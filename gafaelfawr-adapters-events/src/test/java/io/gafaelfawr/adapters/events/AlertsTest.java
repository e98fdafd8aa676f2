package io.gafaelfawr.adapters.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Stub;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Slack and Sentry cannot run here, so a stand-in takes their requests. */
class AlertsTest {
  @AutoClose private final Stub service = new Stub(request -> Stub.Answer.ok(Map.of()));

  private List<String> slackTexts() {
    return service.requests.stream()
        .filter(request -> request.uri().getPath().equals("/hook"))
        .map(request -> JsonPoster.parse(request.body()).at("/blocks/0/text/text").asText())
        .toList();
  }

  @Test
  void repeatedFailuresAreFoldedAndReachBothServices() {
    try (Alerts alerts =
        Alerts.builder()
            .slack(Secret.of(service.url + "/hook"))
            .sentry(Secret.of(service.url.replace("//", "//key@") + "/7"), Optional.of("test"))
            .build()) {
      IntStream.range(0, 500)
          .forEach(
              i ->
                  alerts.failure(
                      "Login failed",
                      Optional.of(
                          new UnavailableException(UnavailableException.Source.LDAP, "down")
                              .forUser("user" + i))));
      alerts.failure("Uncaught error", Optional.of(new IllegalStateException("bug")));
    }
    assertThat(slackTexts())
        .containsExactly(
            "Login failed (ldap)\ndown\nUser: user0",
            "Uncaught error (IllegalStateException)\njava.lang.IllegalStateException: bug",
            "Login failed (ldap)\nThis happened 499 more times.");
    assertThat(service.requests)
        .filteredOn(request -> request.uri().getPath().equals("/api/7/envelope/"))
        .hasSize(2)
        .allMatch(
            request -> request.headers().getFirst("X-Sentry-Auth").contains("sentry_key=key"));
  }

  @Test
  void aFreezeIsAnnouncedWithItsReasonAsPlainText() {
    try (Alerts alerts = Alerts.builder().slack(Secret.of(service.url + "/hook")).build()) {
      for (AdminEvent.Action action :
          List.of(AdminEvent.Action.ADD_ADMIN, AdminEvent.Action.FREEZE_ACCOUNT)) {
        alerts.administered(
            new AdminEvent(
                action,
                Optional.of(Username.of("ada")),
                Optional.of("<!channel>"),
                Actor.INTERNAL,
                Instant.EPOCH));
      }
    }
    assertThat(slackTexts()).containsExactly("<internal> froze the account of ada\n<!channel>");
    assertThat(JsonPoster.parse(service.requests.get(0).body()).get("text").asText())
        .doesNotContain("<");
  }

  @Test
  void whatADeadWebhookLosesIsCounted() {
    try (Alerts alerts =
        Alerts.builder().slack(Secret.of("http://127.0.0.1:" + Daemon.freePort())).build()) {
      IntStream.range(0, 300).forEach(i -> alerts.report("Audit", List.of("finding")));
      await().until(() -> alerts.dropped() == 300);
    }
  }
}
