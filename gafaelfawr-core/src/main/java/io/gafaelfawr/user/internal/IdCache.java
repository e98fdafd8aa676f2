package io.gafaelfawr.user.internal;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.IdRange;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.Username;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;

/** The allocator's IDs, which never change and so never expire. */
public final class IdCache {
  private record Name(IdRange range, String value) {}

  /** One holder of a username, whose key does not change. */
  private record Holder(Username user, String stamp) {}

  private final IdAllocator allocator;
  private final UidKeys keys;
  private final Cache<Holder, Uid> uids =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(100_000).build();
  private final Cache<Name, Long> ids =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(100_000).build();

  public IdCache(IdAllocator allocator, UidKeys keys) {
    this.allocator = allocator;
    this.keys = keys;
  }

  /**
   * Returns the UID of whoever holds a username under this stamp. Without {@code assign}, there may
   * be none.
   */
  public Optional<Uid> uid(Username user, String stamp, boolean assign) {
    return cachedUid(user, stamp)
        .or(
            () -> {
              Optional<Uid> uid = Optional.ofNullable(uids(List.of(user), assign).get(user));
              uid.ifPresent(found -> uids.put(new Holder(user, stamp), found));
              return uid;
            });
  }

  /** Returns that UID if it is in memory. */
  public Optional<Uid> cachedUid(Username user, String stamp) {
    return Optional.ofNullable(uids.getIfPresent(new Holder(user, stamp)));
  }

  /** Returns the UIDs of those users who have one. */
  public Map<Username, Uid> uids(Collection<Username> users) {
    return uids(users, false);
  }

  private Map<Username, Uid> uids(Collection<Username> users, boolean assign) {
    Function<Username, String> key = keys.of(users);
    var found = new HashMap<Username, Uid>();
    users.stream()
        .collect(groupingBy(IdCache::rangeOf))
        .forEach(
            (range, some) -> {
              Map<String, Long> byKey = get(range, some.stream().map(key).toList(), assign);
              some.forEach(
                  user ->
                      Optional.ofNullable(byKey.get(key.apply(user)))
                          .ifPresent(id -> found.put(user, new Uid(id))));
            });
    return found;
  }

  /** Returns the groups' GIDs. Without {@code assign}, a group that has none is left out. */
  public Map<GroupName, Gid> gids(Collection<GroupName> groups, boolean assign) {
    var gids = new HashMap<GroupName, Gid>();
    get(IdRange.GROUP, groups, assign)
        .forEach((name, id) -> gids.put(GroupName.of(name), new Gid(id)));
    return gids;
  }

  /**
   * Returns the GID under a key, which need not be a group's name, and assigns one if there is
   * none.
   */
  public Gid gid(String key) {
    return new Gid(requireNonNull(get(IdRange.GROUP, List.of(key), true).get(key)));
  }

  /** Asks the allocator, whatever is cached. */
  public void check(Username username) {
    allocator.find(rangeOf(username), Set.of(username.value()));
  }

  private static IdRange rangeOf(Username username) {
    return username.isBot() ? IdRange.BOT : IdRange.USER;
  }

  private Map<String, Long> get(IdRange range, Collection<?> names, boolean assign) {
    var found = new HashMap<String, Long>();
    var missing = new TreeSet<String>();
    for (Object name : names) {
      Long id = ids.getIfPresent(new Name(range, name.toString()));
      if (id == null) {
        missing.add(name.toString());
      } else {
        found.put(name.toString(), id);
      }
    }
    if (!missing.isEmpty()) {
      Map<String, Long> fetched =
          assign ? allocator.allocate(range, missing) : allocator.find(range, missing);
      if (assign && !fetched.keySet().containsAll(missing)) {
        throw new UnavailableException(Source.USER_DATA, "The allocator left a name with no ID");
      }
      fetched.forEach((name, id) -> ids.put(new Name(range, name), id));
      found.putAll(fetched);
    }
    return found;
  }
}
