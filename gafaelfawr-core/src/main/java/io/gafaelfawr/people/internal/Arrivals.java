package io.gafaelfawr.people.internal;

import static java.util.stream.Collectors.toSet;

import com.google.common.base.Ascii;
import io.gafaelfawr.account.AdminStore;
import io.gafaelfawr.account.internal.UsernameOwners;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.HistoryService;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.notice.internal.Letter;
import io.gafaelfawr.notice.internal.Mailroom;
import io.gafaelfawr.people.Applicant;
import io.gafaelfawr.people.LoginEvent;
import io.gafaelfawr.people.LoginEvent.Outcome;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What a login does to the list of people. With no storage for one, it does nothing. */
public record Arrivals(
    Optional<Persons> persons,
    UsernameOwners owners,
    AdminStore admins,
    TokenParts tokens,
    Mailroom mail,
    boolean keepsRequests) {
  private static final Duration REQUEST_LIFETIME = Duration.ofDays(30);
  private static final int MAX_REQUESTS = 1000;
  private static final int MAX_METHODS = 20;
  private static final Logger log = LoggerFactory.getLogger(Arrivals.class);

  /** Refuses a name that has been replaced. */
  public void requireNotFormer(Username username) {
    persons.ifPresent(all -> all.requireNotFormer(username));
  }

  /**
   * Makes sure that the copy which decisions read has this name's person, should it have been lost.
   */
  public void refresh(Username username) {
    persons.ifPresent(
        all -> all.find(username).ifPresent(person -> all.roster().publish(person.id())));
  }

  /**
   * Adds the person of a name, or gives the name to the person who holds the same account's other
   * names.
   */
  public void enroll(Username username, List<Username> sameAccount) {
    persons.ifPresent(all -> all.roster().publish(all.enrollAlone(username, sameAccount).id()));
  }

  /**
   * Notes a login on its person, who is added if need be. Call it under the user's lock.
   *
   * @param vouched the session's address, if someone vouches for it
   */
  public void admit(Arrival who, Optional<String> vouched) {
    persons.ifPresent(
        all -> {
          Person before = all.enroll(who.username(), List.of());
          noteAddress(
              before,
              all.noteLogin(before, who.username(), who.identity(), who.contact(), vouched),
              actor(who));
          who.identity()
              .filter(
                  used -> before.firstLogin().isPresent() && !before.identities().contains(used))
              .ifPresent(
                  used -> {
                    // Not at the new identity's own address, which may be a stranger's.
                    Letter letter =
                        mail.letters()
                            .identity(used.provider(), actor(who), tokens.ambient().now());
                    before
                        .verifiedEmail()
                        .filter(old -> !vouched.equals(Optional.of(old)))
                        .ifPresentOrElse(
                            old -> mail.alertAt(old, letter),
                            () -> mail.alert(who.username(), letter));
                  });
          all.roster().stores().requests().remove(who.username());
        });
  }

  /** Tells a person's old address, if it has changed. */
  public void noteAddress(Person before, Person after, Actor actor) {
    before
        .verifiedEmail()
        .filter(old -> !Ascii.equalsIgnoreCase(old, after.verifiedEmail().orElse("")))
        .ifPresent(old -> mail.alertAt(old, mail.letters().address(actor, tokens.ambient().now())));
  }

  /** Mails an invitation, which is the one thing that an unverified address gets. */
  public void mailInvitation(Username user, Secret code, Actor actor) {
    Letter letter = mail.letters().invitation(user, code, actor, tokens.ambient().now());
    persons
        .flatMap(all -> all.find(user))
        .filter(person -> person.verifiedEmail().isEmpty())
        .flatMap(person -> person.seen().email())
        .ifPresentOrElse(address -> mail.alertAt(address, letter), () -> mail.alert(user, letter));
  }

  /** Tells an applicant, who is a person by now, that they are in. */
  public void mailAdmission(Applicant applicant, GroupName group, Actor actor) {
    Letter letter = mail.letters().admission(group, actor, tokens.ambient().now());
    applicant
        .contact()
        .email()
        .filter(unused -> applicant.emailVerified())
        .ifPresentOrElse(
            address -> mail.alertAt(address, letter),
            () -> mail.alert(applicant.username(), letter));
  }

  private static Actor actor(Arrival who) {
    return new Actor(who.username().value(), Optional.empty(), who.visitor().address());
  }

  /** Adds to the history of logins. The login's own outcome stands even if this fails. */
  public void record(Arrival who, Outcome outcome, Optional<TokenKey> token) {
    try {
      persons.ifPresent(
          all -> {
            Optional<String> person =
                all.find(who.username())
                    .map(Person::id)
                    .filter(unused -> outcome != Outcome.NAME_TAKEN);
            Set<String> methods =
                who.methods().stream()
                    .flatMap(method -> Text.tidy(Ascii.truncate(method, 64, "")).stream())
                    .sorted()
                    .limit(MAX_METHODS)
                    .collect(toSet());
            all.roster()
                .stores()
                .logins()
                .add(
                    new LoginEvent(
                        who.username(),
                        person,
                        who.identity(),
                        methods,
                        who.visitor(),
                        outcome,
                        token,
                        tokens.ambient().now()));
          });
    } catch (UnavailableException e) {
      log.atWarn()
          .addKeyValue("user", who.username())
          .addKeyValue("error", e.getMessage())
          .log("Cannot record a login");
    }
  }

  /**
   * Keeps a request for access, and returns whether it did. One that waits is not replaced by
   * another account's, since an administrator may be looking at it.
   */
  public boolean apply(Arrival who) {
    return keepsRequests
        && persons.isPresent()
        && tokens
            .catalog()
            .locked(
                who.username().value(),
                unused -> {
                  Optional<Applicant> waiting = request(who.username());
                  if (waiting
                      .filter(first -> who.pinned() && !first.identity().equals(who.identity()))
                      .isPresent()) {
                    return false;
                  }
                  persons
                      .get()
                      .roster()
                      .stores()
                      .requests()
                      .put(
                          new Applicant(
                              who.username(),
                              who.identity(),
                              who.pinned(),
                              who.contact(),
                              tokens.ambient().now(),
                              who.emailVerified()),
                          MAX_REQUESTS);
                  if (waiting.isEmpty() && mail.outbox().isPresent()) {
                    Letter letter =
                        mail.letters().request(who.username(), actor(who), tokens.ambient().now());
                    admins.list().forEach(admin -> mail.tellHourly(admin, letter));
                  }
                  return true;
                });
  }

  public Optional<Applicant> request(Username username) {
    return persons
        .flatMap(all -> all.roster().stores().requests().find(username))
        .filter(applicant -> !applicant.time().isBefore(oldestRequest()));
  }

  public Instant oldestRequest() {
    return tokens.ambient().now().minus(REQUEST_LIFETIME);
  }

  /** Adds the person of someone whose login was made by an earlier release or by the reference. */
  public Optional<Person> fromEarlier(Username username) {
    return persons
        .filter(unused -> !username.isBot())
        .flatMap(
            all ->
                tokens
                    .catalog()
                    .locked(
                        username.value(),
                        unused -> {
                          List<Username> sameAccount = owners.namesLike(username);
                          boolean seen =
                              !sameAccount.isEmpty()
                                  || tokens.sessions().newest(username).isPresent();
                          return Optional.of(username)
                              .filter(
                                  name ->
                                      seen && all.roster().stores().people().find(name).isEmpty())
                              .map(name -> all.enroll(name, sameAccount));
                        }));
  }

  /**
   * Adds those who have a session from earlier, drops what has had its time, and repairs the copy
   * that decisions read. Returns how many logins it dropped.
   */
  public long maintain() {
    return persons
        .map(
            all -> {
              PeopleStores stores = all.roster().stores();
              Instant now = tokens.ambient().now();
              tokens.catalog().list(TokenType.SESSION).stream()
                  .map(token -> token.summary().username())
                  .distinct()
                  .filter(name -> stores.people().find(name).isEmpty())
                  .forEach(this::fromEarlier);
              stores.memberships().removeEnded(now);
              stores.requests().all().trim(oldestRequest());
              all.roster().repair();
              return stores
                  .logins()
                  .all(Optional.empty())
                  .trim(now.minus(HistoryService.RETENTION));
            })
        .orElse(0L);
  }
}
