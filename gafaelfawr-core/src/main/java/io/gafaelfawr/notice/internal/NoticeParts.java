package io.gafaelfawr.notice.internal;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.history.internal.HistoryParts;
import io.gafaelfawr.notice.MailSender;
import io.gafaelfawr.notice.MailService;
import io.gafaelfawr.token.internal.TokenParts;
import java.util.Optional;

/** This package's parts, wired together. */
public record NoticeParts(Couriers couriers, Mailroom mail, Optional<MailService> service) {
  public static NoticeParts of(
      Couriers couriers,
      Optional<MailSender> sender,
      AddressBook book,
      WebUrl baseUrl,
      TokenParts tokens,
      HistoryParts history) {
    var room =
        new Mailroom(
            couriers.outbox().filter(unused -> sender.isPresent()), book, new Letters(baseUrl));
    sender.ifPresent(
        present -> {
          room.watch(tokens.writer(), history.actions());
          couriers.employ(new MailCarrier(room, present, tokens.ambient()));
        });
    return new NoticeParts(couriers, room, sender.map(present -> new MailService(room, present)));
  }
}
