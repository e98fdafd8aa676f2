package io.gafaelfawr.user;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.gafaelfawr.user.Explanation.Field;
import io.gafaelfawr.user.Explanation.Origin;
import io.gafaelfawr.user.UserDirectory.GroupEntry;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The rules that say which groups a user is in, and which of those count for scopes.
 *
 * @param privileged the groups that bring rights other than scopes
 */
record GroupRules(
    boolean gitHub,
    boolean allocator,
    boolean privateGroups,
    boolean recheck,
    GroupMapping mapping,
    Set<GroupName> privileged,
    LocalGroups local) {
  /** Returns whether the directory's group that is named like a user gives their GID. */
  boolean needsNamesake() {
    return privateGroups && !allocator;
  }

  Field<Gid> privateGroupGid(Username username, DirectoryEntry entry, Field<Uid> uid) {
    if (!privateGroups) {
      return Field.from(Origin.NONE, Optional.empty());
    }
    Origin synthesized =
        uid.origin() == Origin.NONE ? Origin.NONE : Origin.SYNTHESIZED_PRIVATE_GROUP;
    return Field.from(
            Origin.DIRECTORY_PRIVATE_GROUP,
            entry
                .namesake(username)
                .filter(unused -> needsNamesake() && !spellsOthersGroup(username, entry))
                .flatMap(GroupEntry::gid))
        .or(new Field<>(uid.value().map(Uid::asGid), synthesized));
  }

  boolean isNamedBySettings(GroupName group) {
    return mapping.names(group) || privileged.contains(group);
  }

  /** Groups often go on listing someone whose entry was deleted or is filtered out. */
  boolean hasLeft(Subject subject, DirectoryEntry entry) {
    return recheck
        && !entry.isFound()
        && !subject.username().isBot()
        && subject.metadata().groups().isEmpty();
  }

  /** Returns whether a username spells a group that brings rights and is other people's. */
  boolean spellsOthersGroup(Username username, DirectoryEntry entry) {
    return privateGroups
        && entry.isOthers(username.privateGroup())
        && isNamedBySettings(username.privateGroup());
  }

  SortedMap<GroupName, Field<Gid>> groups(
      Subject subject, DirectoryEntry entry, AllocatedIds allocated, Field<Uid> uid) {
    if (hasLeft(subject, entry)) {
      return new TreeMap<>();
    }
    SortedMap<GroupName, Field<Gid>> groups = ownGroups(subject, entry, allocated, uid);
    if (imitatesGroup(subject, entry)) {
      groups.remove(subject.username().privateGroup());
    }
    entry
        .enrollment()
        .managed()
        .values()
        .forEach(
            group ->
                group
                    .gid()
                    .ifPresent(
                        gid ->
                            groups.putIfAbsent(
                                group.name(), Field.from(Origin.REGISTRY, Optional.of(gid)))));
    for (GroupName group : siteGroups(subject, entry)) {
      groups.putIfAbsent(
          group,
          allocator
              ? new Field<>(allocated.gid(group), Origin.ALLOCATOR)
              : Field.from(Origin.NONE, Optional.empty()));
    }
    return groups;
  }

  /** Returns the local and managed groups that a user is in. */
  Set<GroupName> siteGroups(Subject subject, DirectoryEntry entry) {
    if (hasLeft(subject, entry)) {
      return Set.of();
    }
    Set<GroupName> managed = entry.enrollment().managed().keySet();
    return managed.isEmpty()
        ? local.of(subject.username())
        : Sets.union(managed, local.of(subject.username()));
  }

  /**
   * Returns whether a user's private group would pass for a local or managed group that they are
   * not in.
   */
  private boolean imitatesSiteGroup(Subject subject, DirectoryEntry entry) {
    return spellsSiteGroup(subject, entry)
        && !siteGroups(subject, entry).contains(subject.username().privateGroup());
  }

  private boolean spellsSiteGroup(Subject subject, DirectoryEntry entry) {
    Set<GroupName> taken = entry.enrollment().taken();
    return !(local.names().isEmpty() && taken.isEmpty())
        && Sets.union(local.names(), taken).contains(subject.username().privateGroup());
  }

  /**
   * Choosing a username must not make anyone a member of one of the site's own groups, or of a team
   * that the settings name.
   */
  private boolean imitatesGroup(Subject subject, DirectoryEntry entry) {
    GroupName own = subject.username().privateGroup();
    boolean likeTeam = gitHub && own.value().contains("-") && isNamedBySettings(own);
    if (!likeTeam && !imitatesSiteGroup(subject, entry)) {
      return false;
    }
    UserMetadata token = subject.metadata();
    return token.groups().isEmpty()
        ? !entry.isMemberOf(own)
        : gitHub
            && token
                .uid()
                .filter(uid -> token.groups().contains(new Group(own, uid.asGid())))
                .isPresent();
  }

  private SortedMap<GroupName, Field<Gid>> ownGroups(
      Subject subject, DirectoryEntry entry, AllocatedIds allocated, Field<Uid> uid) {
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
              ? new Field<>(allocated.gid(group.name()), Origin.ALLOCATOR)
              : Field.from(Origin.DIRECTORY, group.gid());
      groups.merge(group.name(), gid, Field::or);
    }
    Field<Gid> privateGid = privateGroupGid(subject.username(), entry, uid);
    if (privateGid.origin() != Origin.NONE && !spellsOthersGroup(subject.username(), entry)) {
      groups.put(subject.username().privateGroup(), privateGid);
    }
    return groups;
  }

  /** Returns the groups whose GIDs the allocator must give. A private group takes the UID. */
  Set<GroupName> groupsToAllocate(Subject subject, DirectoryEntry entry) {
    if (!allocator || hasLeft(subject, entry)) {
      return Set.of();
    }
    Map<GroupName, RosterStore.Listed> managed = entry.enrollment().managed();
    Set<GroupName> locals =
        Sets.filter(
            siteGroups(subject, entry),
            name ->
                Optional.ofNullable(managed.get(name)).flatMap(RosterStore.Listed::gid).isEmpty());
    if (!subject.metadata().groups().isEmpty()) {
      return locals.isEmpty()
          ? locals
          : Sets.difference(locals, Set.copyOf(subject.metadata().groupNames()));
    }
    return Stream.concat(entry.groups().stream().map(GroupEntry::name), locals.stream())
        .filter(name -> !(privateGroups && name.equals(subject.username().privateGroup())))
        .collect(toSet());
  }

  /**
   * Returns the names of the groups that have or will have a GID, and of the site's own groups,
   * without asking the allocator.
   */
  List<GroupName> listedGroups(Subject subject, DirectoryEntry entry, Field<Uid> uid) {
    Set<GroupName> locals = siteGroups(subject, entry);
    return List.copyOf(
        Maps.filterEntries(
                groups(subject, entry, AllocatedIds.NONE, uid),
                group ->
                    group.getValue().origin() != Origin.NONE || locals.contains(group.getKey()))
            .keySet());
  }

  /**
   * Returns the groups that count for scopes. Choosing a username must not earn a mapped group's
   * scopes, so a private group counts only if the directory makes the user a member, or, on GitHub,
   * if its name has no dash and so cannot be a team's, and is none of the site's own groups'.
   */
  List<GroupName> grantingGroups(Subject subject, DirectoryEntry entry) {
    return Stream.concat(
            outsideGroups(subject, entry).stream(), siteGroups(subject, entry).stream())
        .toList();
  }

  /** Returns those of them that come from the token or the directory. */
  List<GroupName> outsideGroups(Subject subject, DirectoryEntry entry) {
    if (hasLeft(subject, entry)) {
      return List.of();
    }
    UserMetadata token = subject.metadata();
    if (token.groups().isEmpty()) {
      return entry.groups().stream().map(GroupEntry::name).toList();
    }
    Optional<Group> lookAlike =
        token
            .uid()
            .filter(
                unused ->
                    gitHub
                        && (subject.username().value().contains("-")
                            || spellsSiteGroup(subject, entry)))
            .map(uid -> new Group(subject.username().privateGroup(), uid.asGid()));
    return token.groups().stream()
        .filter(group -> !lookAlike.equals(Optional.of(group)))
        .map(Group::name)
        .toList();
  }

  /** Returns the directory's groups that count for scopes, though their names cannot be listed. */
  Set<String> foreignGroups(Subject subject, DirectoryEntry entry) {
    return subject.metadata().groups().isEmpty() && !hasLeft(subject, entry)
        ? entry.foreignGroups()
        : Set.of();
  }

  /** Returns the scopes of each of a user's groups that grants any. */
  SortedMap<GroupName, Scopes> grants(Subject subject, DirectoryEntry entry) {
    SortedMap<GroupName, Scopes> grants = mapping.grants(grantingGroups(subject, entry));
    managedGroups(subject, entry).values().stream()
        .filter(group -> !group.scopes().isEmpty())
        .forEach(group -> grants.merge(group.name(), group.scopes(), Scopes::plus));
    return grants;
  }

  Map<GroupName, RosterStore.Listed> managedGroups(Subject subject, DirectoryEntry entry) {
    return hasLeft(subject, entry) ? Map.of() : entry.enrollment().managed();
  }
}
