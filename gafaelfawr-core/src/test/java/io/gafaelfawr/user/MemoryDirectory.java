package io.gafaelfawr.user;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.gafaelfawr.error.UnavailableException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** A directory in memory that counts look-ups, and can be made to wait or fail. */
public final class MemoryDirectory implements UserDirectory {
  public final Map<Username, User> users = new ConcurrentHashMap<>();
  public final Map<GroupEntry, Set<Username>> groups = new ConcurrentHashMap<>();
  public final Map<Username, Set<String>> foreign = new ConcurrentHashMap<>();
  public final AtomicInteger lookUps = new AtomicInteger();
  public volatile CompletableFuture<Boolean> answering = completedFuture(true);

  public MemoryDirectory user(Username username, long uid, long gid) {
    users.put(
        username,
        new User(
            username,
            Optional.of("From LDAP"),
            Optional.of("ldap@example.org"),
            Optional.of(new Uid(uid)),
            Optional.of(new Gid(gid))));
    return this;
  }

  /** Adds a group; a GID of zero is none. */
  public MemoryDirectory group(String name, long gid, Username... members) {
    groups.put(
        new GroupEntry(GroupName.of(name), Optional.of(gid).filter(id -> id > 0).map(Gid::new)),
        Set.of(members));
    return this;
  }

  @Override
  public Optional<User> user(Username username) {
    lookUps.incrementAndGet();
    if (!answering.join()) {
      throw new UnavailableException(UnavailableException.Source.LDAP, "down");
    }
    return Optional.ofNullable(users.get(username));
  }

  @Override
  public List<GroupEntry> groups(Username username, Optional<Gid> primary) {
    return groups.keySet().stream()
        .filter(
            group ->
                groups.get(group).contains(username)
                    || (primary.isPresent() && primary.equals(group.gid())))
        .toList();
  }

  @Override
  public Optional<GroupEntry> group(GroupName name) {
    return groups.keySet().stream().filter(group -> group.name().equals(name)).findFirst();
  }

  @Override
  public boolean listsAnybody(GroupName name) {
    return group(name).filter(group -> !groups.get(group).isEmpty()).isPresent();
  }

  @Override
  public Listing list() {
    return new Listing(List.copyOf(users.values()), groups);
  }

  @Override
  public Memberships memberships(Username username, Optional<Gid> primary) {
    return new Memberships(groups(username, primary), foreign.getOrDefault(username, Set.of()));
  }
}
