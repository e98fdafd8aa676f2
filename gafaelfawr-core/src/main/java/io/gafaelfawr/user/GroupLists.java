package io.gafaelfawr.user;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.List;
import java.util.Optional;

/**
 * Gives each user's sorted groups. A long list is worked out once, and the same object is returned
 * for as long as the token or the directory's entry that it came from is in memory.
 */
final class GroupLists {
  /** Sorting this many costs less than remembering the result. */
  private static final int FEW = 8;

  /** A list, and what it depends on besides its source. */
  private record Listed(
      Username username, Optional<Uid> statedUid, Enrollment enrollment, List<GroupName> groups) {}

  private final IdRules rules;

  /** Keyed by the identity of the source. */
  private final Cache<Object, Listed> lists =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().build();

  GroupLists(IdRules rules) {
    this.rules = rules;
  }

  @SuppressWarnings("ReferenceEquality") // An enrollment is one object until it changes.
  List<GroupName> of(Subject subject, DirectoryEntry entry) {
    UserMetadata token = subject.metadata();
    boolean stated = !token.groups().isEmpty();
    if ((stated ? token.groups().size() : entry.groups().size())
            + entry.enrollment().managed().size()
        <= FEW) {
      return rules.listedGroups(subject, entry);
    }
    Object source = stated ? token : entry;
    Listed listed = lists.getIfPresent(source);
    if (listed == null
        || !listed.username.equals(subject.username())
        || listed.enrollment != entry.enrollment()
        || !listed.statedUid.equals(token.uid())) {
      listed =
          new Listed(
              subject.username(),
              token.uid(),
              entry.enrollment(),
              rules.listedGroups(subject, entry));
      lists.put(source, listed);
    }
    return listed.groups;
  }
}
