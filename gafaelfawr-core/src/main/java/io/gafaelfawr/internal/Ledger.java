package io.gafaelfawr.internal;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongSupplier;

/**
 * Shares a budget of memory among connections that wait for their client. Over it, those that have
 * held the most for the longest are closed, so that a flood costs its senders and nobody else.
 */
public final class Ledger<T> {
  /** Buffers and objects that any request under way has. */
  private static final long PER_REQUEST = 16 << 10;

  /** What a header line takes once parsed, beyond its text. */
  private static final long PER_LINE = 128;

  /** A parser keeps its buffers between requests. After one this small they do not count. */
  private static final long SMALL = 8 << 10;

  private record Claim(long bytes, long since) {}

  private final long budget;
  private final LongSupplier nanoTime;
  private final Consumer<T> close;
  private final Map<T, Claim> claims = new HashMap<>();
  private long total;

  public Ledger(long budget, LongSupplier nanoTime, Consumer<T> close) {
    this.budget = budget;
    this.nanoTime = nanoTime;
    this.close = close;
  }

  /**
   * Returns the most memory that a waiting connection may be holding.
   *
   * @param bytes how much of a request has come, or of a reply is still to go
   * @param largest the size of the longest headers that it has read
   */
  public static long estimate(long bytes, long lines, long largest) {
    return (bytes == 0 ? 0 : PER_REQUEST + PER_LINE * lines + 3 * bytes)
        + (largest > SMALL ? 4 * largest : 0);
  }

  /** States how much a connection holds now; zero withdraws its claim. */
  public void claim(T connection, long bytes) {
    settle(connection, bytes).forEach(close);
  }

  private synchronized List<T> settle(T connection, long bytes) {
    long now = nanoTime.getAsLong();
    Claim before = claims.remove(connection);
    total += bytes - (before == null ? 0 : before.bytes);
    if (bytes > 0) {
      claims.put(connection, new Claim(bytes, before == null ? now : before.since));
    }
    var evicted = new ArrayList<T>(0);
    while (total > budget) {
      Map.Entry<T, Claim> worst =
          Collections.max(
              claims.entrySet(),
              Comparator.comparingDouble(
                  each -> (double) each.getValue().bytes * (now - each.getValue().since)));
      total -= worst.getValue().bytes;
      evicted.add(worst.getKey());
      claims.remove(worst.getKey());
    }
    return evicted;
  }
}
