package io.gafaelfawr.junit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.testing.Client;
import java.net.ConnectException;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class TestGatewayTest {
  private static final String USER_INFO = "/auth/api/v1/user-info";
  private static final Set<URI> SHARED_URLS = new CopyOnWriteArraySet<>();

  @RegisterExtension static final TestGateway SHARED = TestGateway.withScopes();
  @RegisterExtension final TestGateway gateway = TestGateway.withScopes("read:tap", "exec:portal");

  private Client client() {
    return new Client(gateway.url().toString());
  }

  @Test
  void aTokenAndACookieShowTheSameUser() {
    TestUser ada =
        gateway
            .user("ada")
            .scopes("read:tap")
            .groups("astro")
            .group("ops", 77)
            .uid(4001)
            .gid(77)
            .name("Ada L")
            .email("ada@example.org");
    for (Client client :
        List.of(
            client().with("Authorization", ada.bearer()), client().with("Cookie", ada.cookie()))) {
      JsonNode info = client.get(USER_INFO).json();
      assertThat(
              List.of("username", "uid", "gid", "name", "email").stream()
                  .map(field -> info.path(field).asText()))
          .containsExactly("ada", "4001", "77", "Ada L", "ada@example.org");
      assertThat(info.get("groups").findValuesAsText("name")).containsExactly("astro", "ops");
      assertThat(client.get("/auth/api/v1/token-info").text())
          .contains("read:tap")
          .doesNotContain("exec:portal");
    }
  }

  @Test
  void aTokenEndsByTheClockOrByRevocation() {
    TestUser bot = gateway.user("bot-ingest");
    Client brief = client().bearer(bot.token(Duration.ofHours(1)).reveal());
    Client lasting = client().bearer(bot.token().reveal());
    gateway.clock().advance(Duration.ofMinutes(59));
    assertThat(brief.get(USER_INFO).status()).isEqualTo(200);
    gateway.clock().set(gateway.clock().instant().plusSeconds(61));
    assertThat(brief.get(USER_INFO).status()).isEqualTo(401);
    assertThat(lasting.get(USER_INFO).status()).isEqualTo(200);
    bot.revoke();
    assertThat(lasting.get(USER_INFO).status()).isEqualTo(401);
  }

  @Test
  void settingsReachTheGatewayAndClosingStopsIt() {
    Client browser;
    try (var brief = gateway.with(site -> site.tokenLifetime(Duration.ofHours(2)))) {
      browser = new Client(brief.url().toString()).with("Cookie", brief.user("ada").cookie());
      assertThat(browser.get(USER_INFO).status()).isEqualTo(200);
      brief.clock().advance(Duration.ofHours(2));
      assertThat(browser.get(USER_INFO).status()).isEqualTo(401);
    }
    assertThatThrownBy(() -> browser.get(USER_INFO)).hasCauseInstanceOf(ConnectException.class);
  }

  @Test
  void anApplicationThatOutlivesTheGatewayFindsTheNextOne() {
    Client application = client();
    Client before = application.bearer(gateway.user("ada").token().reveal());
    assertThat(before.get(USER_INFO).status()).isEqualTo(200);
    gateway.close();
    Client after = application.bearer(gateway.user("ada").token().reveal());
    assertThat(after.get(USER_INFO).status()).isEqualTo(200);
    assertThat(before.get(USER_INFO).status()).isEqualTo(401);
  }

  @Test
  void eachNameHasItsOwnUidAndAnUnknownScopeIsNamed() {
    assertThat(gateway.user("ada").principal().metadata().uid())
        .isEqualTo(gateway.user("ada").principal().metadata().uid())
        .isNotEqualTo(gateway.user("grace").principal().metadata().uid());
    assertThatThrownBy(() -> gateway.user("ada").scopes("read:tpa"))
        .hasMessageContaining("read:tpa");
  }

  @Nested
  class Inner {
    @RepeatedTest(2)
    void aStaticGatewayOutlivesTestsAndNestedClasses() {
      SHARED_URLS.add(SHARED.url());
      assertThat(SHARED_URLS).hasSize(1);
    }
  }

  @AfterAll
  static void itIsStillTheSame() {
    assertThat(SHARED_URLS).isSubsetOf(SHARED.url());
  }
}
