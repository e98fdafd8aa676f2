package io.gafaelfawr.user;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.collect.Sets;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.user.UserDirectory.GroupEntry;
import io.gafaelfawr.user.internal.DirectoryPolicy;
import io.gafaelfawr.user.internal.IdCache;
import io.gafaelfawr.user.internal.Stamps;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Works out who a user is from the token, the directory and the allocator. */
public final class UserInfoService {
  /** As much of a user as a decision needs. It never takes the allocator. */
  public interface Membership {
    Optional<String> name();

    Optional<String> email();

    List<GroupName> groups();
  }

  private final Optional<UserDirectory> directory;
  private final Optional<DirectoryCache> entries;
  private final Optional<IdCache> ids;
  private final IdRules rules;
  private final GroupLists groupLists;
  private final StampStore stamps;

  /** With no directory, an entry says only which holder of a name this is. It stays one object. */
  private final Cache<String, DirectoryEntry> stamped =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(10_000).build();

  private final UsernamePolicy usernames;
  private final Ambient ambient;

  /** Keyed by identity, so that a user's scopes are worked out once for each look-up. */
  private final Cache<DirectoryEntry, Scopes> granted =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().build();

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public UserInfoService(
      Ambient ambient,
      Optional<UserDirectory> directory,
      Optional<IdCache> ids,
      IdRules rules,
      DirectoryPolicy policy,
      StampStore stamps) {
    this.directory = directory;
    this.entries =
        directory.map(d -> new DirectoryCache(d, rules, policy.cacheLifetime(), ambient));
    this.ids = ids;
    this.rules = rules;
    this.groupLists = new GroupLists(rules);
    this.usernames = policy.usernames();
    this.ambient = ambient;
    this.stamps = stamps;
  }

  /**
   * Returns a token's complete metadata, allocating IDs on first sight.
   *
   * @throws UnavailableException if a source fails, or if a person has no UID. On a site with no
   *     directory and no allocator, only a login needs one.
   */
  public UserMetadata userInfo(Subject subject) {
    UserMetadata metadata = resolve(subject, Futures.await(entry(subject)), true).metadata();
    requireUid(subject, metadata.uid());
    return metadata;
  }

  /**
   * Returns the UID and the primary GID alone, at once if they are cached.
   *
   * @param needUid whether to fail, as {@link #userInfo} does, for a person who has no UID
   */
  public CompletionStage<UserMetadata> ids(Subject subject, boolean needUid) {
    return entry(subject)
        .thenCompose(
            entry ->
                allocatedUid(subject, entry)
                    .thenApply(
                        allocated -> {
                          Explanation.Field<Uid> uid =
                              rules.decideUid(
                                  subject.metadata(), entry, new AllocatedIds(allocated, Map.of()));
                          if (needUid) {
                            requireUid(subject, uid.value());
                          }
                          return new UserMetadata(
                              Optional.empty(),
                              Optional.empty(),
                              uid.value(),
                              rules.decideGid(subject, entry, uid).value(),
                              List.of());
                        }));
  }

  private CompletableFuture<Optional<Uid>> allocatedUid(Subject subject, DirectoryEntry entry) {
    if (ids.isEmpty() || subject.metadata().uid().isPresent()) {
      return completedFuture(Optional.empty());
    }
    Username user = subject.username();
    Optional<Uid> cached = ids.get().cachedUid(user, entry.stamp());
    return cached.isPresent()
        ? completedFuture(cached)
        : Futures.impatient(
            Futures.submit(
                ambient.directoryWorkers(), () -> ids.get().uid(user, entry.stamp(), true)),
            Source.USER_DATA,
            "The allocator");
  }

  private void requireUid(Subject subject, Optional<Uid> uid) {
    // With no directory and no allocator, only an administrator could have given such a token one.
    boolean optional =
        subject.username().isBot() || (directory.isEmpty() && ids.isEmpty() && !subject.isLogin());
    if (uid.isEmpty() && !optional) {
      String source =
          directory.isPresent() ? "the directory has none" : "the login or token gave none";
      throw new UnavailableException(
              Source.USER_DATA,
              "User %s has no UID: %s, and no allocator is configured"
                  .formatted(subject.username(), source))
          .forUser(subject.username().value());
    }
  }

  /** Returns each field with the rule that gave it. Allocates nothing. */
  public Explanation explain(Subject subject) {
    return resolve(subject, Futures.await(entry(subject)), false);
  }

  /** Returns the user's email and groups, at once if the directory's entry is cached. */
  public CompletionStage<Membership> membership(Subject subject) {
    UserMetadata token = subject.metadata();
    return entry(subject)
        .thenApply(
            entry ->
                new Membership() {
                  @Override
                  public Optional<String> name() {
                    return rules.name(token, entry).value();
                  }

                  @Override
                  public Optional<String> email() {
                    return rules.email(token, entry).value();
                  }

                  @Override
                  public List<GroupName> groups() {
                    return groupLists.of(subject, entry);
                  }
                });
  }

  /**
   * Returns the scopes that the user's groups give a session, or nothing if no group is mapped.
   *
   * @param otherGroups groups that the login named without a GID
   */
  public Optional<Scopes> sessionScopes(Subject subject, Set<GroupName> otherGroups) {
    return sessionScopes(subject, otherGroups, Set.of());
  }

  /**
   * Returns the scopes that the user's groups give a session, or nothing if no group is mapped. On
   * a site with a directory, the groups that the login named do not count.
   *
   * @param foreignGroups groups that the login named, and whose names are not valid here
   */
  public Optional<Scopes> sessionScopes(
      Subject subject, Set<GroupName> groupsWithoutGid, Set<String> foreignGroups) {
    return scopesOf(groupNames(subject, groupsWithoutGid, foreignGroups));
  }

  /** Returns the names of the groups from which a session's scopes follow. */
  public LoginGroups groupNames(
      Subject subject, Set<GroupName> groupsWithoutGid, Set<String> foreignGroups) {
    return groupNames(subject, Futures.await(entry(subject)), groupsWithoutGid, foreignGroups);
  }

  /**
   * Returns the scopes that a login would get from the user's groups now, whatever their tokens
   * state. It is complete at once if the directory's entry is cached.
   */
  public CompletionStage<Scopes> grantedScopes(Username username) {
    Subject subject = Subject.of(username, UserMetadata.NONE);
    // Users with no entry may share one object, which must not be a key.
    return entry(subject)
        .thenApply(
            entry ->
                entry.isFound()
                    ? granted.get(entry, unused -> grantedScopes(subject, entry))
                    : grantedScopes(subject, entry));
  }

  private Scopes grantedScopes(Subject subject, DirectoryEntry entry) {
    return scopesOf(groupNames(subject, entry, Set.of(), Set.of())).orElse(Scopes.of());
  }

  private Optional<Scopes> scopesOf(LoginGroups groups) {
    return rules.mapping().sessionScopes(Sets.union(groups.found(), groups.skipped()));
  }

  private LoginGroups groupNames(
      Subject subject,
      DirectoryEntry entry,
      Set<GroupName> groupsWithoutGid,
      Set<String> foreignGroups) {
    var found = new TreeSet<String>();
    var skipped = new TreeSet<>(rules.foreignGroups(subject, entry));
    rules.grantingGroups(subject, entry).forEach(group -> found.add(group.value()));
    if (directory.isEmpty()) {
      groupsWithoutGid.forEach(group -> found.add(group.value()));
      skipped.addAll(foreignGroups);
    }
    return new LoginGroups(found, skipped);
  }

  /** Drops the user's cached directory data. */
  public void invalidate(Username username) {
    entries.ifPresent(cache -> cache.invalidate(username));
  }

  /** Reads a user from the directory and the allocator past every cache, and throws on failure. */
  public void check(Username username) {
    entries.ifPresent(cache -> Futures.await(cache.getUncached(username)));
    ids.ifPresent(cache -> cache.check(username));
  }

  public boolean hasAllocator() {
    return ids.isPresent();
  }

  public boolean hasDirectory() {
    return directory.isPresent();
  }

  /** Returns whether there is a directory, and it has an entry for the name. Allocates nothing. */
  public boolean isInDirectory(Username username) {
    return hasDirectory()
        && Futures.await(entry(Subject.of(username, UserMetadata.NONE))).isFound();
  }

  /** Returns the metadata of a user who is in the directory. */
  public Optional<UserMetadata> find(Username username) {
    Subject subject = Subject.of(username, UserMetadata.NONE);
    DirectoryEntry entry = Futures.await(entry(subject));
    return entry.isFound()
        ? Optional.of(resolve(subject, entry, true).metadata())
        : Optional.empty();
  }

  /** Returns every user in the directory, with the IDs that they have so far. Allocates nothing. */
  public SortedMap<Username, UserMetadata> allUsers() {
    Map<Username, DirectoryEntry> all = DirectoryIndex.entries(listing());
    var groups = new HashSet<GroupName>();
    all.forEach(
        (username, entry) ->
            groups.addAll(rules.groupsToAllocate(Subject.of(username, UserMetadata.NONE), entry)));
    Map<GroupName, Gid> gids = ids.map(cache -> cache.gids(groups, false)).orElse(Map.of());
    Map<Username, Uid> uids = ids.map(cache -> cache.uids(all.keySet())).orElse(Map.of());
    var users = new TreeMap<Username, UserMetadata>();
    all.forEach(
        (username, entry) -> {
          var allocated = new AllocatedIds(Optional.ofNullable(uids.get(username)), gids);
          users.put(
              username,
              rules.explain(Subject.of(username, UserMetadata.NONE), entry, allocated).metadata());
        });
    return users;
  }

  /**
   * Returns every group in the directory, and every local one, that has a GID so far, sorted by
   * name. Allocates nothing.
   */
  public List<Group> allGroups() {
    UserDirectory.Listing listing = listing();
    Set<GroupEntry> all = listing.members().keySet();
    if (ids.isEmpty()) {
      return Group.sorted(
          all.stream()
              .flatMap(group -> group.gid().map(gid -> new Group(group.name(), gid)).stream())
              .toList());
    }
    Set<GroupName> names =
        Sets.union(all.stream().map(GroupEntry::name).collect(toSet()), rules.localGroups());
    List<Username> owners =
        DirectoryIndex.entries(listing).entrySet().stream()
            .filter(user -> !rules.spellsOthersGroup(user.getKey(), user.getValue()))
            .map(Map.Entry::getKey)
            .filter(
                user ->
                    rules.privateGroups()
                        && names.contains(user.privateGroup())
                        && !rules.localGroups().contains(user.privateGroup()))
            .toList();
    var gids = new HashMap<GroupName, Gid>();
    ids.get().uids(owners).forEach((owner, uid) -> gids.put(owner.privateGroup(), uid.asGid()));
    Set<GroupName> owned = owners.stream().map(Username::privateGroup).collect(toSet());
    gids.putAll(ids.get().gids(Sets.difference(names, owned), false));
    return Group.sorted(
        gids.entrySet().stream().map(e -> new Group(e.getKey(), e.getValue())).toList());
  }

  /** A listing may rightly take long, so a small search first shows that the directory answers. */
  private UserDirectory.Listing listing() {
    entries.ifPresent(cache -> Futures.await(cache.getUncached(Username.of("nobody"))));
    return directory
        .map(UserDirectory::list)
        .map(all -> DirectoryIndex.restrict(all, usernames))
        .orElse(new UserDirectory.Listing(List.of(), Map.of()));
  }

  /** Returns the directory's entry for a token, which is the same object until it is read again. */
  public CompletionStage<DirectoryEntry> directoryEntry(Subject subject) {
    return entry(subject);
  }

  private CompletableFuture<DirectoryEntry> entry(Subject subject) {
    UserMetadata token = subject.metadata();
    boolean complete =
        token.name().isPresent()
            && token.email().isPresent()
            && token.uid().isPresent()
            && token.gid().isPresent()
            && !token.groups().isEmpty();
    if (complete || (entries.isEmpty() && ids.isEmpty())) {
      return completedFuture(DirectoryEntry.NONE);
    }
    // Nothing that was cached for an earlier holder of the name, on any replica, serves for this
    // one.
    return stamps
        .find(Stamps.of(subject.username()))
        .toCompletableFuture()
        .thenCompose(
            stamp ->
                entries.isEmpty()
                    ? completedFuture(stamped.get(stamp, DirectoryEntry.NONE::withStamp))
                    : entries
                        .get()
                        .get(
                            subject.username(),
                            token.groups().isEmpty() ? token.gid() : Optional.empty(),
                            stamp));
  }

  private Explanation resolve(Subject subject, DirectoryEntry entry, boolean assign) {
    Username username = subject.username();

    try {
      AllocatedIds allocated =
          ids.map(
                  cache ->
                      new AllocatedIds(
                          subject
                              .metadata()
                              .uid()
                              .or(() -> cache.uid(username, entry.stamp(), assign)),
                          cache.gids(rules.groupsToAllocate(subject, entry), assign)))
              .orElse(AllocatedIds.NONE);
      return rules.explain(subject, entry, allocated);
    } catch (UnavailableException e) {
      throw e.forUser(username.value());
    }
  }
}
