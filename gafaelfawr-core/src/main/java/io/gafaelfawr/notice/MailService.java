package io.gafaelfawr.notice;

import io.gafaelfawr.notice.internal.Mailroom;
import io.gafaelfawr.notice.internal.Outbox;
import java.util.List;

/** The site's mail. Notices are sent by themselves; this is for whoever runs it. */
public final class MailService {
  private final Mailroom room;
  private final Outbox outbox;
  private final MailSender sender;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public MailService(Mailroom room, MailSender sender) {
    this.room = room;
    this.outbox = room.outbox().orElseThrow();
    this.sender = sender;
  }

  /** Returns how many notices are still to be mailed. It asks the database. */
  public long waiting() {
    return outbox.store().count(Mailroom.QUEUE);
  }

  /** Sends a message at once, past the outbox, and throws as {@link MailSender#send} does. */
  public void sendTest(String address) {
    sender.send(
        room.letters()
            .message(
                outbox.stamps().ambient().newSecret().reveal(),
                address,
                List.of(room.letters().test())));
  }
}
