package io.gafaelfawr.user;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.user.internal.IdCache;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/** Applies the rules for IDs, and asks the allocator where they call for it. */
record UserIds(Ambient ambient, Optional<IdCache> ids, IdRules rules, boolean hasDirectory) {
  /**
   * Returns every field. Without {@code assign}, an ID that is yet to be allocated is absent.
   * Blocks.
   */
  Explanation resolve(Subject subject, DirectoryEntry entry, boolean assign) {
    Username username = subject.username();
    try {
      AllocatedIds allocated =
          ids.map(
                  cache ->
                      new AllocatedIds(
                          subject
                              .metadata()
                              .uid()
                              .or(() -> cache.uid(username, entry.stamp(), assign)),
                          cache.gids(rules.groups.groupsToAllocate(subject, entry), assign)))
              .orElse(AllocatedIds.NONE);
      return rules.explain(subject, entry, allocated);
    } catch (UnavailableException e) {
      throw e.forUser(username.value());
    }
  }

  /** Returns the UID and the primary GID alone, at once if they are cached. */
  CompletionStage<UserMetadata> uidAndGid(Subject subject, DirectoryEntry entry, boolean needUid) {
    return allocatedUid(subject, entry)
        .thenApply(
            allocated -> {
              Explanation.Field<Uid> uid =
                  rules.decideUid(subject.metadata(), entry, new AllocatedIds(allocated, Map.of()));
              if (needUid) {
                requireUid(subject, uid.value());
              }
              return new UserMetadata(
                  Optional.empty(),
                  Optional.empty(),
                  uid.value(),
                  rules.decideGid(subject, entry, uid).value(),
                  List.of());
            });
  }

  private CompletableFuture<Optional<Uid>> allocatedUid(Subject subject, DirectoryEntry entry) {
    if (ids.isEmpty() || subject.metadata().uid().isPresent()) {
      return completedFuture(Optional.empty());
    }
    Username user = subject.username();
    Optional<Uid> cached = ids.get().cachedUid(user, entry.stamp());
    return cached.isPresent()
        ? completedFuture(cached)
        : Futures.impatient(
            Futures.submit(
                ambient.directoryWorkers(), () -> ids.get().uid(user, entry.stamp(), true)),
            Source.USER_DATA,
            "The allocator");
  }

  void requireUid(Subject subject, Optional<Uid> uid) {
    // With no directory and no allocator, only an administrator could have given such a token one.
    boolean optional =
        subject.username().isBot() || (!hasDirectory && ids.isEmpty() && !subject.isLogin());
    if (uid.isEmpty() && !optional) {
      String source = hasDirectory ? "the directory has none" : "the login or token gave none";
      throw new UnavailableException(
              Source.USER_DATA,
              "User %s has no UID: %s, and no allocator is configured"
                  .formatted(subject.username(), source))
          .forUser(subject.username().value());
    }
  }
}
