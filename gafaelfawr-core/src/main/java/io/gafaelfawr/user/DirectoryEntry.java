package io.gafaelfawr.user;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Sets;
import io.gafaelfawr.user.UserDirectory.GroupEntry;
import io.gafaelfawr.user.UserDirectory.User;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What the directory says about one user, as {@link IdRules} reads it. Immutable: begin with {@link
 * #NONE}, as in {@code DirectoryEntry.NONE.withUid(4001).withGroup("astro", 5000)}.
 */
public final class DirectoryEntry {
  /** The entry of a user whom the directory does not know, or of a site with no directory. */
  public static final DirectoryEntry NONE =
      new DirectoryEntry(Optional.empty(), List.of(), List.of(), Set.of(), Set.of(), "");

  private final Optional<UserMetadata> user;

  /**
   * What the site's own registry adds. The gateway sets it last, on a copy of the directory's
   * entry.
   */
  private Enrollment enrollment = Enrollment.NONE;

  private final List<GroupEntry> groups;

  /** The groups that a search by name finds, whoever their members are. */
  private final List<GroupEntry> named;

  /** The user's groups whose names are not valid here. */
  private final Set<String> foreign;

  /** Those of {@link #named} that are known to list somebody. */
  private final Set<GroupName> peopled;

  /** Which holder of the username this is about. */
  private final String stamp;

  private DirectoryEntry(
      Optional<UserMetadata> user,
      List<GroupEntry> groups,
      List<GroupEntry> named,
      Set<String> foreign,
      Set<GroupName> peopled,
      String stamp) {
    this.peopled = peopled;
    this.stamp = stamp;
    this.foreign = foreign;
    this.user = user;
    this.groups = groups;
    this.named = named;
  }

  /**
   * Returns what look-ups found.
   *
   * @param groups those that list the user, and the one with the primary GID
   * @param namesake the group named like the user, where private groups are in use
   */
  static DirectoryEntry of(
      Optional<User> user, List<GroupEntry> groups, Optional<GroupEntry> namesake) {
    return new DirectoryEntry(
        user.map(
            found ->
                new UserMetadata(found.name(), found.email(), found.uid(), found.gid(), List.of())),
        groups,
        namesake.stream().toList(),
        Set.of(),
        Set.of(),
        "");
  }

  /** Returns this entry with the user's full name. */
  public DirectoryEntry withName(String name) {
    return withUser(user().withName(name));
  }

  /** Returns this entry with the user's email address. */
  public DirectoryEntry withEmail(String email) {
    return withUser(user().withEmail(email));
  }

  /** Returns this entry with the user's UID. */
  public DirectoryEntry withUid(long uid) {
    return withUser(user().withUid(uid));
  }

  /** Returns this entry with the user's primary GID. It adds no group. */
  public DirectoryEntry withGid(long gid) {
    return withUser(user().withGid(gid));
  }

  /** Returns this entry with one more group that the user belongs to. */
  public DirectoryEntry withGroup(String name, long gid) {
    return withMembership(group(name, gid));
  }

  /** Returns this entry with one more group that the user belongs to, and that has no GID. */
  public DirectoryEntry withGroup(String name) {
    return withMembership(new GroupEntry(GroupName.of(name), Optional.empty()));
  }

  /**
   * Returns this entry with a group that is in the directory and lists others, but not the user.
   * Such a group matters if it is named like the user.
   */
  public DirectoryEntry withOtherGroup(String name, long gid) {
    return new DirectoryEntry(user, groups, plus(named, group(name, gid)), foreign, peopled, stamp)
        .withPeopled(GroupName.of(name));
  }

  DirectoryEntry withPeopled(GroupName group) {
    return new DirectoryEntry(
        user, groups, named, foreign, Sets.union(peopled, Set.of(group)), stamp);
  }

  DirectoryEntry withStamp(String holder) {
    return new DirectoryEntry(user, groups, named, foreign, peopled, holder);
  }

  DirectoryEntry with(Enrollment own) {
    DirectoryEntry copy = withStamp(stamp);
    copy.enrollment = own;
    return copy;
  }

  Enrollment enrollment() {
    return enrollment;
  }

  String stamp() {
    return stamp;
  }

  boolean isMemberOf(GroupName name) {
    return groups.stream().anyMatch(group -> group.name().equals(name));
  }

  /** Returns whether a group lists others, and the user is not in it. */
  boolean isOthers(GroupName name) {
    return peopled.contains(name) && !isMemberOf(name);
  }

  DirectoryEntry withForeignGroups(Set<String> names) {
    return new DirectoryEntry(user, groups, named, Set.copyOf(names), peopled, stamp);
  }

  Set<String> foreignGroups() {
    return foreign;
  }

  boolean isFound() {
    return user.isPresent();
  }

  UserMetadata user() {
    return user.orElse(UserMetadata.NONE);
  }

  List<GroupEntry> groups() {
    return groups;
  }

  Optional<GroupEntry> namesake(Username username) {
    return named.stream()
        .filter(group -> group.name().value().equals(username.value()))
        .findFirst();
  }

  private DirectoryEntry withUser(UserMetadata changed) {
    return new DirectoryEntry(Optional.of(changed), groups, named, foreign, peopled, stamp);
  }

  private DirectoryEntry withMembership(GroupEntry group) {
    return new DirectoryEntry(
        user, plus(groups, group), plus(named, group), foreign, peopled, stamp);
  }

  private static GroupEntry group(String name, long gid) {
    return new GroupEntry(GroupName.of(name), Optional.of(new Gid(gid)));
  }

  private static List<GroupEntry> plus(List<GroupEntry> groups, GroupEntry group) {
    return ImmutableList.<GroupEntry>builder().addAll(groups).add(group).build();
  }
}
