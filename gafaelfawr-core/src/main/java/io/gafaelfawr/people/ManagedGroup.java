package io.gafaelfawr.people;

import com.google.common.collect.ImmutableSortedSet;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scopes;
import java.util.Optional;
import java.util.Set;

/**
 * A group that is managed while the site runs.
 *
 * @param id random, and the same under every name
 * @param gid absent if the site had no allocator when the group was last changed
 * @param ownerIds the people who may change its members, by their IDs
 * @param ownerGroups the groups whose members may do so too
 */
public record ManagedGroup(
    String id,
    GroupName name,
    Optional<String> description,
    Scopes scopes,
    Optional<Gid> gid,
    Set<String> ownerIds,
    Set<GroupName> ownerGroups) {
  public ManagedGroup {
    ownerIds = ImmutableSortedSet.copyOf(ownerIds);
    ownerGroups = ImmutableSortedSet.copyOf(ownerGroups);
  }
}
