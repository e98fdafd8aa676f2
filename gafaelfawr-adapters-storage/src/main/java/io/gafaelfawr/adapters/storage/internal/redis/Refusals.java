package io.gafaelfawr.adapters.storage.internal.redis;

import com.google.common.base.Strings;
import com.google.common.base.Throwables;
import io.lettuce.core.RedisCommandExecutionException;
import java.util.stream.Stream;

/** Tells apart the errors with which Redis answers, by the code that begins each. */
final class Refusals {
  private Refusals() {}

  /** Whether Redis cannot write to its disk. It then refuses writes and PING, but still reads. */
  static boolean cannotSave(Throwable e) {
    return begins(e, "MISCONF");
  }

  /**
   * Whether a replica refused a write. Before Redis 7, a script's error has the code further in.
   */
  static boolean isFromReplica(Throwable e) {
    return Throwables.getRootCause(e) instanceof RedisCommandExecutionException refusal
        && Strings.nullToEmpty(refusal.getMessage()).contains("READONLY ");
  }

  /** Whether the command is unknown or forbidden, which only an administrator can change. */
  static boolean isLasting(Throwable e) {
    return begins(e, "NOPERM", "ERR");
  }

  /** Whether a node of a Redis Cluster answered. */
  static boolean isFromCluster(Throwable e) {
    return begins(
        e, "CROSSSLOT", "CLUSTERDOWN", "MOVED", "ERR SELECT is not allowed in cluster mode");
  }

  private static boolean begins(Throwable e, String... codes) {
    return Throwables.getRootCause(e) instanceof RedisCommandExecutionException refusal
        && Stream.of(codes).anyMatch(Strings.nullToEmpty(refusal.getMessage())::startsWith);
  }
}
