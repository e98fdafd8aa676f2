package io.gafaelfawr.user.internal;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Sets;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GitHubTeam;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.GroupMapping;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.UserMetadata;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/** Decides what a session keeps of the metadata that a login provider claims. */
public record LoginMetadata(boolean hasDirectory, Optional<IdCache> ids, GroupMapping mapping) {
  /** Returns the metadata less the groups of those teams that only spell a mapped team's name. */
  public UserMetadata withRealTeams(UserMetadata claimed, Map<GitHubTeam, Gid> teams) {
    Set<GroupName> names = teams.keySet().stream().map(GitHubTeam::groupName).collect(toSet());
    return claimed.withGroups(
        Stream.concat(
                teams.entrySet().stream()
                    .filter(team -> mapping.admits(team.getKey()))
                    .map(team -> new Group(team.getKey().groupName(), team.getValue())),
                claimed.groups().stream().filter(group -> !names.contains(group.name())))
            .toList());
  }

  /** Returns as much of a provider's metadata as the site trusts: none, if it has a directory. */
  public UserMetadata trusted(UserMetadata claimed) {
    if (hasDirectory) {
      return UserMetadata.NONE;
    }
    return ids.isEmpty()
        ? claimed
        : new UserMetadata(
            claimed.name(), claimed.email(), Optional.empty(), Optional.empty(), claimed.groups());
  }

  /** Returns the metadata to fix in a new session. An allocator gives all its groups their GIDs. */
  public UserMetadata sessionMetadata(UserMetadata trusted, Set<GroupName> otherGroups) {
    if (hasDirectory || ids.isEmpty()) {
      return trusted;
    }
    Map<GroupName, Gid> gids =
        ids.get().gids(Sets.union(Set.copyOf(trusted.groupNames()), otherGroups), true);
    return trusted.withGroups(
        gids.entrySet().stream().map(e -> new Group(e.getKey(), e.getValue())).toList());
  }
}
