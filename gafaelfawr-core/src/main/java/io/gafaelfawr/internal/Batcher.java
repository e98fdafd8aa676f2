package io.gafaelfawr.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.function.Function;

/**
 * Passes items on in batches, with no timer: an item goes at once if a lane is free, and otherwise
 * with all that arrive before one is.
 */
public final class Batcher<T> {
  private final Semaphore lanes;
  private final int maxBatch;
  private final BlockingQueue<T> waiting;
  private final Function<List<T>, CompletableFuture<?>> sender;

  /**
   * Makes a batcher.
   *
   * @param sender must neither block nor throw; its lane is taken until its result is complete
   */
  public Batcher(
      int lanes, int maxBatch, int maxWaiting, Function<List<T>, CompletableFuture<?>> sender) {
    this.lanes = new Semaphore(lanes);
    this.maxBatch = maxBatch;
    this.waiting = new ArrayBlockingQueue<>(maxWaiting);
    this.sender = sender;
  }

  /** Takes an item without blocking, or returns false if too many wait. */
  public boolean offer(T item) {
    boolean taken = waiting.offer(item);
    sendWhileFree();
    return taken;
  }

  /** A batch that fails at once ends in this loop, so that an outage cannot deepen the stack. */
  private void sendWhileFree() {
    while (!waiting.isEmpty() && lanes.tryAcquire()) {
      var batch = new ArrayList<T>();
      if (waiting.drainTo(batch, maxBatch) > 0) {
        CompletableFuture<?> sent = sender.apply(batch);
        if (!sent.isDone()) {
          Futures.whenDone(
              sent,
              (result, failure) -> {
                lanes.release();
                sendWhileFree();
              });
          continue;
        }
      }
      lanes.release();
    }
  }
}
