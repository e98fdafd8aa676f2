package io.gafaelfawr.user;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Maps;
import io.gafaelfawr.user.Explanation.Field;
import io.gafaelfawr.user.Explanation.Origin;
import io.gafaelfawr.user.UserDirectory.GroupEntry;
import io.gafaelfawr.user.UserDirectory.User;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The rules that give a user's UID, GID and groups. In each, the first source with a value wins.
 */
record MetadataRules(boolean gitHub, boolean allocator, boolean privateGroups) {
  /** IDs from the allocator. */
  record Allocated(Optional<Uid> uid, Map<GroupName, Gid> gids) {
    static final Allocated NONE = new Allocated(Optional.empty(), Map.of());
  }

  Explanation resolve(
      Subject subject, DirectoryEntry entry, Allocated allocated, GroupMapping mapping) {
    UserMetadata token = subject.metadata();
    Field<Uid> uid = uid(token, entry, allocated);
    return new Explanation(
        name(token, entry),
        email(token, entry),
        uid,
        primaryGid(token, entry, uid),
        groups(subject, entry, allocated, uid),
        mapping.grants(grantingGroups(subject, entry)));
  }

  Field<String> name(UserMetadata token, DirectoryEntry entry) {
    return Field.from(Origin.TOKEN, token.name())
        .or(Field.from(Origin.DIRECTORY, entry.user().flatMap(User::name)));
  }

  Field<String> email(UserMetadata token, DirectoryEntry entry) {
    return Field.from(Origin.TOKEN, token.email())
        .or(Field.from(Origin.DIRECTORY, entry.user().flatMap(User::email)));
  }

  private Field<Uid> uid(UserMetadata token, DirectoryEntry entry, Allocated allocated) {
    return Field.from(Origin.TOKEN, token.uid())
        .or(new Field<>(allocated.uid(), allocator ? Origin.ALLOCATOR : Origin.NONE))
        .or(Field.from(Origin.DIRECTORY, entry.user().flatMap(User::uid)));
  }

  private Field<Gid> primaryGid(UserMetadata token, DirectoryEntry entry, Field<Uid> uid) {
    return Field.from(Origin.TOKEN, token.gid())
        .or(Field.from(Origin.GITHUB_UID, uid.value().filter(unused -> gitHub).map(Uid::asGid)))
        .or(Field.from(Origin.DIRECTORY, entry.user().flatMap(User::gid)))
        .or(privateGroupGid(entry, uid));
  }

  private Field<Gid> privateGroupGid(DirectoryEntry entry, Field<Uid> uid) {
    if (!privateGroups) {
      return Field.from(Origin.NONE, Optional.empty());
    }
    Origin synthesized =
        uid.origin() == Origin.NONE ? Origin.NONE : Origin.SYNTHESIZED_PRIVATE_GROUP;
    return Field.from(
            Origin.DIRECTORY_PRIVATE_GROUP,
            entry.namesake().filter(unused -> !allocator).flatMap(GroupEntry::gid))
        .or(new Field<>(uid.value().map(Uid::asGid), synthesized));
  }

  private SortedMap<GroupName, Field<Gid>> groups(
      Subject subject, DirectoryEntry entry, Allocated allocated, Field<Uid> uid) {
    var groups = new TreeMap<GroupName, Field<Gid>>();
    subject
        .metadata()
        .groups()
        .forEach(
            group -> groups.put(group.name(), new Field<>(Optional.of(group.id()), Origin.TOKEN)));
    if (!groups.isEmpty()) {
      return groups;
    }
    for (GroupEntry group : entry.groups()) {
      Field<Gid> gid =
          allocator
              ? new Field<>(
                  Optional.ofNullable(allocated.gids().get(group.name())), Origin.ALLOCATOR)
              : Field.from(Origin.DIRECTORY, group.gid());
      groups.merge(group.name(), gid, Field::or);
    }
    Field<Gid> privateGid = privateGroupGid(entry, uid);
    if (privateGid.origin() != Origin.NONE) {
      groups.put(subject.username().privateGroup(), privateGid);
    }
    return groups;
  }

  /** Returns the groups whose GIDs the allocator must give. A private group takes the UID. */
  Set<GroupName> groupsToAllocate(Subject subject, DirectoryEntry entry) {
    if (!allocator || !subject.metadata().groups().isEmpty()) {
      return Set.of();
    }
    return entry.groups().stream()
        .map(GroupEntry::name)
        .filter(name -> !(privateGroups && name.equals(subject.username().privateGroup())))
        .collect(toSet());
  }

  /** Returns the names of the groups that {@link #resolve} lists, without asking the allocator. */
  List<GroupName> listedGroups(Subject subject, DirectoryEntry entry) {
    Field<Uid> uid = uid(subject.metadata(), entry, Allocated.NONE);
    return List.copyOf(
        Maps.filterValues(
                groups(subject, entry, Allocated.NONE, uid), gid -> gid.origin() != Origin.NONE)
            .keySet());
  }

  /**
   * Returns the groups that count for scopes. Choosing a username must not earn a mapped group's
   * scopes, so a private group counts only if the directory makes the user a member, or, on GitHub,
   * if its name has no dash and so cannot be a team's.
   */
  List<GroupName> grantingGroups(Subject subject, DirectoryEntry entry) {
    UserMetadata token = subject.metadata();
    if (token.groups().isEmpty()) {
      return entry.groups().stream().map(GroupEntry::name).toList();
    }
    Optional<Group> lookAlike =
        token
            .uid()
            .filter(unused -> gitHub && subject.username().value().contains("-"))
            .map(uid -> new Group(subject.username().privateGroup(), uid.asGid()));
    return token.groups().stream()
        .filter(group -> !lookAlike.equals(Optional.of(group)))
        .map(Group::name)
        .toList();
  }
}
