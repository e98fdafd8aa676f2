package io.gafaelfawr.login;

import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.UserMetadata;
import java.util.Optional;
import java.util.Set;

/**
 * What a provider says about the person who logged in.
 *
 * @param username as the provider gave it; absent if the person is not enrolled
 * @param groupsWithoutGid groups that the provider named without a GID
 * @param grant an access token to revoke at logout
 */
public record Identity(
    Optional<String> username,
    UserMetadata metadata,
    Set<GroupName> groupsWithoutGid,
    Optional<Secret> grant) {
  public Identity {
    groupsWithoutGid = Set.copyOf(groupsWithoutGid);
  }

  /** Returns an identity with no grant and no group that lacks a GID. */
  public static Identity of(String username, UserMetadata metadata) {
    return new Identity(Optional.of(username), metadata, Set.of(), Optional.empty());
  }
}
