package io.gafaelfawr.people;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableSet;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A change to a managed group, or the description of a new one. What it does not mention stays as
 * it is.
 */
public final class GroupEdit {
  /** The edit that changes nothing, from which others are made. */
  public static final GroupEdit NONE =
      new GroupEdit(
          Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

  private static final int MAX_NAME = 64;
  private static final int MAX_OWNERS = 100;

  final Optional<GroupName> name;
  final Optional<String> description;
  final Optional<Scopes> scopes;
  final Optional<Set<Username>> ownerUsers;
  final Optional<Set<GroupName>> ownerGroups;

  private GroupEdit(
      Optional<GroupName> name,
      Optional<String> description,
      Optional<Scopes> scopes,
      Optional<Set<Username>> ownerUsers,
      Optional<Set<GroupName>> ownerGroups) {
    this.name = name;
    this.description = description;
    this.scopes = scopes;
    this.ownerUsers = ownerUsers;
    this.ownerGroups = ownerGroups;
  }

  /**
   * Returns this edit with a name, or throws {@link IllegalArgumentException} if it has over 64
   * characters.
   */
  public GroupEdit withName(GroupName name) {
    checkArgument(
        name.value().length() <= MAX_NAME,
        "a managed group's name has at most %s characters",
        MAX_NAME);
    return new GroupEdit(Optional.of(name), description, scopes, ownerUsers, ownerGroups);
  }

  /** Returns this edit with a description of one line. Empty text removes it. */
  public GroupEdit withDescription(String text) {
    return new GroupEdit(
        name,
        Optional.of(text.isEmpty() ? text : Text.line("a description", text)),
        scopes,
        ownerUsers,
        ownerGroups);
  }

  public GroupEdit withScopes(Scopes scopes) {
    return new GroupEdit(name, description, Optional.of(scopes), ownerUsers, ownerGroups);
  }

  /** Returns this edit with the people who own the group: at most 100. */
  public GroupEdit withOwnerUsers(Collection<Username> users) {
    return new GroupEdit(name, description, scopes, owners(users), ownerGroups);
  }

  /**
   * Returns this edit with the groups, managed or not, whose members own the group: at most 100.
   */
  public GroupEdit withOwnerGroups(Collection<GroupName> groups) {
    return new GroupEdit(name, description, scopes, ownerUsers, owners(groups));
  }

  /** Says what changes, for the history. */
  String summary() {
    return Stream.of(
            name.map(value -> "name " + value),
            description.map(unused -> "description"),
            scopes.map(value -> "scopes " + value.names()),
            ownerUsers.map(value -> "owners " + value),
            ownerGroups.map(value -> "owner groups " + value))
        .flatMap(Optional::stream)
        .collect(joining("; "));
  }

  private static <T> Optional<Set<T>> owners(Collection<T> owners) {
    checkArgument(
        owners.size() <= MAX_OWNERS, "a group has at most %s owners of each kind", MAX_OWNERS);
    return Optional.of(ImmutableSet.copyOf(owners));
  }
}
