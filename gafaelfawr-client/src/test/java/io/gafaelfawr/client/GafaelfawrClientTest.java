package io.gafaelfawr.client;

import static io.gafaelfawr.client.RealGateway.ADA;
import static io.gafaelfawr.client.RealGateway.BOB;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.account.Account;
import io.gafaelfawr.account.ProfileService;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.RefusedException.Reason;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class GafaelfawrClientTest {
  private final RealGateway site = new RealGateway();
  private final GafaelfawrClient client = site.client;

  @AfterEach
  void stop() {
    site.close();
  }

  @Test
  void answersAreTheValuesThatTheCoreHas() {
    Token token = site.token(ADA, "read:tap", "admin:userinfo");
    TokenData data = site.gate.tokens().verify(token).toCompletableFuture().join().orElseThrow();
    ProfileService profiles = site.gate.profiles();
    client.ping();
    assertThat(client.tokenInfo(token).summary())
        .isEqualTo(site.gate.tokens().describe(data).summary());
    assertThat(client.userInfo(token)).isEqualTo(profiles.of(data));
    assertThat(client.user(token, BOB).metadata().uid()).contains(new Uid(4002));
    assertThat(client.users(token)).hasSize(2).isEqualTo(profiles.list(Caller.internal()));
    assertThat(client.groups(token).user()).containsExactly(Group.of("astro", 5000));
    assertRefused(() -> client.users(site.token(BOB)), Reason.PERMISSION_DENIED);
  }

  @Test
  void anAdministratorMakesAServiceToken() {
    Token admin = site.token(ADA, "admin:token");
    Username bot = Username.of("bot-maker");
    var grant =
        new Grant(Scopes.of("read:tap"), Optional.of(site.clock.instant().plusSeconds(3600)));
    UserMetadata metadata =
        UserMetadata.NONE
            .withName("Zoë \"Z\"")
            .withUid(9001)
            .withGid(9002)
            .withGroups(List.of(Group.of("bots", 9002)));
    Token made = client.createServiceToken(admin, bot, grant, metadata);
    assertThat(client.tokenInfo(made).summary().grant()).isEqualTo(grant);
    assertThat(client.userInfo(made).metadata()).isEqualTo(metadata);
    assertRefused(
        () -> client.createServiceToken(made, bot, Scopes.of()), Reason.PERMISSION_DENIED);
    assertRefused(
        () -> client.createServiceToken(admin, bot, Scopes.of("no:such")), Reason.INVALID_SCOPES);
    assertThatThrownBy(() -> client.createServiceToken(admin, BOB, Scopes.of()))
        .isInstanceOf(RefusedException.class)
        .hasMessageContaining("bot-");
  }

  @Test
  void theCacheKnowsATokenByItsSecretToo() {
    Token real = site.token(ADA);
    assertThat(client.userInfo(real).username()).isEqualTo(ADA);
    assertThat(client.userInfo(site.token(BOB)).username()).isEqualTo(BOB);
    var guessed = new Token(real.key(), Secret.of("A".repeat(22)));
    assertRefused(() -> client.userInfo(guessed), Reason.INVALID_TOKEN);
    assertRefused(() -> client.tokenInfo(guessed), Reason.INVALID_TOKEN);
  }

  @Test
  void aRevocationIsObeyedAfterTheCacheLifetime() {
    Token token = site.token(ADA);
    GafaelfawrClient uncached =
        GafaelfawrClient.builder(site.url).cacheLifetime(Duration.ZERO).build();
    uncached.tokenInfo(token);
    client.tokenInfo(token);
    site.clock.advance(4);
    client.userInfo(token);
    site.gate.tokens().revokeAll(Caller.internal(), ADA);
    assertRefused(() -> uncached.tokenInfo(token), Reason.INVALID_TOKEN);
    assertThat(client.userInfo(token).username()).isEqualTo(ADA);
    site.clock.advance(1);
    assertRefused(() -> client.userInfo(token), Reason.INVALID_TOKEN);
  }

  @Test
  void noAnswerOutlivesItsToken() {
    Token token = site.token(ADA, Duration.ofMinutes(10));
    site.clock.advance(599);
    client.userInfo(token);
    site.clock.advance(1);
    assertRefused(() -> client.userInfo(token), Reason.INVALID_TOKEN);
  }

  @Test
  void aStoppedAccountIsRefusedAndWorksAsSoonAsItIsRestored() {
    Token token = site.token(ADA);
    site.freeze(ADA);
    assertRefused(() -> client.userInfo(token), Reason.ACCOUNT_FROZEN);
    site.gate
        .accounts()
        .set(
            Caller.internal(),
            ADA,
            new Account(
                false, Optional.of(site.clock.instant().plusSeconds(600)), Optional.empty()));
    assertThat(client.userInfo(token).username()).isEqualTo(ADA);
    site.clock.advance(600);
    assertRefused(() -> client.userInfo(token), Reason.ACCOUNT_EXPIRED);
  }

  @Test
  void aWrongPathIsNoRefusal() {
    GafaelfawrClient astray = GafaelfawrClient.of(site.url + "/elsewhere");
    assertThatThrownBy(() -> astray.tokenInfo(site.token(ADA)))
        .isInstanceOf(UnavailableException.class)
        .hasMessageContaining("check its URL");
    assertThatThrownBy(astray::ping).isInstanceOf(UnavailableException.class);
  }

  private static void assertRefused(ThrowingCallable call, Reason reason) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            RefusedException.class, refused -> assertThat(refused.reason()).isEqualTo(reason));
  }
}
