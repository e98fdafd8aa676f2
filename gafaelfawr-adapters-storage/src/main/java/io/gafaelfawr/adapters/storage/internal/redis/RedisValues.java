package io.gafaelfawr.adapters.storage.internal.redis;

import com.google.common.base.Strings;
import com.google.common.collect.Lists;
import io.gafaelfawr.adapters.storage.internal.KeyValues;
import io.gafaelfawr.adapters.storage.internal.Watch;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Futures;
import io.lettuce.core.KeyScanCursor;
import io.lettuce.core.KeyValue;
import io.lettuce.core.ScanArgs;
import io.lettuce.core.ScanCursor;
import io.lettuce.core.ScriptOutputType;
import java.time.Clock;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Keys and values in one Redis database. */
final class RedisValues implements KeyValues {
  private static final int MAX_READS = 200;

  /** Writes ARGV[1], to last ARGV[2] milliseconds, or for good if that is empty. */
  private static final String SET =
      "if ARGV[2] == '' then redis.call('SET', KEYS[1], ARGV[1]) else redis.call('SET', KEYS[1], ARGV[1], 'PX', ARGV[2]) end ";

  /** Each entry has two keys, its own and the one that bars it, and the two arguments above. */
  private static final String CREATE =
      """
      local held = {}
      for i = 1, #KEYS, 2 do
        if redis.call('EXISTS', KEYS[i], KEYS[i + 1]) == 0 then
          if ARGV[i + 1] == '' then redis.call('SET', KEYS[i], ARGV[i])
          else redis.call('SET', KEYS[i], ARGV[i], 'PX', ARGV[i + 1]) end
        end
        held[#held + 1] = redis.call('GET', KEYS[i]) or ''
      end
      return held
      """;

  private static final String REPLACE =
      "if redis.call('GET', KEYS[1]) ~= ARGV[3] then return false end " + SET + "return 'done'";
  private static final String TAKE =
      "local value = redis.call('GET', KEYS[1]) redis.call('DEL', KEYS[1]) return value";

  /** Deletes come first: a full Redis refuses a script only if its first write needs memory. */
  private static final String DELETE =
      """
      for i = 1, #KEYS, 2 do redis.call('DEL', KEYS[i]) end
      for i = 2, #KEYS, 2 do redis.call('SET', KEYS[i], '', 'EX', ARGV[1]) end
      """;

  private final RedisLink link;
  private final RedisBatches<Optional<String>> reads =
      new RedisBatches<>(MAX_READS, "Too many requests wait for Redis", this::getAll);
  private final Watch watch;
  private final Clock clock;

  RedisValues(RedisLink link, Watch watch, Clock clock) {
    this.link = link;
    this.watch = watch;
    this.clock = clock;
  }

  @Override
  public CompletableFuture<Optional<String>> get(String key) {
    return reads.ask(key);
  }

  private CompletableFuture<List<Optional<String>>> getAll(String[] keys) {
    return link.send(redis -> redis.mget(keys))
        .thenApply(values -> Lists.transform(values, KeyValue::optional));
  }

  @Override
  public Optional<String> read(String key) {
    return Futures.await(get(key));
  }

  @Override
  public void put(String key, String value, Optional<Instant> expires) {
    write(SET, List.of(key), value, lifetime(expires));
  }

  @Override
  public List<Optional<String>> createAll(List<Entry> entries) {
    var keys = new ArrayList<String>();
    var arguments = new ArrayList<String>();
    for (Entry entry : entries) {
      Collections.addAll(keys, entry.key(), BARRED + entry.key());
      Collections.addAll(arguments, entry.value(), lifetime(entry.expires()));
    }
    return this.<List<String>>write(
            CREATE, ScriptOutputType.MULTI, keys, arguments.toArray(String[]::new))
        .orElseThrow()
        .stream()
        .map(held -> Optional.ofNullable(Strings.emptyToNull(held)))
        .toList();
  }

  @Override
  public boolean replace(String key, String expected, String value, Optional<Instant> expires) {
    return write(REPLACE, List.of(key), value, lifetime(expires), expected).isPresent();
  }

  @Override
  public void deleteAndBar(List<String> keys) {
    for (List<String> batch : Lists.partition(keys, 1000)) {
      write(
          DELETE,
          batch.stream().flatMap(key -> Stream.of(key, BARRED + key)).toList(),
          Long.toString(BAR.toSeconds()));
    }
  }

  @Override
  public Optional<String> take(String key) {
    return write(TAKE, List.of(key));
  }

  @Override
  public void scan(String prefix, Consumer<List<String>> action) {
    ScanCursor cursor = ScanCursor.INITIAL;
    while (!cursor.isFinished()) {
      ScanCursor from = cursor;
      KeyScanCursor<String> batch =
          Futures.await(
              link.send(
                  redis -> redis.scan(from, ScanArgs.Builder.matches(prefix + "*").limit(1000))));
      action.accept(batch.getKeys());
      cursor = batch;
    }
  }

  /** Deleting a key that is never set shows a replica. A primary that refuses it still decides. */
  @Override
  public void check() {
    read("health");
    try {
      Futures.await(link.send(redis -> redis.del("gafaelfawr_health")));
    } catch (UnavailableException e) {
      if (Refusals.isFromReplica(e)) {
        throw e;
      }
    }
  }

  private Optional<String> write(String script, List<String> keys, String... arguments) {
    return write(script, ScriptOutputType.VALUE, keys, arguments);
  }

  private <T> Optional<T> write(
      String script, ScriptOutputType type, List<String> keys, String[] arguments) {
    try {
      return Futures.await(
          link.send(
              redis ->
                  redis
                      .<T>eval(script, type, keys.toArray(String[]::new), arguments)
                      .thenApply(Optional::ofNullable)));
    } finally {
      // Redis's own notice may come after its reply, which is too late for this process.
      keys.forEach(watch::changed);
    }
  }

  private String lifetime(Optional<Instant> expires) {
    return expires
        .map(time -> Long.toString(Math.max(1, time.toEpochMilli() - clock.millis())))
        .orElse("");
  }

  @Override
  public void close() {
    link.close();
  }
}
