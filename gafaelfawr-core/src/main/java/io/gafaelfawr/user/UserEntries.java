package io.gafaelfawr.user;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.user.internal.Stamps;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * Gives the rules what the directory and the site's own registry say of a user, as one object until
 * either changes.
 */
final class UserEntries {
  private final Optional<DirectoryCache> directory;
  private final StampStore stamps;
  private final boolean hasAllocator;

  /** With no directory, an entry says only which holder of a name this is. */
  private final Cache<String, DirectoryEntry> stamped =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(10_000).build();

  private record Joined(DirectoryEntry outside, DirectoryEntry whole) {}

  private final Enrollments enrollments;
  private final Cache<Username, Joined> joined =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(30_000).build();

  UserEntries(
      Optional<DirectoryCache> directory,
      Enrollments enrollments,
      StampStore stamps,
      boolean hasAllocator) {
    this.enrollments = enrollments;
    this.directory = directory;
    this.stamps = stamps;
    this.hasAllocator = hasAllocator;
  }

  boolean hasDirectory() {
    return directory.isPresent();
  }

  /** Returns the entry, at once if it is cached. */
  CompletionStage<DirectoryEntry> of(Subject subject) {
    return outside(subject)
        .thenCombine(
            enrollments.of(subject.username()),
            (entry, own) -> join(subject.username(), entry, own));
  }

  @SuppressWarnings("ReferenceEquality") // Each source gives one object until it changes.
  private DirectoryEntry join(Username user, DirectoryEntry outside, Enrollment own) {
    if (own == Enrollment.NONE) {
      return outside;
    }
    Joined known = joined.getIfPresent(user);
    if (known == null || known.outside != outside || known.whole.enrollment() != own) {
      known = new Joined(outside, outside.with(own));
      joined.put(user, known);
    }
    return known.whole;
  }

  private CompletionStage<DirectoryEntry> outside(Subject subject) {
    UserMetadata token = subject.metadata();
    boolean complete =
        token.name().isPresent()
            && token.email().isPresent()
            && token.uid().isPresent()
            && token.gid().isPresent()
            && !token.groups().isEmpty();
    if (complete || (directory.isEmpty() && !hasAllocator)) {
      return completedFuture(DirectoryEntry.NONE);
    }
    // Nothing that any replica cached for an earlier holder of the name serves for this one.
    return stamps
        .find(Stamps.of(subject.username()))
        .thenCompose(
            stamp ->
                directory.isEmpty()
                    ? completedFuture(stamped.get(stamp, DirectoryEntry.NONE::withStamp))
                    : directory
                        .get()
                        .get(
                            subject.username(),
                            token.groups().isEmpty() ? token.gid() : Optional.empty(),
                            stamp));
  }

  void invalidate(Username username) {
    directory.ifPresent(cache -> cache.invalidate(username));
  }

  /** Reads the directory past the cache, and throws on failure. */
  void check(Username username) {
    directory.ifPresent(cache -> Futures.await(cache.getUncached(username)));
  }
}
