package io.gafaelfawr.adapters.storage.internal.redis;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import io.gafaelfawr.adapters.storage.internal.Watch;
import io.lettuce.core.RedisCommandExecutionException;
import io.lettuce.core.RedisLoadingException;
import io.lettuce.core.SetArgs;
import io.lettuce.core.TrackingArgs;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.push.PushListener;
import io.lettuce.core.api.push.PushMessage;
import io.lettuce.core.codec.StringCodec;
import java.time.Duration;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The notices of change on one connection. They are believed in only once one has really arrived,
 * for a key that we write. A Redis that is full or cannot save refuses that write, so it is tried
 * again until it works.
 */
final class Tracking {
  private static final Logger log = LoggerFactory.getLogger(Tracking.class);
  private static final String PROBE = "tracking-probe:";
  private static final Duration SOON = Duration.ofSeconds(1);
  private static final Duration SELDOM = Duration.ofMinutes(1);

  private final RedisServer server;
  private final StatefulRedisConnection<String, String> connection;
  private final Watch watch;
  private final List<String> prefixes;
  private final String probe = PROBE + UUID.randomUUID();
  private volatile boolean noticed;
  private boolean switchedOn;
  private boolean warned;
  private long nextAttempt;
  private String obstacle = "no notice arrived";

  Tracking(
      RedisServer server,
      StatefulRedisConnection<String, String> connection,
      Watch watch,
      List<String> prefixes) {
    this.server = server;
    this.connection = connection;
    this.watch = watch;
    this.prefixes = prefixes;
    this.nextAttempt = watch.now();
    connection.addListener((PushListener) this::hear);
  }

  private void hear(PushMessage message) {
    if (!message.getType().equals("invalidate")) {
      return;
    }
    if (message.getContent(StringCodec.UTF8::decodeKey).get(1) instanceof List<?> keys) {
      for (Object key : keys) {
        if (probe.equals(key)) {
          noticed = true;
        } else {
          watch.changed(String.valueOf(key));
        }
      }
    } else {
      watch.reset();
    }
  }

  /** Asks for a notice, if none has come yet and an attempt is due. */
  void attempt() throws InterruptedException, ExecutionException, TimeoutException {
    if (noticed || prefixes.isEmpty() || watch.now() - nextAttempt < 0) {
      return;
    }
    Duration pause = SELDOM;
    try {
      if (!switchedOn) {
        String[] all = Stream.concat(prefixes.stream(), Stream.of(probe)).toArray(String[]::new);
        connection
            .async()
            .clientTracking(TrackingArgs.Builder.enabled().bcast().prefixes(all))
            .get(RedisLink.PATIENCE_MILLIS, MILLISECONDS);
        switchedOn = true;
      }
      connection
          .async()
          .set(probe, "", SetArgs.Builder.px(1))
          .get(RedisLink.PATIENCE_MILLIS, MILLISECONDS);
    } catch (ExecutionException e) {
      if (!(e.getCause() instanceof RedisCommandExecutionException refusal)
          || refusal instanceof RedisLoadingException
          || Refusals.isFromReplica(refusal)) {
        throw e;
      }
      obstacle = String.valueOf(refusal.getMessage());
      pause = Refusals.isLasting(refusal) ? SELDOM : SOON;
    }
    nextAttempt = watch.now() + pause.toNanos();
  }

  /** Takes note that a heartbeat, sent at the given time and after an attempt, was answered. */
  void answered(long asked) {
    if (noticed) {
      watch.confirm(asked);
      if (warned) {
        warned = false;
        log.atInfo().addKeyValue("server", server).log("Redis now reports changes");
      }
    } else if (!warned && !prefixes.isEmpty()) {
      warned = true;
      log.atWarn()
          .addKeyValue("server", server)
          .addKeyValue("error", obstacle)
          .log("Redis does not report changes (CLIENT TRACKING), so every request reads it");
    }
  }
}
