package io.gafaelfawr.login;

import com.google.common.collect.ImmutableMap;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GitHubTeam;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.UserMetadata;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * What a provider says about the person who logged in.
 *
 * @param username as the provider gave it; absent if the person is not enrolled
 * @param groupsWithoutGid groups that the provider named without a GID
 * @param grant an access token to revoke at logout
 * @param authenticated when the person last proved who they are, if the provider says
 * @param binding whose the username must be, if it is to stay with one person. On GitHub the UID
 *     serves instead.
 * @param foreignGroups groups whose names are not valid here. They are never listed, and grant
 *     scopes where the group mapping names them exactly.
 * @param methods how the person proved who they are, as in the ID token's {@code amr}
 * @param claimNames the names of the claims that came, for the log of a refused login
 * @param teams the GitHub teams that the groups in {@code metadata} stand for, with their IDs
 * @param account the provider's name for the person, for the history of logins. It binds nothing.
 * @param claims what applications are told beside the metadata: {@code given_name}, {@code
 *     family_name}, {@code acr}, and {@code email_verified} if the provider vouches for the address
 */
public record Identity(
    Optional<String> username,
    UserMetadata metadata,
    Set<GroupName> groupsWithoutGid,
    Optional<Secret> grant,
    Optional<Instant> authenticated,
    Optional<Binding> binding,
    Set<String> foreignGroups,
    Set<String> methods,
    Set<String> claimNames,
    Map<GitHubTeam, Gid> teams,
    Optional<Binding> account,
    Map<String, String> claims) {

  public Identity {
    teams = ImmutableMap.copyOf(teams);
    groupsWithoutGid = Set.copyOf(groupsWithoutGid);
    foreignGroups = Set.copyOf(foreignGroups);
    methods = Set.copyOf(methods);
    claimNames = Set.copyOf(claimNames);
    claims = Map.copyOf(claims);
  }

  /** Makes an identity with no claims to pass on. */
  public Identity(
      Optional<String> username,
      UserMetadata metadata,
      Set<GroupName> groupsWithoutGid,
      Optional<Secret> grant,
      Optional<Instant> authenticated,
      Optional<Binding> binding,
      Set<String> foreignGroups,
      Set<String> methods,
      Set<String> claimNames,
      Map<GitHubTeam, Gid> teams,
      Optional<Binding> account) {
    this(
        username,
        metadata,
        groupsWithoutGid,
        grant,
        authenticated,
        binding,
        foreignGroups,
        methods,
        claimNames,
        teams,
        account,
        Map.of());
  }

  /** Makes an identity with no teams, whose account is its binding. */
  public Identity(
      Optional<String> username,
      UserMetadata metadata,
      Set<GroupName> groupsWithoutGid,
      Optional<Secret> grant,
      Optional<Instant> authenticated,
      Optional<Binding> binding,
      Set<String> foreignGroups,
      Set<String> methods,
      Set<String> claimNames) {
    this(
        username,
        metadata,
        groupsWithoutGid,
        grant,
        authenticated,
        binding,
        foreignGroups,
        methods,
        claimNames,
        Map.of(),
        binding);
  }

  /** Makes an identity with no foreign groups, methods or claims. */
  public Identity(
      Optional<String> username,
      UserMetadata metadata,
      Set<GroupName> groupsWithoutGid,
      Optional<Secret> grant,
      Optional<Instant> authenticated,
      Optional<Binding> binding) {
    this(
        username,
        metadata,
        groupsWithoutGid,
        grant,
        authenticated,
        binding,
        Set.of(),
        Set.of(),
        Set.of());
  }

  /** Makes an identity with no time of authentication and no binding. */
  public Identity(
      Optional<String> username,
      UserMetadata metadata,
      Set<GroupName> groupsWithoutGid,
      Optional<Secret> grant) {
    this(username, metadata, groupsWithoutGid, grant, Optional.empty(), Optional.empty());
  }

  /** Returns an identity with no grant and no group that lacks a GID. */
  public static Identity of(String username, UserMetadata metadata) {
    return new Identity(Optional.of(username), metadata, Set.of(), Optional.empty());
  }
}
