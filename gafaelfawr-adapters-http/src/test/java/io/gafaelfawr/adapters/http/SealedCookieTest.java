package io.gafaelfawr.adapters.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.CookieCodec;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.LoginAttempt;
import io.gafaelfawr.secret.Sealer;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** The cookie's codec with the storage's own sealer. */
class SealedCookieTest {
  private static final Sealer SEALER = Storage.inMemory().sealer();

  @Property(seed = "1", tries = 200)
  void aCookieThatDoesNotDecryptIsAbsent(@ForAll String value) {
    assertThat(new CookieCodec(SEALER).open(value)).isEmpty();
  }

  @Test
  void aCookieComesBackWholeEvenInQuotes() {
    var random = new Random(1);
    WebUrl url = WebUrl.parse("https://site.example/a?b");
    Optional<Secret> secret = Optional.of(Secret.of("s"));
    var session =
        new BrowserSession(
            Optional.of(new Credentials(Token.random(random), Optional.of(Token.random(random)))),
            secret,
            secret,
            Optional.of(
                new LoginAttempt(
                    Secret.of("state"),
                    secret,
                    url,
                    Optional.of(Instant.ofEpochSecond(5)),
                    new LoginAttempt.Notes(
                        Optional.of(Duration.ZERO),
                        Optional.of(Token.random(random).key()),
                        true,
                        true,
                        false))),
            Optional.empty());
    var codec = new CookieCodec(SEALER);
    assertThat(codec.open("\"" + codec.seal(session) + "\"")).contains(session);
  }

  @Test
  void theOtherTabOfRelease1IsStillRead() {
    String cookie =
        SEALER.seal(
            "{'state':'s','return_url':'https://site.example/two','other_state':'s','other_url':'https://site.example/one'}"
                .replace('\'', '"')
                .getBytes(UTF_8));
    assertThat(new CookieCodec(SEALER).open(cookie).flatMap(BrowserSession::otherTab))
        .contains(
            new BrowserSession.OtherTab(Secret.of("s"), WebUrl.parse("https://site.example/one")));
  }
}
