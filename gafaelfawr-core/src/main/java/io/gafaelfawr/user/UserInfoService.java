package io.gafaelfawr.user;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.user.internal.DirectoryPolicy;
import io.gafaelfawr.user.internal.IdCache;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.concurrent.CompletionStage;

/** Works out who a user is from the token, the directory and the allocator. */
public final class UserInfoService {
  /** As much of a user as a decision needs. It never takes the allocator. */
  public interface Membership {
    Optional<String> name();

    Optional<String> email();

    List<GroupName> groups();
  }

  private final UserEntries entries;
  private final Optional<IdCache> allocator;
  private final UserIds ids;
  private final IdRules rules;
  private final GroupLists groupLists;
  private final GroupScopes scopes;
  private final DirectoryListings listings;
  private final Enrollments enrollments;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public UserInfoService(
      Ambient ambient,
      Optional<UserDirectory> directory,
      Optional<IdCache> allocator,
      IdRules rules,
      DirectoryPolicy policy,
      StampStore stamps,
      Optional<RosterStore> roster) {
    this.enrollments = new Enrollments(roster, rules.groups, policy.knownScopes(), ambient.clock());
    this.entries =
        new UserEntries(
            directory.map(
                source ->
                    new DirectoryCache(source, rules.groups, policy.cacheLifetime(), ambient)),
            enrollments,
            stamps,
            allocator.isPresent());
    this.allocator = allocator;
    this.ids = new UserIds(ambient, allocator, rules, directory.isPresent());
    this.rules = rules;
    this.groupLists = new GroupLists(rules);
    this.scopes = new GroupScopes(rules.groups, directory.isPresent());
    this.listings =
        new DirectoryListings(
            directory, entries, enrollments, allocator, rules, policy.usernames());
  }

  /**
   * Returns a token's complete metadata, allocating IDs on first sight.
   *
   * @throws UnavailableException if a source fails, or if a person has no UID. On a site with no
   *     directory and no allocator, only a login needs one.
   */
  public UserMetadata userInfo(Subject subject) {
    UserMetadata metadata = ids.resolve(subject, entry(subject), true).metadata();
    ids.requireUid(subject, metadata.uid());
    return metadata;
  }

  /**
   * Returns the UID and the primary GID alone, at once if they are cached.
   *
   * @param needUid whether to fail, as {@link #userInfo} does, for a person who has no UID
   */
  public CompletionStage<UserMetadata> ids(Subject subject, boolean needUid) {
    return entries.of(subject).thenCompose(entry -> ids.uidAndGid(subject, entry, needUid));
  }

  /** Returns each field with the rule that gave it. Allocates nothing. */
  public Explanation explain(Subject subject) {
    return ids.resolve(subject, entry(subject), false);
  }

  /** Returns the user's email and groups, at once if the directory's entry is cached. */
  public CompletionStage<Membership> membership(Subject subject) {
    UserMetadata token = subject.metadata();
    return entries
        .of(subject)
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
    return scopes.of(subject, entry(subject), groupsWithoutGid, foreignGroups);
  }

  /**
   * Returns the scopes that the user's managed and local groups grant now. It never asks the
   * directory.
   */
  public CompletionStage<Scopes> siteScopes(Username username) {
    return enrollments.of(username).thenApply(Enrollment::scopes);
  }

  /**
   * Returns the scopes that the user's other groups grant: the token's, the login's or the
   * directory's.
   */
  public CompletionStage<Scopes> outsideScopes(
      Subject subject, Set<GroupName> groupsWithoutGid, Set<String> foreignGroups) {
    return entries
        .of(subject)
        .thenApply(entry -> scopes.outside(subject, entry, groupsWithoutGid, foreignGroups));
  }

  /** Returns the names of the groups from which a session's scopes follow. */
  public LoginGroups groupNames(
      Subject subject, Set<GroupName> groupsWithoutGid, Set<String> foreignGroups) {
    return scopes.names(subject, entry(subject), groupsWithoutGid, foreignGroups);
  }

  /**
   * Returns the scopes that a login would get from the user's groups now, whatever their tokens
   * state. It is complete at once if the directory's entry is cached.
   */
  public CompletionStage<Scopes> grantedScopes(Username username) {
    return entries
        .of(Subject.of(username, UserMetadata.NONE))
        .thenApply(entry -> scopes.granted(username, entry));
  }

  /** Drops the user's cached directory data. */
  public void invalidate(Username username) {
    entries.invalidate(username);
  }

  /** Reads a user from the directory and the allocator past every cache, and throws on failure. */
  public void check(Username username) {
    entries.check(username);
    allocator.ifPresent(cache -> cache.check(username));
  }

  public boolean hasAllocator() {
    return allocator.isPresent();
  }

  public boolean hasDirectory() {
    return entries.hasDirectory();
  }

  /** Returns whether there is a directory, and it has an entry for the name. Allocates nothing. */
  public boolean isInDirectory(Username username) {
    return hasDirectory() && entry(Subject.of(username, UserMetadata.NONE)).isFound();
  }

  /** Returns the metadata of a user who is in the directory. */
  public Optional<UserMetadata> find(Username username) {
    Subject subject = Subject.of(username, UserMetadata.NONE);
    DirectoryEntry entry = entry(subject);
    return entry.isFound()
        ? Optional.of(ids.resolve(subject, entry, true).metadata())
        : Optional.empty();
  }

  /** Returns every user in the directory, with the IDs that they have so far. Allocates nothing. */
  public SortedMap<Username, UserMetadata> allUsers() {
    return listings.allUsers();
  }

  /**
   * Returns every group in the directory, and every local or managed one, that has a GID so far,
   * sorted by name. Allocates nothing.
   */
  public List<Group> allGroups() {
    return listings.allGroups();
  }

  /** Returns the directory's entry for a token, which is the same object until it is read again. */
  public CompletionStage<DirectoryEntry> directoryEntry(Subject subject) {
    return entries.of(subject);
  }

  private DirectoryEntry entry(Subject subject) {
    return Futures.await(entries.of(subject));
  }
}
