package io.gafaelfawr.quota;

import java.time.Instant;

/**
 * Where a user stands against a service's limit, counting this request.
 *
 * @param reset when the window closes
 */
public record RateLimit(String service, long limit, long count, Instant reset) {
  public boolean exceeded() {
    return count > limit;
  }

  public long used() {
    return Math.min(count, limit);
  }

  public long remaining() {
    return limit - used();
  }
}
