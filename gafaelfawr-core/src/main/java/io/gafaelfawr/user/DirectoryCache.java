package io.gafaelfawr.user;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Directory entries, kept for a while, with one look-up in flight for each. */
final class DirectoryCache {
  private static final Logger log = LoggerFactory.getLogger(DirectoryCache.class);

  private static final long RETRY_MILLIS = Duration.ofSeconds(10).toMillis();
  private static final long MAX_USERS_AND_GROUPS = 300_000;

  /** A GID on the token changes which group is the primary one, so it is part of the question. */
  private record Question(Username username, Optional<Gid> statedGid, String stamp) {}

  private record Answer(
      CompletableFuture<DirectoryEntry> entry, int weight, long expires, AtomicLong nextRefresh) {}

  private final UserDirectory directory;
  private final GroupRules rules;
  private final long lifetimeMillis;
  private final Ambient ambient;
  private final Cache<Question, Answer> answers =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_USERS_AND_GROUPS)
          .<Question, Answer>weigher((question, answer) -> answer.weight)
          .build();
  private final Map<Question, CompletableFuture<DirectoryEntry>> inFlight =
      new ConcurrentHashMap<>();

  DirectoryCache(UserDirectory directory, GroupRules rules, Duration lifetime, Ambient ambient) {
    this.lifetimeMillis = lifetime.toMillis();
    this.directory = directory;
    this.rules = rules;
    this.ambient = ambient;
  }

  CompletableFuture<DirectoryEntry> get(Username username, Optional<Gid> statedGid, String stamp) {
    var question = new Question(username, statedGid, stamp);
    Answer answer = answers.getIfPresent(question);
    long now = ambient.clock().millis();
    if (answer == null || now >= answer.expires) {
      return wait(load(question), username);
    }
    long due = answer.nextRefresh.get();
    if (now >= due && answer.nextRefresh.compareAndSet(due, now + RETRY_MILLIS)) {
      Futures.whenDone(
          load(question),
          (entry, failure) -> {
            if (failure != null) {
              log.atWarn()
                  .addKeyValue("user", username)
                  .addKeyValue("error", Futures.unwrap(failure).getMessage())
                  .log("Cannot refresh directory data");
            }
          });
    }
    return answer.entry;
  }

  /** Reads the directory, whatever is cached. */
  CompletableFuture<DirectoryEntry> getUncached(Username username) {
    return wait(
        Futures.submit(
            ambient.directoryWorkers(), () -> read(new Question(username, Optional.empty(), ""))),
        username);
  }

  /** Forgets a user, and discards any look-up that began earlier. */
  void invalidate(Username username) {
    inFlight.keySet().removeIf(question -> question.username.equals(username));
    answers.asMap().keySet().removeIf(question -> question.username.equals(username));
  }

  private static CompletableFuture<DirectoryEntry> wait(
      CompletableFuture<DirectoryEntry> lookUp, Username username) {
    return Futures.impatient(lookUp, Source.LDAP, "The directory")
        .exceptionallyCompose(
            failure ->
                failedFuture(
                    Futures.unwrap(failure) instanceof UnavailableException e
                        ? e.forUser(username.value())
                        : failure));
  }

  @SuppressWarnings("ReferenceEquality") // The future itself is the claim to the look-up.
  private CompletableFuture<DirectoryEntry> load(Question question) {
    var mine = new CompletableFuture<DirectoryEntry>();
    CompletableFuture<DirectoryEntry> running = inFlight.putIfAbsent(question, mine);
    if (running != null) {
      return running;
    }
    long began = ambient.clock().millis();
    Futures.whenDone(
        Futures.submit(ambient.directoryWorkers(), () -> read(question)),
        (entry, failure) -> {
          inFlight.computeIfPresent(
              question,
              (unused, current) -> {
                if (current != mine) {
                  return current;
                }
                if (entry != null) {
                  // A user who returns within half a lifetime never waits for the directory.
                  answers.put(
                      question,
                      new Answer(
                          completedFuture(entry),
                          10 + entry.groups().size() + entry.foreignGroups().size(),
                          began + lifetimeMillis,
                          new AtomicLong(began + lifetimeMillis / 2)));
                }
                return null;
              });
          if (failure == null) {
            mine.complete(entry);
          } else {
            mine.completeExceptionally(failure);
          }
        });
    return mine;
  }

  private DirectoryEntry read(Question question) {
    UserDirectory.Found first = directory.find(question.username, question.statedGid);
    Optional<UserDirectory.User> user = first.user();
    Optional<Gid> primary = question.statedGid.or(() -> user.flatMap(UserDirectory.User::gid));
    UserDirectory.Memberships found = unlessShared(first.memberships(), question.username, primary);
    GroupName own = question.username.privateGroup();
    DirectoryEntry entry =
        DirectoryEntry.of(
                user,
                found.groups(),
                rules.needsNamesake() ? directory.group(own) : Optional.empty())
            .withForeignGroups(found.foreignNames())
            .withStamp(question.stamp);
    return rules.privateGroups() && rules.isNamedBySettings(own) && directory.listsAnybody(own)
        ? entry.withPeopled(own)
        : entry;
  }

  /** A GID that several groups share makes nobody a member: only being listed does. */
  private UserDirectory.Memberships unlessShared(
      UserDirectory.Memberships found, Username username, Optional<Gid> primary) {
    boolean shared =
        primary.isPresent()
            && found.groups().stream()
                    .filter(group -> group.gid().equals(primary))
                    .distinct()
                    .count()
                > 1;
    return shared ? directory.memberships(username, Optional.empty()) : found;
  }
}
