package io.gafaelfawr.user;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.secret.Secret;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;

/** A range from which an {@link IdAllocator} hands out IDs. */
public enum IdRange {
  USER("uid", 3_000_000, Long.MAX_VALUE),
  BOT("bot-uid", 100_000, 199_999),
  GROUP("gid", 2_000_000, 2_999_999);

  private final String counter;
  private final long first;
  private final long limit;

  IdRange(String counter, long first, long limit) {
    this.counter = counter;
    this.first = first;
    this.limit = limit;
  }

  /** Returns the name under which the next free ID is stored. */
  public String counter() {
    return counter;
  }

  public long first() {
    return first;
  }

  /** Returns consecutive IDs from {@code next} for the names, or throws if they do not all fit. */
  public Map<String, Long> assign(long next, Collection<String> names) {
    if (next < first || names.size() > limit - next) {
      throw new UnavailableException(
          Source.USER_DATA,
          "The %s range (from %s, below %s) is exhausted or its counter is wrong: the counter is at %s and %s more are needed"
              .formatted(counter, first, limit, next, names.size()));
    }
    var ids = new LinkedHashMap<String, Long>();
    names.forEach(name -> ids.put(name, next + ids.size()));
    return ids;
  }

  /**
   * Returns the name under which an allocator stores an ID: the name itself, or a digest if that is
   * too long for a key. Firestore's limit is the lowest.
   */
  public static String storedName(String name) {
    return name.length() <= 1500 ? name : "+" + Secret.of(name).digest();
  }
}
