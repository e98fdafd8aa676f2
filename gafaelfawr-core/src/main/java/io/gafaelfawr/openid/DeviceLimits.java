package io.gafaelfawr.openid;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.collect.HashMultiset;
import com.google.common.collect.Iterables;
import com.google.common.collect.Multiset;
import io.gafaelfawr.internal.Ambient;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Limits what anonymous devices can ask for. The counts are this process's own, so that a flood
 * writes nothing. A request that one limit refuses does not count against a wider one, so a flood
 * from one place leaves room for everywhere else.
 */
final class DeviceLimits {
  /** Requests in a minute from an address, from its /24 and from its /16. */
  private static final int[] LIMITS = {30, 120, 240};

  private static final int[] IPV4_BYTES = {4, 3, 2};
  private static final int[] IPV6_BYTES = {8, 6, 4};

  /** Past this many in a minute, each of the widest networks gets one request. */
  private static final int CROWD = 600;

  private final Ambient ambient;
  private final Multiset<String> counts = HashMultiset.create();
  private final Cache<String, Long> polls =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(10_000).build();
  private long minute;
  private int admitted;

  DeviceLimits(Ambient ambient) {
    this.ambient = ambient;
  }

  /** Counts a request for a code, and returns false if there have been too many. */
  synchronized boolean admit(Optional<InetAddress> address) {
    long now = ambient.now().getEpochSecond() / 60;
    if (now != minute) {
      minute = now;
      admitted = 0;
      counts.clear();
    }
    byte[] bytes = address.map(InetAddress::getAddress).orElse(new byte[4]);
    int[] lengths = bytes.length == 4 ? IPV4_BYTES : IPV6_BYTES;
    List<String> networks =
        IntStream.of(lengths)
            .mapToObj(length -> bytes.length + ":" + HexFormat.of().formatHex(bytes, 0, length))
            .toList();
    if (IntStream.range(0, LIMITS.length).anyMatch(i -> counts.count(networks.get(i)) >= LIMITS[i])
        || (admitted >= CROWD && counts.contains(Iterables.getLast(networks)))
        || admitted >= 10 * CROWD) {
      return false;
    }
    counts.addAll(networks);
    admitted++;
    return true;
  }

  /** Notes a poll, and returns whether it came too soon after the last. */
  boolean isHasty(String userCode, Duration interval) {
    long now = ambient.clock().millis();
    Long last = polls.asMap().put(userCode, now);
    return last != null && now - last < interval.minusSeconds(1).toMillis();
  }
}
