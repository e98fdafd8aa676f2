package io.gafaelfawr.adapters.netty;

import com.google.common.base.Stopwatch;
import com.google.common.util.concurrent.Uninterruptibles;
import io.gafaelfawr.internal.Ledger;
import io.netty.channel.Channel;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;

/** The open connections, and the limits on their number, their memory and their time. */
final class Connections {
  /** Four times what an idle connection takes. */
  private static final int HEAP_PER_CONNECTION = 16 << 10;

  private static final long TICK_MILLIS = 500;

  private final Set<Connection> open = ConcurrentHashMap.newKeySet();
  private final Ledger<Connection> ledger;
  private final long limit;
  private volatile long now = System.nanoTime();
  private volatile boolean draining;

  Connections(long heap) {
    this.ledger = new Ledger<>(heap / 8, System::nanoTime, Connection::close);
    this.limit = Math.min(50_000, heap / 2 / HEAP_PER_CONNECTION);
  }

  /** Begins to close the connections that are overdue. */
  void watch(Channel listener) {
    var unused =
        listener
            .eventLoop()
            .scheduleWithFixedDelay(
                () -> sweep(listener), TICK_MILLIS, TICK_MILLIS, TimeUnit.MILLISECONDS);
  }

  /** At the limit, new connections wait in the system's queue while idle ones make way. */
  private void sweep(Channel listener) {
    now = System.nanoTime();
    boolean pressed = listener.isOpen() && !listener.config().isAutoRead();
    open.stream().filter(connection -> connection.isOverdue(pressed)).forEach(Connection::close);
    if (listener.isOpen()) {
      listener.config().setAutoRead(open.size() < limit);
    }
  }

  void add(Connection connection, Channel listener) {
    open.add(connection);
    if (open.size() >= limit) {
      listener.config().setAutoRead(false);
    }
  }

  void remove(Connection connection) {
    open.remove(connection);
  }

  /**
   * Makes each connection's next reply its last, and waits for them all to end. An idle one gets a
   * second, since its next request may be on its way.
   */
  void drain(Duration patience) {
    draining = true;
    for (Stopwatch time = Stopwatch.createStarted();
        !open.isEmpty() && time.elapsed().compareTo(patience) < 0; ) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofMillis(10));
      if (time.elapsed().toSeconds() >= 1) {
        open.stream().filter(Connection::isIdle).forEach(Connection::close);
      }
    }
  }

  boolean areDraining() {
    return draining;
  }

  Ledger<Connection> ledger() {
    return ledger;
  }

  /** Returns the time as of the last sweep, which is cheaper to read than a clock. */
  long now() {
    return now;
  }
}
