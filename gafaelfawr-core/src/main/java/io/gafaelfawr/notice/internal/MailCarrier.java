package io.gafaelfawr.notice.internal;

import static java.util.Comparator.comparing;

import com.google.common.collect.Lists;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.notice.MailSender;
import io.gafaelfawr.notice.Notice;
import io.gafaelfawr.secret.Secret;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Executor;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends one reader's letters as one message. */
public final class MailCarrier implements Carrier {
  /** A message that has waited this long for its turn could outlast its lease, and go twice. */
  private static final Duration LATEST_START = Duration.ofSeconds(20);

  private static final Logger log = LoggerFactory.getLogger(MailCarrier.class);

  /** Its threads end when idle. */
  private final Executor senders = Futures.boundedPool("mail", 2, 1000);

  private final Mailroom room;
  private final MailSender sender;
  private final Ambient ambient;

  public MailCarrier(Mailroom room, MailSender sender, Ambient ambient) {
    this.room = room;
    this.sender = sender;
    this.ambient = ambient;
  }

  @Override
  public String queue() {
    return Mailroom.QUEUE;
  }

  @Override
  public Duration lease() {
    return Duration.ofMinutes(1);
  }

  @Override
  public List<CompletionStage<?>> carry(List<Notice> notices) {
    Instant latest = ambient.now().plus(LATEST_START);
    return Collections.nCopies(
        notices.size(),
        Futures.submit(
            senders,
            () -> {
              send(notices.stream().sorted(comparing(Notice::id)).toList(), latest);
              return notices;
            }));
  }

  private void send(List<Notice> notices, Instant latest) {
    String reader = field(notices.get(0), "reader");
    Optional<String> address =
        reader.startsWith(Mailroom.AT)
            ? Optional.of(reader.substring(Mailroom.AT.length()))
            : room.book().addressOf(reader);
    if (ambient.now().isAfter(latest)) {
      throw new UnavailableException(
          UnavailableException.Source.OVERLOAD, "Too much mail is waiting");
    }
    try {
      address.ifPresent(
          to ->
              sender.send(
                  room.letters()
                      .message(
                          Secret.of(Lists.transform(notices, Notice::id).toString()).digest(),
                          to,
                          notices.stream()
                              .map(
                                  notice ->
                                      new Letter(
                                          field(notice, "subject"),
                                          field(notice, "text"),
                                          field(notice, "advice")))
                              .toList())));
    } catch (RefusedException e) {
      log.atWarn()
          .addKeyValue("error", e.getMessage())
          .log("Dropped a mail that cannot be delivered");
    }
  }

  private static String field(Notice notice, String name) {
    return notice.fields().getOrDefault(name, "");
  }
}
