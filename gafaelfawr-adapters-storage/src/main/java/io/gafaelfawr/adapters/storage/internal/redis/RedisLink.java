package io.gafaelfawr.adapters.storage.internal.redis;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.google.common.base.Throwables;
import io.gafaelfawr.adapters.storage.internal.Watch;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Futures;
import io.lettuce.core.RedisException;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.api.async.RedisAsyncCommands;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One connection to Redis, kept alive by a heartbeat. Commands, notices of change and the heartbeat
 * share it, so an answered heartbeat proves that every earlier notice has arrived. A late heartbeat
 * closes the connection, which fails the waiting commands: they need no timers of their own.
 */
final class RedisLink implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(RedisLink.class);
  private static final Duration PAUSE = Duration.ofMillis(200);
  static final long PATIENCE_MILLIS = 1500;
  private static final String CLUSTER =
      "it is part of a Redis Cluster, which is not supported. Use a single primary, with Sentinel if it must fail over";

  private final RedisServer server;
  private final Watch watch;
  private final List<String> tracked;
  private final ScheduledExecutorService heart = Futures.scheduler("redis-heartbeat");
  private final CompletableFuture<Boolean> firstAttempt = new CompletableFuture<>();
  private volatile @Nullable StatefulRedisConnection<String, String> connection;
  private volatile String trouble = "";
  private @Nullable Tracking tracking;

  /** Begins to connect, and has changes under the tracked prefixes reported to the watch. */
  RedisLink(RedisServer server, Watch watch, List<String> tracked) {
    this.server = server;
    this.watch = watch;
    this.tracked = tracked;
    heart.execute(this::beat);
    Futures.repeat(heart, PAUSE, this::beat);
  }

  /** Waits until the first attempt to connect has succeeded or failed. */
  void awaitFirstAttempt() {
    firstAttempt.join();
  }

  /** Throws if the server was found to be part of a Redis Cluster, which waiting does not cure. */
  void refuseCluster() {
    if (trouble.equals(CLUSTER)) {
      throw failure(CLUSTER, null);
    }
  }

  /** Sends a command without blocking. With no connection it fails at once. */
  <T> CompletableFuture<T> send(
      Function<RedisAsyncCommands<String, String>, CompletionStage<T>> command) {
    StatefulRedisConnection<String, String> current = connection;
    if (current == null) {
      return failedFuture(failure(trouble, null));
    }
    try {
      return command
          .apply(current.async())
          .toCompletableFuture()
          .exceptionallyCompose(e -> failedFuture(translate(e, current)));
    } catch (RedisException e) {
      return failedFuture(translate(e, current));
    }
  }

  private UnavailableException translate(
      Throwable wrapped, StatefulRedisConnection<String, String> used) {
    Throwable e = Futures.unwrap(wrapped);
    if (Refusals.isFromReplica(e)) {
      // The server has become a replica. Connecting again finds the new primary.
      var unused = used.closeAsync();
    }
    return failure(reason(e), e);
  }

  private UnavailableException failure(String reason, @Nullable Throwable cause) {
    return new UnavailableException(
        Source.REDIS, "Redis at " + server + " failed: " + reason, cause);
  }

  private static String reason(Throwable e) {
    if (Refusals.isFromCluster(e)) {
      return CLUSTER;
    }
    Throwable root = Throwables.getRootCause(e);
    return root instanceof TimeoutException || root instanceof CancellationException
        ? "no answer in time"
        : requireNonNullElse(root.getMessage(), root.getClass().getSimpleName());
  }

  private void beat() {
    StatefulRedisConnection<String, String> current = connection;
    try {
      if (current == null) {
        current = server.connect();
        checkNotCluster(current);
        tracking = new Tracking(server, current, watch, tracked);
        watch.reset();
      }
      Tracking notices = requireNonNull(tracking);
      notices.attempt();
      long asked = watch.now();
      ping(current);
      server.checkStillPrimary();
      if (connection == null && !trouble.isEmpty()) {
        log.atInfo().addKeyValue("server", server).log("Connected to Redis again");
      }
      connection = current;
      trouble = "";
      notices.answered(asked);
    } catch (ExecutionException | TimeoutException | RuntimeException e) {
      drop(current, e);
    } catch (InterruptedException e) {
      drop(current, e);
      Thread.currentThread().interrupt();
    } finally {
      firstAttempt.complete(true);
    }
  }

  private void drop(@Nullable StatefulRedisConnection<String, String> broken, Exception cause) {
    if (connection != null && !heart.isShutdown()) {
      log.atError()
          .addKeyValue("server", server)
          .addKeyValue("error", reason(cause))
          .log("Lost the connection to Redis");
    }
    trouble = reason(cause);
    connection = null;
    watch.reset();
    if (broken != null) {
      var unused = broken.closeAsync();
    }
  }

  /** A refusal for want of a disk comes in its turn too, and so proves as much as an answer. */
  private static void ping(StatefulRedisConnection<String, String> current)
      throws InterruptedException, ExecutionException, TimeoutException {
    try {
      current.async().ping().get(PATIENCE_MILLIS, MILLISECONDS);
    } catch (ExecutionException e) {
      if (!Refusals.cannotSave(e)) {
        throw e;
      }
    }
  }

  /** Reads two keys that a cluster keeps apart, since INFO and CLUSTER may be forbidden. */
  private static void checkNotCluster(StatefulRedisConnection<String, String> fresh)
      throws InterruptedException, ExecutionException, TimeoutException {
    try {
      fresh.async().mget("token:a", "token:b").get(PATIENCE_MILLIS, MILLISECONDS);
    } catch (ExecutionException e) {
      if (!Refusals.isLasting(e)) {
        throw e;
      }
    }
  }

  @Override
  public void close() {
    heart.shutdownNow();
    server.close();
  }
}
