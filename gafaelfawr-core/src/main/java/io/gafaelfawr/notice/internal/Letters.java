package io.gafaelfawr.notice.internal;

import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;

import com.google.common.base.Ascii;
import com.google.common.net.InetAddresses;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.notice.MailSender;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** The words of every mail. */
public record Letters(WebUrl baseUrl) {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("d MMMM uuuu 'at' HH:mm 'UTC'", Locale.US)
          .withZone(ZoneOffset.UTC);
  private static final String TELL =
      "If you did not expect this, tell an administrator of the site at once.";
  private static final String EXTEND =
      "If you still need it, ask whoever gave it to you to extend it.";

  /** Returns a name with nothing that a mail program would make a link of, or begin a line at. */
  static String quoted(Object name) {
    return '"'
        + Ascii.truncate(name.toString(), 64, "")
            .replaceAll("[^\\p{L}\\p{M}\\p{Nd} ._-]", "_")
            .replace(".", "[.]")
        + '"';
  }

  private static String circumstances(Actor actor, Instant time) {
    return "on "
        + TIME.format(time)
        + (actor.name().startsWith("<")
            ? ", by the site's operator"
            : ", by " + quoted(actor.impersonator().map(Username::value).orElse(actor.name())))
        + actor
            .address()
            .map(address -> ", from the address " + InetAddresses.toAddrString(address))
            .orElse("")
        + ".";
  }

  private String page() {
    return baseUrl.resolve("/auth/tokens").toString();
  }

  private String undo(String verb) {
    return "If this was not you, "
        + verb
        + " it on your token page, and tell an administrator of the site:\n"
        + page();
  }

  public Letter token(TokenChange change) {
    String verb = change.action() == TokenChange.Action.CREATE ? "created" : "changed";
    return new Letter(
        "A token was " + verb,
        "Your token "
            + quoted(change.token().name().orElse(""))
            + " was "
            + verb
            + " "
            + circumstances(change.actor(), change.time())
            + rights(change.token().grant()),
        undo("revoke"));
  }

  public Letter grant(TokenChange change) {
    return new Letter(
        "An application was given access",
        "The application "
            + quoted(change.token().client().orElse(""))
            + " was given access to your account "
            + circumstances(change.actor(), change.time())
            + rights(change.token().grant()),
        undo("revoke"));
  }

  private static String rights(Grant grant) {
    return (grant.scopes().isEmpty()
            ? " It has no scopes"
            : " It has the scopes " + String.join(", ", grant.scopes().names()))
        + grant
            .expires()
            .map(end -> ", and ends on " + TIME.format(end) + ".")
            .orElse(", and does not expire.");
  }

  /** Returns the letter about an administrative action, if its user is told of it. */
  Optional<Letter> action(AdminEvent event) {
    String detail = quoted(event.detail().orElse(""));
    String how = circumstances(event.actor(), event.time());
    return Optional.ofNullable(
        switch (event.action()) {
          case ADD_PASSKEY ->
              new Letter(
                  "A passkey was added",
                  "The passkey " + detail + " was added to your account " + how,
                  undo("remove"));
          case RENAME_PASSKEY ->
              new Letter(
                  "A passkey was renamed",
                  "A passkey of yours was renamed " + detail + " " + how,
                  TELL);
          case REMOVE_PASSKEY ->
              new Letter(
                  "A passkey was removed",
                  "The passkey " + detail + " was removed from your account " + how,
                  TELL);
          case RENAME_USER ->
              new Letter(
                  "Your username was changed",
                  "Your username was changed to "
                      + detail
                      + " "
                      + how
                      + " Your tokens were revoked.",
                  TELL);
          default -> null;
        });
  }

  public Letter identity(String issuer, Actor actor, Instant time) {
    return new Letter(
        "A new identity signed in as you",
        "An account at "
            + WebUrl.tryParse(issuer).map(WebUrl::host).orElse(issuer)
            + " that you had not used here before signed in as you on "
            + TIME.format(time)
            + actor
                .address()
                .map(address -> ", from the address " + InetAddresses.toAddrString(address))
                .orElse("")
            + ".",
        TELL);
  }

  public Letter address(Actor actor, Instant time) {
    return new Letter(
        "Your email address was changed",
        "The email address of your account was changed "
            + circumstances(actor, time)
            + " Notices no longer come to this one.",
        TELL);
  }

  public Letter invitation(Username user, Secret code, Actor actor, Instant time) {
    return new Letter(
        "You are invited",
        "You were invited to "
            + baseUrl.host()
            + " as "
            + quoted(user)
            + " "
            + circumstances(actor, time)
            + " This link signs you in. It works once, within seven days:\n"
            + baseUrl.resolve("/login").withParameters(Map.of("invitation", code.reveal())),
        "If you did not expect this, ignore it. Do not pass the link on.");
  }

  public Letter admission(GroupName group, Actor actor, Instant time) {
    return new Letter(
        "You have been admitted",
        "Your request for access was granted "
            + circumstances(actor, time)
            + " You are now in the group "
            + quoted(group)
            + ", and can sign in:\n"
            + page(),
        TELL);
  }

  public Letter request(Username applicant, Actor actor, Instant time) {
    return new Letter(
        "Someone asks for access",
        "Access was requested for " + quoted(applicant) + " " + circumstances(actor, time),
        "Admit or dismiss them on the token page:\n" + page());
  }

  public Letter accountEnds(Instant end) {
    return new Letter(
        "Your account expires soon", "Your account expires on " + TIME.format(end) + ".", EXTEND);
  }

  public Letter membershipEnds(GroupName group, Instant end) {
    return new Letter(
        "A membership ends soon",
        "Your membership of the group " + quoted(group) + " ends on " + TIME.format(end) + ".",
        EXTEND);
  }

  public Letter tokenEnds(String name, Instant end) {
    return new Letter(
        "A token expires soon",
        "Your token "
            + quoted(name)
            + ", which has been used, expires on "
            + TIME.format(end)
            + ".",
        "If you still need it, make a new one on your token page:\n" + page());
  }

  Letter more() {
    return new Letter(
        "More has happened",
        "There were more such events than one message lists.",
        "The token page has the history:\n" + page());
  }

  public Letter test() {
    return new Letter(
        "A test of this site's mail",
        "An operator of " + baseUrl.host() + " sent this to check that its mail arrives.",
        "There is nothing to do.");
  }

  /** Returns one message that says all these things. */
  public MailSender.Message message(String id, String to, List<Letter> letters) {
    Set<String> subjects = letters.stream().map(Letter::subject).collect(toSet());
    return new MailSender.Message(
        id,
        to,
        "["
            + baseUrl.host()
            + "] "
            + (subjects.size() == 1 ? letters.get(0).subject() : "Several notices"),
        Stream.concat(
                letters.stream().map(Letter::text), letters.stream().map(Letter::advice).distinct())
            .collect(joining("\n\n", "", "\n")));
  }
}
