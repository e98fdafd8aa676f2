package io.gafaelfawr.adapters.events;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.MoreExecutors;
import io.gafaelfawr.internal.Futures;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.LongAdder;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A bounded queue of messages, sent one at a time on a thread of its own. */
final class Outbox implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Outbox.class);
  private static final long QUIET_NANOS = Duration.ofMinutes(1).toNanos();

  private final String destination;
  private final BlockingQueue<Runnable> waiting;
  private final ScheduledExecutorService sender;
  private final LongAdder dropped = new LongAdder();
  private final AtomicLong quietUntil = new AtomicLong(System.nanoTime());

  Outbox(String destination, int capacity) {
    this.destination = destination;
    this.waiting = new ArrayBlockingQueue<>(capacity);
    this.sender = Futures.scheduler(destination.toLowerCase(Locale.ROOT));
    // Waking the sender for each message would cost a request more than queueing it does.
    Futures.repeat(sender, Duration.ofMillis(50), this::drain);
  }

  /** Queues a sending, which throws to say that its message is lost. */
  void offer(Runnable sending) {
    if (!waiting.offer(sending)) {
      drop("the queue is full");
    }
  }

  void drop(@Nullable String reason) {
    dropped.increment();
    long quiet = quietUntil.get();
    if (System.nanoTime() - quiet >= 0
        && quietUntil.compareAndSet(quiet, System.nanoTime() + QUIET_NANOS)) {
      log.atWarn()
          .addKeyValue("error", reason)
          .addKeyValue("dropped", dropped.sum())
          .log("Dropping messages for {}", destination);
    }
  }

  long dropped() {
    return dropped.sum();
  }

  private void drain() {
    for (Runnable next;
        !Thread.currentThread().isInterrupted() && (next = waiting.poll()) != null; ) {
      try {
        next.run();
      } catch (RuntimeException e) {
        drop(Throwables.getRootCause(e).toString());
      }
    }
  }

  /** Gives what is waiting a few seconds to leave. */
  @Override
  public void close() {
    sender.execute(this::drain);
    MoreExecutors.shutdownAndAwaitTermination(sender, Duration.ofSeconds(10));
  }
}
