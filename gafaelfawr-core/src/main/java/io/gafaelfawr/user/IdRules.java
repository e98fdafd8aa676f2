package io.gafaelfawr.user;

import io.gafaelfawr.user.Explanation.Field;
import io.gafaelfawr.user.Explanation.Origin;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;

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
  final GroupRules groups;

  private IdRules(Builder site) {
    groups =
        new GroupRules(
            site.gitHub,
            site.allocator,
            site.addUserGroup,
            site.recheckScopes,
            site.mapping,
            site.privileged,
            site.local);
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
        groups.groups(token, entry, allocated, uid),
        groups.grants(token, entry),
        groups.mapping().foreignGrants(groups.foreignGroups(token, entry)),
        groups.hasLeft(token, entry) ? Set.of() : groups.local().of(token.username()),
        groups.managedGroups(token, entry).keySet());
  }

  List<GroupName> listedGroups(Subject subject, DirectoryEntry entry) {
    return groups.listedGroups(
        subject, entry, decideUid(subject.metadata(), entry, AllocatedIds.NONE));
  }

  Field<String> name(UserMetadata token, DirectoryEntry entry) {
    return Field.from(Origin.TOKEN, token.name())
        .or(Field.from(Origin.DIRECTORY, entry.user().name()))
        .or(Field.from(Origin.REGISTRY, entry.enrollment().contact().name()));
  }

  Field<String> email(UserMetadata token, DirectoryEntry entry) {
    return Field.from(Origin.TOKEN, token.email())
        .or(Field.from(Origin.DIRECTORY, entry.user().email()))
        .or(Field.from(Origin.REGISTRY, entry.enrollment().contact().email()));
  }

  Field<Uid> decideUid(UserMetadata token, DirectoryEntry entry, AllocatedIds allocated) {
    return Field.from(Origin.TOKEN, token.uid())
        .or(
            new Field<>(
                allocated.uid().filter(unused -> groups.allocator()),
                groups.allocator() ? Origin.ALLOCATOR : Origin.NONE))
        .or(Field.from(Origin.DIRECTORY, entry.user().uid()));
  }

  Field<Gid> decideGid(Subject subject, DirectoryEntry entry, Field<Uid> uid) {
    return Field.from(Origin.TOKEN, subject.metadata().gid())
        .or(
            Field.from(
                Origin.GITHUB_UID, uid.value().filter(unused -> groups.gitHub()).map(Uid::asGid)))
        .or(Field.from(Origin.DIRECTORY, entry.user().gid()))
        .or(groups.privateGroupGid(subject.username(), entry, uid));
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
