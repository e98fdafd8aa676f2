package io.gafaelfawr.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Throwables;
import io.gafaelfawr.account.Profile;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.quota.Quota;
import io.gafaelfawr.testing.Stub;
import io.gafaelfawr.testing.Stub.Answer;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Replies that our own gateway does not give: the reference's, and those of something broken. */
class RepliesTest {
  private static final Token TOKEN = Token.random(new Random(1));
  private static final Map<String, Object> INFO =
      Map.of(
          "token",
          TOKEN.key().value(),
          "username",
          "kim.lee",
          "token_type",
          "internal",
          "service",
          "portal",
          "scopes",
          List.of("read:tap"),
          "created",
          1_800_000_000);

  private volatile Function<Stub.Seen, Answer> gateway = seen -> Answer.ok(INFO);
  private final Stub stub = new Stub(seen -> gateway.apply(seen));
  private final HandClock clock = new HandClock();
  private final GafaelfawrClient client =
      GafaelfawrClient.builder(" " + stub.url + "/\n").clock(clock).build();

  @AfterEach
  void stop() {
    stub.close();
  }

  @Test
  void nullsAndUnknownFieldsAreAbsent() throws IOException {
    JsonNode user =
        Reply.JSON.readTree(
            """
        {"username": "kim.lee", "name": null, "uid": 77, "groups": null, "later": [1],
         "quota": {"api": {"sia": 20}, "notebook": {"cpu": 1.5, "memory": 6}, "tap": {"qserv": {"concurrent": 2}}}}
        """);
    gateway =
        seen -> Answer.ok(seen.uri().getPath().equals("/auth/api/v1/user-info") ? user : INFO);
    var quota =
        new Quota(
            Map.of("sia", 20L), Optional.of(new Quota.Notebook(1.5, 6, true)), Map.of("qserv", 2L));
    assertThat(client.userInfo(TOKEN))
        .isEqualTo(
            new Profile(
                new Username("kim.lee"),
                UserMetadata.NONE.withUid(77),
                Optional.of(quota),
                Optional.empty()));
    assertThat(client.tokenInfo(TOKEN).summary().service()).contains("portal");
    assertThat(stub.requests).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource({
    "401,no_authorization,INVALID_TOKEN",
    "404,invalid_token,INVALID_TOKEN",
    "404,not_supported,NOT_SUPPORTED",
    "403,insufficient_scope,PERMISSION_DENIED",
    "403,account_frozen,ACCOUNT_FROZEN"
  })
  void aRefusalHasAListOrALoneObject(int status, String type, RefusedException.Reason reason) {
    Map<String, String> problem = Map.of("type", type, "msg", "No:\n" + TOKEN.reveal());
    for (Object detail : List.of(problem, List.of(problem))) {
      gateway = seen -> new Answer(status, Map.of("detail", detail), Map.of());
      assertThatThrownBy(() -> client.tokenInfo(TOKEN))
          .hasMessageNotContainingAny(TOKEN.secret().reveal(), "\n")
          .isInstanceOfSatisfying(
              RefusedException.class, refused -> assertThat(refused.reason()).isEqualTo(reason));
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {200, 204, 301, 302, 307, 308, 404, 429, 500, 503})
  void anythingElseIsUnavailableAndIsNeitherFollowedNorKept(int status) {
    gateway = seen -> new Answer(status, null, Map.of("Location", stub.url + "/other"));
    assertUnavailable(client, status == 200 ? "cannot be read" : "status " + status);
    assertThat(stub.requests).hasSize(1);
    gateway = seen -> Answer.ok(INFO);
    assertThat(client.tokenInfo(TOKEN).summary().key()).isEqualTo(TOKEN.key());
  }

  @Test
  void aFieldOfTheWrongKindIsNeverGuessedAt() {
    var random = new Random(2);
    List<String> fields =
        List.of(
            "token",
            "username",
            "token_type",
            "scopes",
            "created",
            "expires",
            "impersonator",
            "parent");
    for (String field : fields) {
      for (Object value :
          List.of(
              true,
              random.nextDouble(),
              Map.of("a", 1),
              List.of(random.nextInt()),
              TOKEN.reveal())) {
        var spoilt = new HashMap<>(INFO);
        spoilt.put(field, value);
        gateway = seen -> Answer.ok(spoilt);
        assertUnavailable(client, field);
      }
    }
  }

  @Test
  void twoUsersForOneTokenAreNoAnswer() {
    gateway =
        seen ->
            Answer.ok(
                seen.uri().getPath().endsWith("user-info") ? Map.of("username", "other") : INFO);
    assertThatThrownBy(() -> client.userInfo(TOKEN)).isInstanceOf(UnavailableException.class);
    gateway = seen -> Answer.ok(INFO);
    assertThat(client.userInfo(TOKEN).username().value()).isEqualTo("kim.lee");
  }

  @Test
  void anAnswerAgesFromTheQuestionAndNotBackwards() {
    gateway =
        seen -> {
          clock.advance(5);
          return Answer.ok(INFO);
        };
    client.tokenInfo(TOKEN);
    client.tokenInfo(TOKEN);
    clock.advance(-60);
    client.tokenInfo(TOKEN);
    assertThat(stub.requests).hasSize(3);
  }

  @Test
  void aHugeReplyIsCutOff() {
    gateway = seen -> Answer.ok("x".repeat(2 << 20));
    assertUnavailable(client, "more than 1048576 bytes");
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\n{"})
  void aReplyThatStallsIsGivenUpAndItsConnectionClosed(String beginning) throws Exception {
    try (var listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      var closed =
          CompletableFuture.runAsync(
              () -> {
                try (Socket socket = listener.accept()) {
                  socket.getOutputStream().write(beginning.getBytes(UTF_8));
                  socket.getInputStream().readAllBytes();
                } catch (IOException reset) {
                  // That is a close too.
                }
              });
      assertUnavailable(
          GafaelfawrClient.builder("http://127.0.0.1:" + listener.getLocalPort())
              .timeout(Duration.ofMillis(400))
              .build(),
          "within 400 ms");
      assertThat(closed).succeedsWithin(Duration.ofSeconds(10));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "site.example",
        "ftp://site.example",
        "https://me:hunter2@site.example",
        "https://site.example?a",
        "https://site.example#a",
        "https://a_b.example",
        "https://site.example:99999",
        "https://site.example/auth/api/v1/"
      })
  void aBadUrlIsRefusedAtOnce(String url) {
    assertThatThrownBy(() -> GafaelfawrClient.builder(url))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("URL")
        .hasMessageNotContaining("hunter2");
  }

  private static void assertUnavailable(GafaelfawrClient client, String cause) {
    assertThatThrownBy(() -> client.tokenInfo(TOKEN))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining(cause)
        .satisfies(
            failure ->
                assertThat(Throwables.getStackTraceAsString(failure))
                    .doesNotContain(TOKEN.secret().reveal()));
  }
}
