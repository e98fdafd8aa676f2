package io.gafaelfawr.adapters.storage.internal;

import io.gafaelfawr.error.UnavailableException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * Text under keys, as Redis and SQLite both provide it. A write has reached the {@link Watch} of
 * this process when it returns. Failures are {@link UnavailableException}.
 */
public interface KeyValues extends AutoCloseable {
  /** How long a deleted key is barred: far longer than a write can be delayed on its way. */
  Duration BAR = Duration.ofMinutes(10);

  /** Goes before a deleted key to make the key of the marker that bars it. */
  String BARRED = "deleted:";

  record Entry(String key, String value, Optional<Instant> expires) {}

  /** Reads without blocking. */
  CompletableFuture<Optional<String>> get(String key);

  /** Reads, and sees the writes of a transaction that is open on this thread. */
  Optional<String> read(String key);

  void put(String key, String value, Optional<Instant> expires);

  /** Writes unless the key is taken or barred, and returns what the key now holds. */
  default Optional<String> create(String key, String value, Optional<Instant> expires) {
    return createAll(List.of(new Entry(key, value, expires))).get(0);
  }

  /** Does {@link #create} for each entry in turn, all in one write. No value may be empty. */
  List<Optional<String>> createAll(List<Entry> entries);

  /** Writes only if the key holds {@code expected}, and returns whether it did. */
  boolean replace(String key, String expected, String value, Optional<Instant> expires);

  /** Deletes keys, and bars them from {@link #create}. */
  void deleteAndBar(List<String> keys);

  /** Deletes a key and returns what it held. Of several callers at once, one gets the value. */
  Optional<String> take(String key);

  /** Passes the keys that begin with a prefix to an action, in batches. A key may come twice. */
  void scan(String prefix, Consumer<List<String>> action);

  /** Throws if the store cannot be read, or has become a replica that takes no writes. */
  default void check() {
    read("health");
  }

  @Override
  void close();
}
