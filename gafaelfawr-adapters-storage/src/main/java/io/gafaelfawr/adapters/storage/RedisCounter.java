package io.gafaelfawr.adapters.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.google.common.hash.Hashing;
import io.gafaelfawr.quota.RequestCounter;
import io.gafaelfawr.user.Username;
import io.lettuce.core.RedisNoScriptException;
import io.lettuce.core.ScriptOutputType;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletionStage;

/** Counts requests in Redis, under the same keys as the reference. */
final class RedisCounter implements RequestCounter {
  private static final String SCRIPT =
      """
      local count = redis.call('INCR', KEYS[1])
      local left = redis.call('PTTL', KEYS[1])
      if left < 0 then
        left = %d
        redis.call('PEXPIRE', KEYS[1], left)
      end
      return {count, left}
      """
          .formatted(WINDOW.toMillis());

  @SuppressWarnings("deprecation") // Redis names scripts by their SHA-1.
  private static final String DIGEST = Hashing.sha1().hashString(SCRIPT, UTF_8).toString();

  private final RedisLink link;

  RedisCounter(RedisLink link) {
    this.link = link;
  }

  @Override
  public CompletionStage<Window> count(Username username, String service, long limit) {
    String key = "LIMITS:LIMITER/api/" + username + "/" + service + "/" + limit + "/1/minute";
    return link.<List<Long>>send(
            redis ->
                redis
                    .<List<Long>>evalsha(DIGEST, ScriptOutputType.MULTI, key)
                    .exceptionallyCompose(
                        e ->
                            e instanceof RedisNoScriptException
                                ? redis.<List<Long>>eval(SCRIPT, ScriptOutputType.MULTI, key)
                                : failedFuture(e)))
        .thenApply(reply -> new Window(reply.get(0), Duration.ofMillis(reply.get(1))));
  }
}
