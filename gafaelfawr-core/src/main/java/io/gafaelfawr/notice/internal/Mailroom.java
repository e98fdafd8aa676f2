package io.gafaelfawr.notice.internal;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.notice.Notice;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.TokenWriter;
import io.gafaelfawr.user.StampStore;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Puts letters in the outbox, in the transaction of their cause, so that those for one reader fall
 * due together and no reader gets too many. With no outbox, it does nothing.
 */
public record Mailroom(Optional<Outbox> outbox, AddressBook book, Letters letters) {
  /** The queue of the outbox that holds the mail. */
  public static final String QUEUE = "mail";

  static final String AT = "at:";

  private static final String ALERT = "alert ";
  private static final Duration GATHERING = Duration.ofSeconds(10);
  private static final Duration PERIOD = Duration.ofHours(1);
  private static final Duration PATIENCE = Duration.ofDays(3);
  private static final int MAX_MESSAGES = 10;
  private static final int MAX_LETTERS = 20;

  /** How far one reader's period has come: its messages so far, and the last of them. */
  private record Tally(long periodEnds, long messages, long due, long letters) {
    static Tally parse(String stamp) {
      List<Long> n =
          Splitter.on(' ').omitEmptyStrings().splitToStream(stamp).map(Long::parseLong).toList();
      return n.isEmpty()
          ? new Tally(0, 0, 0, 0)
          : new Tally(n.get(0), n.get(1), n.get(2), n.get(3));
    }

    Tally plusLetter(long now, int limit) {
      // Not in its last second, since a courier may take it before this commits.
      if (due > now + 1) {
        return new Tally(periodEnds, messages, due, letters + 1);
      }
      long soon = now + GATHERING.toSeconds();
      if (now < periodEnds && messages < limit) {
        return new Tally(periodEnds, messages + 1, soon, 1);
      }
      long next = Math.max(soon, periodEnds);
      return new Tally(next + PERIOD.toSeconds(), 1, next, 1);
    }

    String stamp() {
      return periodEnds + " " + messages + " " + due + " " + letters;
    }
  }

  /** Begins to write of the changes that show in the histories. */
  public void watch(TokenWriter tokens, AdminActions actions) {
    tokens.observe(
        change -> {
          if (change.token().type() == TokenType.USER
              && (change.action() == TokenChange.Action.CREATE
                  || change.action() == TokenChange.Action.EDIT)) {
            tell(change.token().username(), letters.token(change));
          }
        });
    actions
        .observers()
        .add(
            event ->
                letters
                    .action(event)
                    .ifPresent(letter -> alert(event.username().orElseThrow(), letter)));
  }

  /** Writes to a user of something that they or their programs may do often. */
  public void tell(Username user, Letter letter) {
    add("", user, letter, MAX_MESSAGES);
  }

  /**
   * Writes of a change in who can sign in as a user, which no flood of other news can crowd out.
   */
  public void alert(Username user, Letter letter) {
    add(ALERT, user, letter, MAX_MESSAGES);
  }

  /** Writes to a user in at most one message an hour. */
  public void tellHourly(Username user, Letter letter) {
    add("hourly ", user, letter, 1);
  }

  public void alertAt(String address, Letter letter) {
    outbox.ifPresent(box -> add(box, ALERT, AT + address, letter, MAX_MESSAGES));
  }

  /** Writes to a user unless they have been told of this end before, or have no address yet. */
  public void remind(Username user, String what, Instant end, Letter letter) {
    Outbox box = outbox.orElseThrow();
    String key = book.keyOf(user);
    String mark = "reminded:" + Secret.of(key + " " + what + " " + end).digest();
    if (box.store().count(mark) == 0 && book.addressOf(key).isPresent()) {
      box.catalog()
          .locked(
              user.value(),
              unused -> {
                if (box.store().count(mark) == 0) {
                  box.store().put(new Notice(mark, mark, "", end, end, 0, Map.of()));
                  tell(user, letter);
                }
                return mark;
              });
    }
  }

  /** The address is fixed now where it can be, so that changing it redirects nothing. */
  private void add(String kind, Username user, Letter letter, int limit) {
    outbox
        .filter(unused -> !user.isBot())
        .ifPresent(
            box ->
                add(
                    box,
                    kind,
                    book.addressAtHand(user)
                        .map(address -> AT + address)
                        .orElseGet(() -> book.keyOf(user)),
                    letter,
                    limit));
  }

  private void add(Outbox box, String kind, String reader, Letter letter, int limit) {
    Ambient ambient = box.stamps().ambient();
    String lane =
        Secret.of(kind + (reader.startsWith(AT) ? Ascii.toLowerCase(reader) : reader)).digest();
    StampStore stamps = box.stamps().store();
    Tally tally =
        Tally.parse(stamps.read("mail:" + lane)).plusLetter(ambient.now().getEpochSecond(), limit);
    Instant due = Instant.ofEpochSecond(tally.due);
    stamps.put("mail:" + lane, tally.stamp(), Optional.of(due.plus(PERIOD)));
    boolean full = tally.letters > MAX_LETTERS;
    Letter said = full ? letters.more() : letter;
    // The IDs give the order. Past the limit they repeat, so a flood adds no row.
    String id =
        "%s %02d %s"
            .formatted(
                due,
                Math.min(tally.letters, MAX_LETTERS + 1),
                full ? lane : ambient.newSecret().reveal());
    box.add(
        new Notice(
            id,
            QUEUE,
            lane,
            due,
            due.plus(PATIENCE),
            0,
            Map.of(
                "reader",
                reader,
                "subject",
                said.subject(),
                "text",
                said.text(),
                "advice",
                said.advice())));
  }
}
