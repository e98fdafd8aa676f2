package io.gafaelfawr.notice.internal;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.notice.Notice;
import io.gafaelfawr.notice.OutboxStore;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.user.internal.Stamps;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Takes notices in, and tells the couriers of every process that it has. */
public record Outbox(OutboxStore store, Stamps stamps, TokenCatalog catalog) {
  /** A stamp is watched from memory, so an idle site need not keep asking its database. */
  static final String BELL = "outbox";

  private static final Logger log = LoggerFactory.getLogger(Outbox.class);

  /** Adds a notice, in the open transaction if there is one. */
  public void add(Notice notice) {
    store.put(notice);
    try {
      stamps.renew(BELL);
    } catch (UnavailableException e) {
      log.debug("A notice waits for the couriers' next round", e);
    }
  }

  /** Adds a notice that is due now, and is given up after a while. */
  public void add(String queue, String lane, Duration patience, Map<String, String> fields) {
    Instant now = stamps.ambient().now();
    add(
        new Notice(
            stamps.ambient().newSecret().reveal(),
            queue,
            lane,
            now,
            now.plus(patience),
            0,
            fields));
  }
}
