package io.gafaelfawr.notice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gafaelfawr.GateFixture;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.LoginOutcome;
import io.gafaelfawr.notice.MailSender.Message;
import io.gafaelfawr.notice.internal.Courier;
import io.gafaelfawr.notice.internal.Letters;
import io.gafaelfawr.notice.internal.MailCarrier;
import io.gafaelfawr.notice.internal.Mailroom;
import io.gafaelfawr.notice.internal.Outbox;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.people.internal.Addresses;
import io.gafaelfawr.people.internal.Persons;
import io.gafaelfawr.people.internal.Roster;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.token.NewToken;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.Stamps;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Who is told what, with the outbox emptied by hand. */
class MailTest extends GateFixture {
  private final List<Message> sent = new CopyOnWriteArrayList<>();

  @BeforeEach
  void enable() {
    builder.mail(sent::add).deliverNotices(false);
    gate().people().put(PROGRAM, ADA, contact("ada@example.org"));
  }

  private static Contact contact(String email) {
    return new Contact(Optional.empty(), Optional.of(email));
  }

  /** Lets time pass, and returns the messages that fall due. */
  private List<Message> after(Duration time) {
    clock.advance(time);
    sent.clear();
    var ambient = new Ambient(clock, new Random(2), Runnable::run, Runnable::run);
    var stamps = new Stamps(ambient, stores.stamps());
    var outbox = new Outbox(stores.outbox().orElseThrow(), stamps, stores.catalog());
    var persons = new Persons(new Roster(ambient, stores.people().orElseThrow(), stores.catalog()));
    var room =
        new Mailroom(
            Optional.of(outbox),
            new Addresses(Optional.of(persons), gate().users(), stamps),
            new Letters(BASE));
    var courier = new Courier(outbox, new MailCarrier(room, sent::add, ambient));
    courier.tick();
    courier.finish();
    return List.copyOf(sent);
  }

  private List<Message> soon() {
    return after(Duration.ofSeconds(10));
  }

  @Test
  void aBurstIsOneMessageOfBoundedLengthWithNoSecretAndNoLinkButOurs() {
    Token first =
        token(
            NewToken.user(ADA, "see https://evil.example/x or me@evil.example", Scopes.of("read")));
    IntStream.range(0, 100).forEach(i -> token());
    assertThat(gate().mail().orElseThrow().waiting()).isEqualTo(21);
    assertThat(soon())
        .singleElement()
        .satisfies(
            message -> {
              assertThat(message.to()).isEqualTo("ada@example.org");
              assertThat(message.text())
                  .startsWith(
                      "Your token \"see https___evil[.]example_x or me_evil[.]example\" was created on")
                  .contains("more such events")
                  .doesNotContain(first.secret().reveal());
            });
  }

  @Test
  void anHourHasAtMostTenMessagesAndTheRestComeAfterIt() {
    int messages = 0;
    for (int i = 0; i < 30; i++) {
      token();
      messages += soon().size();
    }
    assertThat(messages).isEqualTo(10);
    assertThat(after(Duration.ofHours(1))).hasSize(1);
  }

  @Test
  void delegationAndRevocationCauseNone() {
    Token parent = token("read");
    soon();
    child(parent, Delegation.notebook());
    gate().tokens().revoke(PROGRAM, ADA, parent.key());
    assertThat(soon()).isEmpty();
  }

  @Test
  void theOldAddressHearsOfAChange() {
    gate().people().put(PROGRAM, ADA, contact("new@example.org"));
    assertThat(soon())
        .extracting(Message::to, Message::subject)
        .containsExactly(tuple("ada@example.org", "[site.example] Your email address was changed"));
  }

  @Test
  void aNamesNextHolderHearsNothingOfTheLast() {
    token();
    gate().accounts().deleteUser(PROGRAM, ADA);
    gate().people().put(PROGRAM, ADA, contact("next@example.org"));
    assertThat(soon()).extracting(Message::to).containsExactly("ada@example.org");
  }

  @Test
  void correctingAnAddressWithdrawsTheInvitationThatWentThere() {
    Secret code = gate().signInLinks().invite(PROGRAM, ADA, Scopes.of());
    gate().people().put(PROGRAM, ADA, contact("right@example.org"));
    assertThat(
            gate()
                .login()
                .acceptInvitation(
                    BrowserSession.EMPTY,
                    code,
                    BASE,
                    new Visitor(Optional.empty(), Optional.empty())))
        .isInstanceOfSatisfying(
            LoginOutcome.Failed.class,
            failed -> assertThat(failed.message()).contains("withdrawn"));
  }

  @Test
  void aFloodOfTokensDoesNotHideANewName() {
    IntStream.range(0, 30).forEach(i -> token());
    gate().people().rename(PROGRAM, ADA, Username.of("king"));
    assertThat(soon())
        .extracting(Message::subject)
        .contains("[site.example] Your username was changed");
  }

  @Test
  void anEndIsAnnouncedOnceAWeekAheadAndAgainIfItMoves() {
    Instant end = clock.instant().plus(Duration.ofDays(8));
    gate().accounts().set(PROGRAM, ADA, new Account(false, Optional.of(end), Optional.empty()));
    gate().maintain();
    assertThat(after(Duration.ofDays(2))).isEmpty();
    gate().maintain();
    gate().maintain();
    assertThat(soon())
        .singleElement()
        .extracting(Message::text)
        .asString()
        .containsOnlyOnce("Your account expires on");
    gate().maintain();
    assertThat(soon()).isEmpty();
    gate()
        .accounts()
        .set(PROGRAM, ADA, new Account(false, Optional.of(end.plusSeconds(60)), Optional.empty()));
    gate().maintain();
    assertThat(soon()).hasSize(1);
  }
}
