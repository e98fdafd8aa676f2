package io.gafaelfawr.notice.internal;

import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Comparators;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import com.google.common.util.concurrent.Uninterruptibles;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.notice.Notice;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Delivers a queue. It claims a notice by putting off its due time, so that no other replica sends
 * it meanwhile, and any replica does if this one dies.
 */
public final class Courier {
  /** How often to call {@link #tick}. */
  public static final Duration TICK = Duration.ofMillis(400);

  private static final Duration ROUND = Duration.ofSeconds(30);
  private static final int LONGEST_PAUSE_SECONDS = 60;
  private static final int BATCH = 200;
  private static final int MAX_PER_LANE = 50;

  /** The bell rings before its notice is committed, so one look may come too early. */
  private static final int LOOKS_AFTER_BELL = 8;

  private static final Logger log = LoggerFactory.getLogger(Courier.class);

  private record Outcome(Notice notice, Optional<Throwable> failure) {}

  private final Outbox outbox;
  private final Carrier carrier;
  private final Ambient ambient;
  private final Queue<Outcome> outcomes = new ConcurrentLinkedQueue<>();
  private final Multiset<String> underWay = HashMultiset.create();
  private String bell = "";
  private int looks;
  private Instant nextRound = Instant.MIN;

  public Courier(Outbox outbox, Carrier carrier) {
    this.outbox = outbox;
    this.carrier = carrier;
    this.ambient = outbox.stamps().ambient();
  }

  /** Records what has been delivered, and starts on what is due. It never throws. */
  public synchronized void tick() {
    try {
      settle();
      if (hasWork()) {
        nextRound = ambient.now().plusSeconds(5);
        ListMultimap<String, Notice> claimed =
            outbox.catalog().locked("<outbox>" + carrier.queue(), unused -> claim());
        claimed.keySet().forEach(lane -> send(claimed.get(lane)));
      }
    } catch (RuntimeException e) {
      log.debug("Cannot reach the outbox", e);
    }
  }

  /** Waits a little for what is under way, so that the next process does not send it again. */
  public synchronized void finish() {
    for (int i = 0; i < 60 && outcomes.size() < underWay.size(); i++) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(50));
    }
    try {
      settle();
    } catch (UnavailableException e) {
      log.debug("Cannot reach the outbox", e);
    }
  }

  private boolean hasWork() {
    if (!ambient.now().isBefore(nextRound)) {
      return true;
    }
    String rung = Futures.await(outbox.stamps().store().find(Outbox.BELL));
    looks = rung.equals(bell) ? Math.max(0, looks - 1) : LOOKS_AFTER_BELL;
    bell = rung;
    return looks > 0;
  }

  private ListMultimap<String, Notice> claim() {
    Instant now = ambient.now();
    Set<String> full =
        Set.copyOf(
            Sets.filter(underWay.elementSet(), lane -> underWay.count(lane) >= MAX_PER_LANE));
    List<Notice> next = outbox.store().next(carrier.queue(), full, BATCH);
    ListMultimap<String, Notice> claimed = ArrayListMultimap.create();
    nextRound = now.plus(ROUND);
    for (Notice notice : next) {
      comeBackBy(notice.due());
      String lane = notice.lane();
      if (!notice.expires().isAfter(now)) {
        log.atWarn().addKeyValue("queue", notice.queue()).log("Gave up on a notice");
        outbox.store().remove(notice.id());
      } else if (!notice.due().isAfter(now)
          && underWay.count(lane) + claimed.get(lane).size() < MAX_PER_LANE) {
        putOff(notice, carrier.lease(), notice.attempts());
        claimed.put(lane, notice);
      }
    }
    return claimed;
  }

  private void send(List<Notice> notices) {
    List<CompletionStage<?>> sent;
    try {
      sent = carrier.carry(notices);
    } catch (RuntimeException e) {
      sent = Collections.nCopies(notices.size(), failedFuture(e));
    }
    for (int i = 0; i < notices.size(); i++) {
      Notice notice = notices.get(i);
      underWay.add(notice.lane());
      Futures.whenDone(
          sent.get(i),
          (unused, failure) -> outcomes.add(new Outcome(notice, Optional.ofNullable(failure))));
    }
  }

  /** An outcome stays in line until the store has taken it. */
  private void settle() {
    for (Outcome done = outcomes.peek(); done != null; done = outcomes.peek()) {
      Notice notice = done.notice;
      if (done.failure.isEmpty()) {
        outbox.store().remove(notice.id());
      } else {
        if (Integer.bitCount(notice.attempts() + 1) == 1) {
          log.atWarn()
              .addKeyValue("queue", notice.queue())
              .addKeyValue("error", Futures.unwrap(done.failure.get()).getMessage())
              .log("Cannot deliver a notice, and will try again");
        }
        long pause = Math.min(LONGEST_PAUSE_SECONDS, 2L << Math.min(notice.attempts(), 8));
        putOff(notice, Duration.ofSeconds(pause), notice.attempts() + 1);
      }
      outcomes.remove();
      if (underWay.remove(notice.lane(), 1) >= MAX_PER_LANE) {
        comeBackBy(ambient.now());
      }
    }
  }

  private void putOff(Notice notice, Duration pause, int attempts) {
    Instant due = ambient.now().plus(pause);
    outbox
        .store()
        .put(
            new Notice(
                notice.id(),
                notice.queue(),
                notice.lane(),
                due,
                notice.expires(),
                attempts,
                notice.fields()));
    comeBackBy(due);
  }

  private void comeBackBy(Instant time) {
    nextRound = Comparators.min(nextRound, time);
  }
}
