package io.gafaelfawr.account;

import io.gafaelfawr.account.internal.ProfileSources;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.quota.QuotaService;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Subject;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;

/** Shows users and groups to those who may see them. */
public final class ProfileService {
  /** The directory's groups, divided into those that the site calls its own and the rest. */
  public record Groups(List<Group> system, List<Group> user) {}

  private final UserInfoService users;
  private final QuotaService quotas;
  private final Set<GroupName> systemGroups;
  private final RecentProfiles recent;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public ProfileService(ProfileSources sources) {
    this.users = sources.users();
    this.quotas = sources.quotas();
    this.systemGroups = Set.copyOf(sources.systemGroups());
    this.recent = new RecentProfiles(sources, this::of);
  }

  /** Returns the profile of a token's holder. */
  public Profile of(TokenData token) {
    return withQuota(token, users.userInfo(token), token.impersonator());
  }

  /**
   * Returns what {@link #of} does, without blocking. While nothing changes it is the same object.
   */
  public CompletionStage<Profile> lookUp(TokenData token) {
    return recent.get(token);
  }

  /**
   * Returns a user as the directory has them. A name that it lacks, such as a bot's, has what
   * groups and the allocator already say of it, and is given no ID. For another user, needs {@code
   * admin:userinfo}.
   */
  public Profile find(Caller caller, Username username) {
    if (!caller.is(username)) {
      caller.require(Scope.ADMIN_USERINFO);
    }
    requireDirectory();
    Subject user = Subject.of(username, UserMetadata.NONE);
    return withQuota(
        user,
        users.find(username).orElseGet(() -> users.explain(user).metadata()),
        Optional.empty());
  }

  /** Returns whether the directory has a name. For another user's, needs {@code admin:userinfo}. */
  public boolean isInDirectory(Caller caller, Username username) {
    if (!caller.is(username)) {
      caller.require(Scope.ADMIN_USERINFO);
    }
    requireDirectory();
    return users.isInDirectory(username);
  }

  /** Returns every user in the directory, without quotas. Needs {@code admin:userinfo}. */
  public List<Profile> list(Caller caller) {
    caller.require(Scope.ADMIN_USERINFO);
    requireDirectory();
    return users.allUsers().entrySet().stream()
        .map(
            user -> new Profile(user.getKey(), user.getValue(), Optional.empty(), Optional.empty()))
        .toList();
  }

  /** Returns every group in the directory. Needs {@code admin:userinfo}. */
  public Groups groups(Caller caller) {
    caller.require(Scope.ADMIN_USERINFO);
    requireDirectory();
    List<Group> all = users.allGroups();
    Predicate<Group> isSystem = group -> systemGroups.contains(group.name());
    return new Groups(
        all.stream().filter(isSystem).toList(), all.stream().filter(isSystem.negate()).toList());
  }

  private Profile withQuota(Subject user, UserMetadata metadata, Optional<Username> impersonator) {
    // A local group counts for quotas even with no GID, when the metadata leaves it out.
    List<GroupName> groups = Futures.await(users.membership(user)).groups();
    return new Profile(user.username(), metadata, quotas.quotaOf(groups), impersonator);
  }

  private void requireDirectory() {
    if (!users.hasDirectory()) {
      throw new RefusedException(
          RefusedException.Reason.NOT_SUPPORTED,
          "Looking up users and groups needs an LDAP directory");
    }
  }
}
