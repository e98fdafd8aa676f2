package io.gafaelfawr.notice.internal;

import io.gafaelfawr.internal.Futures;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;

/** The site's couriers, and the one thread that drives them. */
public final class Couriers implements AutoCloseable {
  private final ScheduledExecutorService thread = Futures.scheduler("outbox");
  private final List<Courier> all = new CopyOnWriteArrayList<>();
  private final Optional<Outbox> outbox;
  private final boolean delivers;

  /**
   * Makes a team with no courier yet.
   *
   * @param delivers whether this process lives long enough to deliver what it claims
   */
  public Couriers(Optional<Outbox> outbox, boolean delivers) {
    this.outbox = outbox;
    this.delivers = delivers;
  }

  /** Returns the outbox, if the storage keeps one. */
  public Optional<Outbox> outbox() {
    return outbox;
  }

  /** Starts to deliver a queue. */
  public void employ(Carrier carrier) {
    if (delivers) {
      var courier = new Courier(outbox.orElseThrow(), carrier);
      all.add(courier);
      Futures.repeat(thread, Courier.TICK, courier::tick);
    }
  }

  @Override
  public void close() {
    thread.shutdown();
    all.forEach(Courier::finish);
  }
}
