package io.gafaelfawr.user;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;

/**
 * A user's metadata, with the rule that gave each field.
 *
 * @param grants the scopes that each of the user's mapped groups grants
 * @param foreignGroups the directory's groups whose names are not valid here, with the scopes that
 *     each grants
 * @param localGroups those of {@code groups} in which the site's settings put the user
 * @param managedGroups those of {@code groups} that are managed while the site runs
 */
public record Explanation(
    Field<String> name,
    Field<String> email,
    Field<Uid> uid,
    Field<Gid> gid,
    SortedMap<GroupName, Field<Gid>> groups,
    SortedMap<GroupName, Scopes> grants,
    SortedMap<String, Scopes> foreignGroups,
    Set<GroupName> localGroups,
    Set<GroupName> managedGroups) {
  public Explanation {
    managedGroups = Set.copyOf(managedGroups);
  }

  /** Makes an explanation with no managed groups. */
  public Explanation(
      Field<String> name,
      Field<String> email,
      Field<Uid> uid,
      Field<Gid> gid,
      SortedMap<GroupName, Field<Gid>> groups,
      SortedMap<GroupName, Scopes> grants,
      SortedMap<String, Scopes> foreignGroups,
      Set<GroupName> localGroups) {
    this(name, email, uid, gid, groups, grants, foreignGroups, localGroups, Set.of());
  }

  /** Makes an explanation with no foreign or local groups. */
  public Explanation(
      Field<String> name,
      Field<String> email,
      Field<Uid> uid,
      Field<Gid> gid,
      SortedMap<GroupName, Field<Gid>> groups,
      SortedMap<GroupName, Scopes> grants) {
    this(name, email, uid, gid, groups, grants, Collections.emptySortedMap(), Set.of());
  }

  /** The rule that gave a value. Later releases may add rules. */
  public enum Origin {
    TOKEN,
    ALLOCATOR,
    DIRECTORY,
    /** On a GitHub site, the primary GID is the UID. */
    GITHUB_UID,
    /** The directory's group that is named like the user. */
    DIRECTORY_PRIVATE_GROUP,
    /** A made-up private group whose GID is the UID. */
    SYNTHESIZED_PRIVATE_GROUP,
    NONE,
    /** The site's own list of people and managed groups. */
    REGISTRY
  }

  /** A value and its origin. An origin with no value is an ID that is yet to be allocated. */
  public record Field<T>(Optional<T> value, Origin origin) {
    static <T> Field<T> from(Origin origin, Optional<T> value) {
      return new Field<>(value, value.isPresent() ? origin : Origin.NONE);
    }

    Field<T> or(Field<T> next) {
      return origin == Origin.NONE ? next : this;
    }
  }

  /** Returns the values alone. A group with no GID is left out. */
  public UserMetadata metadata() {
    var listed = new ArrayList<Group>();
    groups.forEach((group, id) -> id.value.ifPresent(value -> listed.add(new Group(group, value))));
    return new UserMetadata(name.value, email.value, uid.value, gid.value, listed);
  }
}
