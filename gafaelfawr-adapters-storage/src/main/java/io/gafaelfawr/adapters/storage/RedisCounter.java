package io.gafaelfawr.adapters.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.hash.Hashing;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Batcher;
import io.gafaelfawr.quota.RequestCounter;
import io.gafaelfawr.user.Username;
import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * Counts requests in Redis, under the same keys as the reference. Requests that arrive while one
 * script call is under way share the next, since a call costs far more than a count.
 */
final class RedisCounter implements RequestCounter {
  private static final int MAX_BATCH = 500;
  private static final int MAX_WAITING = 20_000;
  private static final String SCRIPT =
      """
      local windows = {}
      for i, key in ipairs(KEYS) do
        windows[2 * i - 1] = redis.call('INCR', key)
        windows[2 * i] = redis.call('PTTL', key)
        if windows[2 * i] < 0 then
          windows[2 * i] = %1$d
          redis.call('PEXPIRE', key, %1$d)
        end
      end
      return windows
      """
          .formatted(WINDOW.toMillis());

  @SuppressWarnings("deprecation") // Redis names scripts by their SHA-1.
  private static final String DIGEST = Hashing.sha1().hashString(SCRIPT, UTF_8).toString();

  private record Hit(String key, CompletableFuture<Window> window) {}

  private final RedisLink link;
  private final Batcher<Hit> batches = new Batcher<>(1, MAX_BATCH, MAX_WAITING, this::call);

  RedisCounter(RedisLink link) {
    this.link = link;
  }

  @Override
  public CompletionStage<Window> count(Username username, String service, long limit) {
    var hit =
        new Hit(
            "LIMITS:LIMITER/api/" + username + "/" + service + "/" + limit + "/1/minute",
            new CompletableFuture<>());
    if (!batches.offer(hit)) {
      return failedFuture(
          new UnavailableException(
              UnavailableException.Source.OVERLOAD, "Too many requests wait to be counted"));
    }
    return hit.window;
  }

  private CompletableFuture<?> call(List<Hit> batch) {
    String[] keys = batch.stream().map(Hit::key).toArray(String[]::new);
    CompletableFuture<List<Long>> reply =
        link.send(
            redis ->
                redis
                    .<List<Long>>evalsha(DIGEST, ScriptOutputType.MULTI, keys)
                    .exceptionallyCompose(
                        e ->
                            e instanceof RedisNoScriptException
                                ? redis.<List<Long>>eval(SCRIPT, ScriptOutputType.MULTI, keys)
                                : failedFuture(e)));
    return reply.whenComplete(
        (windows, failure) -> {
          for (int i = 0; i < batch.size(); i++) {
            if (windows == null) {
              batch.get(i).window.completeExceptionally(failure);
            } else {
              batch
                  .get(i)
                  .window
                  .complete(
                      new Window(windows.get(2 * i), Duration.ofMillis(windows.get(2 * i + 1))));
            }
          }
        });
  }
}
