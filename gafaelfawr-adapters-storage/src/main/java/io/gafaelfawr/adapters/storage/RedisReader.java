package io.gafaelfawr.adapters.storage;

import static java.util.concurrent.CompletableFuture.failedFuture;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Batcher;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;

/** Reads keys. Reads that arrive while one call is under way share the next. */
final class RedisReader {
  private static final int MAX_BATCH = 200;
  private static final int MAX_WAITING = 20_000;

  private record Read(String key, CompletableFuture<Optional<String>> value) {}

  private final RedisLink link;
  private final Batcher<Read> batches = new Batcher<>(1, MAX_BATCH, MAX_WAITING, this::call);

  RedisReader(RedisLink link) {
    this.link = link;
  }

  /** Returns what the key holds at some moment after this call, without blocking. */
  CompletableFuture<Optional<String>> get(String key) {
    var read = new Read(key, new CompletableFuture<>());
    return batches.offer(read)
        ? read.value
        : failedFuture(
            new UnavailableException(
                UnavailableException.Source.OVERLOAD, "Too many requests wait for Redis"));
  }

  private CompletableFuture<?> call(List<Read> batch) {
    String[] keys = batch.stream().map(Read::key).toArray(String[]::new);
    return link.send(redis -> redis.mget(keys))
        .whenComplete(
            (values, failure) -> {
              for (int i = 0; i < batch.size(); i++) {
                if (values == null) {
                  batch.get(i).value.completeExceptionally(failure);
                } else {
                  batch.get(i).value.complete(values.get(i).optional());
                }
              }
            });
  }
}
