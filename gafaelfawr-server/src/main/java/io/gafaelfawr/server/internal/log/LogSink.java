package io.gafaelfawr.server.internal.log;

import io.gafaelfawr.internal.Futures;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BiConsumer;

/** Takes lines from any thread without blocking, and writes them out in batches. */
public final class LogSink implements AutoCloseable {
  /** If the reader of the log falls this far behind, lines are dropped and counted. */
  private static final int CAPACITY = 4 << 20;

  private static final int INITIAL = 64 << 10;

  private final OutputStream out;
  private final ScheduledExecutorService writer = Futures.scheduler("log");
  private final Object filling = new Object();
  private final AtomicLong dropped = new AtomicLong();
  private final List<BiConsumer<String, Optional<Throwable>>> errorWatchers =
      new CopyOnWriteArrayList<>();
  private byte[] pending = new byte[INITIAL];
  private byte[] spare = new byte[INITIAL];
  private int length;
  private long reported;

  LogSink(OutputStream out) {
    this.out = out;
    Futures.repeat(writer, Duration.ofMillis(50), this::flush);
  }

  public void write(JsonLine line) {
    int size = line.finish();
    synchronized (filling) {
      if (length + size > CAPACITY) {
        dropped.incrementAndGet();
        return;
      }
      if (length + size > pending.length) {
        pending = Arrays.copyOf(pending, Math.min(CAPACITY, 2 * (length + size)));
      }
      line.copyTo(pending, length);
      length += size;
    }
  }

  /** Has each error passed to a watcher, which must not block, whatever the log's level. */
  public void watchErrors(BiConsumer<String, Optional<Throwable>> watcher) {
    errorWatchers.add(watcher);
  }

  void reportError(String event, Optional<Throwable> cause) {
    errorWatchers.forEach(watcher -> watcher.accept(event, cause));
  }

  /** Returns how many lines have been dropped. */
  public long dropped() {
    return dropped.get();
  }

  private synchronized void flush() {
    byte[] batch;
    int size;
    synchronized (filling) {
      batch = pending;
      size = length;
      pending = spare;
      length = 0;
    }
    spare = batch;
    try {
      // Small writes keep the JDK from allocating a native buffer as large as the batch.
      for (int at = 0; at < size; at += INITIAL) {
        out.write(batch, at, Math.min(INITIAL, size - at));
      }
    } catch (IOException e) {
      dropped.incrementAndGet();
      return;
    }
    long lost = dropped.get() - reported;
    if (lost > 0) {
      reported += lost;
      write(
          JsonLine.begin("warning", "Dropped log lines that could not be written in time")
              .number("count", lost));
    }
  }

  @Override
  public void close() {
    writer.shutdown();
    flush();
  }
}
