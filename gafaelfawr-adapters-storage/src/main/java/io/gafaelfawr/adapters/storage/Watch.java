package io.gafaelfawr.adapters.storage;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;

/** Carries notices of change from a store to the caches, and knows whether they can be trusted. */
final class Watch {
  /** Leaves a tenth of the promised second for the request itself. */
  static final Duration TRUST = Duration.ofMillis(900);

  private final List<RecordCache<?>> caches = new CopyOnWriteArrayList<>();
  private final LongSupplier nanoTime;
  private volatile long trustedUntil;

  Watch(LongSupplier nanoTime) {
    this.nanoTime = nanoTime;
    this.trustedUntil = nanoTime.getAsLong();
  }

  void add(RecordCache<?> cache) {
    caches.add(cache);
  }

  List<RecordCache<?>> caches() {
    return List.copyOf(caches);
  }

  /** Returns the time to pass to {@link #confirm}: take it before asking the store. */
  long now() {
    return nanoTime.getAsLong();
  }

  /** States that every change made before the given time has been reported. */
  void confirm(long asked) {
    trustedUntil = asked + TRUST.toNanos();
  }

  boolean isTrusted() {
    return now() - trustedUntil < 0;
  }

  void changed(String key) {
    caches.forEach(cache -> cache.invalidate(key));
  }

  /** States that changes may have been missed. Nothing is trusted until the next confirmation. */
  void reset() {
    trustedUntil = now();
    caches.forEach(RecordCache::clear);
  }
}
