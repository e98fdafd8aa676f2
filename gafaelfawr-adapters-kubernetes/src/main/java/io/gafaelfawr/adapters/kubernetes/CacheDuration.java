package io.gafaelfawr.adapters.kubernetes;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import java.util.regex.Pattern;

/**
 * Rewrites a time of nginx as one number with one unit. ingress-nginx takes {@code 300} for a
 * status and refuses {@code 1h30m}, and nginx's cache refuses {@code 1h 30m} and milliseconds.
 */
final class CacheDuration {
  private static final Pattern PART = Pattern.compile("([0-9]{1,9}+)([smhdwMy]|\\z) ?");
  private static final Pattern WHOLE = Pattern.compile("(?:" + PART + "){1,8}");
  private static final long DAY = 86_400;
  private static final ImmutableMap<String, Long> SECONDS =
      ImmutableMap.of("m", 60L, "h", 3600L, "d", DAY, "w", 7 * DAY, "M", 30 * DAY, "y", 365 * DAY);

  private CacheDuration() {}

  static String normalize(String time) {
    checkArgument(
        WHOLE.matcher(time).matches(),
        "config.authCacheDuration must be a time as nginx writes it, in seconds or larger units, such as 5m");
    if (time.matches("[0-9]+[a-zM]")) {
      return time;
    }
    return PART.matcher(time)
            .results()
            .mapToLong(
                part -> Long.parseLong(part.group(1)) * SECONDS.getOrDefault(part.group(2), 1L))
            .sum()
        + "s";
  }
}
