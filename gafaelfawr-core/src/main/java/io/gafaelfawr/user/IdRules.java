package io.gafaelfawr.user;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.gafaelfawr.user.Explanation.Field;
import io.gafaelfawr.user.Explanation.Origin;
import io.gafaelfawr.user.UserDirectory.GroupEntry;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * The rules that give a user's UID, primary GID and groups. They are pure functions of a token, a
 * directory's entry and an allocator's IDs, and the gateway calls these same functions. Immutable.
 *
 * <pre>{@code
 * Subject token = Subject.of(Username.of("ada"), UserMetadata.NONE);
 * DirectoryEntry entry = DirectoryEntry.NONE.withUid(4001);
 * Optional<Gid> gid = IdRules.builder().addUserGroup(true).build().primaryGid(token, entry);
 * }</pre>
 */
public final class IdRules {
  private final boolean gitHub;
  private final boolean allocator;
  private final boolean privateGroups;
  private final GroupMapping mapping;
  private final LocalGroups local;

  private final Set<GroupName> privileged;
  private final boolean recheck;

  private IdRules(Builder site) {
    privileged = site.privileged;
    recheck = site.recheckScopes;
    gitHub = site.gitHub;
    allocator = site.allocator;
    privateGroups = site.addUserGroup;
    mapping = site.mapping;
    local = site.local;
  }

  /** Returns a builder with every setting off, and no group mapped. */
  public static Builder builder() {
    return new Builder();
  }

  /**
   * Returns the UID from the first of the token, the allocator and the directory. Where the
   * allocator decides, this returns nothing: give its IDs to {@link #explain(Subject,
   * DirectoryEntry, AllocatedIds)}.
   */
  public Optional<Uid> uid(Subject token, DirectoryEntry entry) {
    return explain(token, entry).uid().value();
  }

  /**
   * Returns the primary GID from the first of the token, the UID on a GitHub site, the directory
   * and the private group.
   */
  public Optional<Gid> primaryGid(Subject token, DirectoryEntry entry) {
    return explain(token, entry).gid().value();
  }

  /** Returns each field with the rule that decided it, before any ID has been allocated. */
  public Explanation explain(Subject token, DirectoryEntry entry) {
    return explain(token, entry, AllocatedIds.NONE);
  }

  /**
   * Returns each field with the rule that decided it.
   *
   * @param allocated ignored on a site that has no allocator
   */
  public Explanation explain(Subject token, DirectoryEntry entry, AllocatedIds allocated) {
    UserMetadata stated = token.metadata();
    Field<Uid> uid = decideUid(stated, entry, allocated);
    return new Explanation(
        name(stated, entry),
        email(stated, entry),
        uid,
        decideGid(token, entry, uid),
        groups(token, entry, allocated, uid),
        mapping.grants(grantingGroups(token, entry)),
        mapping.foreignGrants(foreignGroups(token, entry)),
        hasLeft(token, entry) ? Set.of() : local.of(token.username()));
  }

  /** Returns whether the directory's group that is named like a user gives their GID. */
  boolean needsNamesake() {
    return privateGroups && !allocator;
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

  boolean privateGroups() {
    return privateGroups;
  }

  Set<GroupName> localGroups() {
    return local.names();
  }

  GroupMapping mapping() {
    return mapping;
  }

  Field<String> name(UserMetadata token, DirectoryEntry entry) {
    return Field.from(Origin.TOKEN, token.name())
        .or(Field.from(Origin.DIRECTORY, entry.user().name()));
  }

  Field<String> email(UserMetadata token, DirectoryEntry entry) {
    return Field.from(Origin.TOKEN, token.email())
        .or(Field.from(Origin.DIRECTORY, entry.user().email()));
  }

  Field<Uid> decideUid(UserMetadata token, DirectoryEntry entry, AllocatedIds allocated) {
    return Field.from(Origin.TOKEN, token.uid())
        .or(
            new Field<>(
                allocated.uid().filter(unused -> allocator),
                allocator ? Origin.ALLOCATOR : Origin.NONE))
        .or(Field.from(Origin.DIRECTORY, entry.user().uid()));
  }

  Field<Gid> decideGid(Subject subject, DirectoryEntry entry, Field<Uid> uid) {
    return Field.from(Origin.TOKEN, subject.metadata().gid())
        .or(Field.from(Origin.GITHUB_UID, uid.value().filter(unused -> gitHub).map(Uid::asGid)))
        .or(Field.from(Origin.DIRECTORY, entry.user().gid()))
        .or(privateGroupGid(subject.username(), entry, uid));
  }

  private Field<Gid> privateGroupGid(Username username, DirectoryEntry entry, Field<Uid> uid) {
    if (!privateGroups) {
      return Field.from(Origin.NONE, Optional.empty());
    }
    Origin synthesized =
        uid.origin() == Origin.NONE ? Origin.NONE : Origin.SYNTHESIZED_PRIVATE_GROUP;
    return Field.from(
            Origin.DIRECTORY_PRIVATE_GROUP,
            entry
                .namesake(username)
                .filter(unused -> !allocator && !spellsOthersGroup(username, entry))
                .flatMap(GroupEntry::gid))
        .or(new Field<>(uid.value().map(Uid::asGid), synthesized));
  }

  private SortedMap<GroupName, Field<Gid>> groups(
      Subject subject, DirectoryEntry entry, AllocatedIds allocated, Field<Uid> uid) {
    if (hasLeft(subject, entry)) {
      return new TreeMap<>();
    }
    SortedMap<GroupName, Field<Gid>> groups = ownGroups(subject, entry, allocated, uid);
    if (imitatesGroup(subject, entry)) {
      groups.remove(subject.username().privateGroup());
    }
    for (GroupName group : local.of(subject.username())) {
      groups.putIfAbsent(
          group,
          allocator
              ? new Field<>(allocated.gid(group), Origin.ALLOCATOR)
              : Field.from(Origin.NONE, Optional.empty()));
    }
    return groups;
  }

  /**
   * Choosing a username must not make anyone a member of a local group, or of a team that the
   * settings name.
   */
  private boolean imitatesGroup(Subject subject, DirectoryEntry entry) {
    GroupName own = subject.username().privateGroup();
    boolean likeTeam = gitHub && own.value().contains("-") && isNamedBySettings(own);
    if (!likeTeam && !local.isImitatedBy(subject.username())) {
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
    Set<GroupName> locals = local.of(subject.username());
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
   * Returns the names of the groups that have or will have a GID, and of the local groups, without
   * asking the allocator.
   */
  List<GroupName> listedGroups(Subject subject, DirectoryEntry entry) {
    Field<Uid> uid = decideUid(subject.metadata(), entry, AllocatedIds.NONE);
    Set<GroupName> locals = local.of(subject.username());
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
   * if its name has no dash and so cannot be a team's, and is no local group's.
   */
  List<GroupName> grantingGroups(Subject subject, DirectoryEntry entry) {
    if (hasLeft(subject, entry)) {
      return List.of();
    }
    return Stream.concat(
            ownGrantingGroups(subject, entry).stream(), local.of(subject.username()).stream())
        .toList();
  }

  private List<GroupName> ownGrantingGroups(Subject subject, DirectoryEntry entry) {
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
                            || local.isImitatedBy(subject.username())))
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

  /** Describes a site. */
  public static final class Builder {
    private boolean gitHub;
    private boolean allocator;
    private boolean addUserGroup;
    private GroupMapping mapping = GroupMapping.builder().build();

    private LocalGroups local = LocalGroups.NONE;

    private Set<GroupName> privileged = Set.of();
    private boolean recheckScopes;

    private Builder() {}

    /** Sets whether people log in with GitHub, where the primary GID is the UID. */
    public Builder gitHub(boolean gitHub) {
      this.gitHub = gitHub;
      return this;
    }

    /** Sets whether an allocator, such as Firestore, gives IDs in place of the directory. */
    public Builder allocator(boolean allocator) {
      this.allocator = allocator;
      return this;
    }

    /**
     * Sets whether each user has a private group, as {@code ldap.addUserGroup} does. Its GID is
     * that of the directory's group named like the user, or the UID if there is none or the site
     * has an allocator.
     */
    public Builder addUserGroup(boolean addUserGroup) {
      this.addUserGroup = addUserGroup;
      return this;
    }

    /** Sets the mapping from which {@link Explanation#grants} follows. */
    public Builder groupMapping(GroupMapping mapping) {
      this.mapping = mapping;
      return this;
    }

    /**
     * Names the groups that bring rights other than scopes, such as quotas. Like a mapped group,
     * none of them becomes the private group of someone who only has its name.
     */
    public Builder privilegedGroups(Collection<GroupName> groups) {
      privileged = Set.copyOf(groups);
      return this;
    }

    /**
     * Sets whether a person with no entry in the directory has no groups, as under {@code
     * ldap.recheckScopes}.
     */
    public Builder recheckScopes(boolean recheck) {
      recheckScopes = recheck;
      return this;
    }

    /** Puts these users in a group, besides any members that the provider or directory gives it. */
    public Builder localGroup(GroupName group, Collection<Username> members) {
      local = local.with(group, members);
      return this;
    }

    /** Puts everyone but bots in a group. */
    public Builder localGroupOfEveryone(GroupName group) {
      local = local.withEveryone(group);
      return this;
    }

    public IdRules build() {
      return new IdRules(this);
    }
  }
}
