package io.gafaelfawr.login;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.FakeVerifier;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.GateFixture;
import io.gafaelfawr.MemoryAllocator;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException.Reason;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Scopes;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What {@code GroundsTest} leaves out: a change of settings, and the limits. */
class PasskeyServiceTest extends GateFixture {
  private PasskeyService passkeys;
  private Caller ada;
  private Passkey phone;

  @BeforeEach
  void addAPasskey() {
    builder.allocator(new MemoryAllocator()).passkeys(new FakeVerifier());
    passkeys = gate().passkeys().orElseThrow();
    Secret link = gate().login().createLink(ADA, Scopes.of());
    LoginOutcome login =
        gate().login().followLink(BrowserSession.EMPTY, link, BASE, Optional.empty());
    ada = caller(login.session().credentials().orElseThrow().token());
    phone = add(passkeys.offer(ada), "phone");
  }

  @Test
  void aSiteWithAProviderHasNoPasskeysAndLosesNone() {
    builder.provider(
        new LoginProvider() {
          @Override
          public WebUrl authorizationUrl(LoginAttempt attempt) {
            return BASE;
          }

          @Override
          public Identity identify(Secret code, LoginAttempt attempt) {
            throw new AssertionError("nobody logs in there");
          }
        });
    try (Gafaelfawr withProvider = builder.build()) {
      // This service is the only way to sign in with one, or to add one.
      assertThat(withProvider.passkeys()).isEmpty();
    }
    assertThat(signsIn(passkeys.begin(BrowserSession.EMPTY, BASE))).isTrue();
  }

  @Test
  void aChallengeLastsFifteenMinutes() {
    PasskeyService.Challenge first = passkeys.begin(BrowserSession.EMPTY, BASE);
    PasskeyService.Challenge second = passkeys.begin(BrowserSession.EMPTY, BASE);

    clock.advance(Duration.ofMinutes(15).minusSeconds(1));
    assertThat(signsIn(first)).isTrue();
    clock.advance(Duration.ofSeconds(1));
    assertThat(signsIn(second)).isFalse();
  }

  @Test
  void theLoginMustStillBeRecentWhenThePasskeyArrives() {
    clock.advance(Duration.ofMinutes(15).minusSeconds(1));
    PasskeyService.Offer offer = passkeys.offer(ada);
    clock.advance(Duration.ofSeconds(1));

    assertThatThrownBy(() -> add(offer, "laptop")).hasMessageContaining("last 15 minutes");
  }

  @Test
  void aPasskeyIsAddedOnceAndAPersonHasTwentyAtMost() {
    assertThatThrownBy(() -> add(passkeys.offer(ada), "phone")).hasMessageContaining("already");
    for (int i = 1; i < 20; i++) {
      add(passkeys.offer(ada), "key-" + i);
    }
    assertRefused(Reason.LIMIT_REACHED, () -> add(passkeys.offer(ada), "laptop"));
  }

  private Passkey add(PasskeyService.Offer offer, String id) {
    return passkeys.add(ada, offer.ticket(), id, FakeVerifier.registration(id, offer.challenge()));
  }

  private boolean signsIn(PasskeyService.Challenge asked) {
    String response = FakeVerifier.assertion("phone", asked.challenge(), phone.person());
    var visitor = new Visitor(Optional.empty(), Optional.empty());
    return passkeys
        .finish(asked.session(), response, Optional.of(asked.state()), visitor)
        .session()
        .credentials()
        .isPresent();
  }
}
