package io.gafaelfawr.client;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gafaelfawr.account.Profile;
import io.gafaelfawr.token.TokenInfo;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * What the gateway lately said of each credential. Only a yes is kept, for a time that runs from
 * when the question was sent, and never past the token's end.
 */
final class Answers {
  private static final int MAX_CREDENTIALS = 10_000;

  private final Api api;
  private final Clock clock;
  private final Duration lifetime;
  private final Cache<String, Answer> recent;

  Answers(Api api, Clock clock, Duration lifetime) {
    this.api = api;
    this.clock = clock;
    this.lifetime = lifetime;
    this.recent =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .expireAfterWrite(lifetime)
            .maximumSize(MAX_CREDENTIALS)
            .build();
  }

  /** Returns the answer that still serves, or is on its way, or else asks. */
  Answer about(Credential asker) {
    String key = asker.digest();
    Answer answer =
        requireNonNull(
            recent
                .asMap()
                .compute(
                    key,
                    (unused, known) ->
                        known != null && known.serves() ? known : new Answer(asker)));
    // Otherwise made-up tokens would crowd out real ones.
    var unused =
        answer.token.whenComplete(
            (info, failure) -> {
              if (failure != null || info.isEmpty()) {
                recent.asMap().remove(key, answer);
              }
            });
    return answer;
  }

  /**
   * One credential's token and, once somebody wants it, its user. It does not keep the credential.
   */
  final class Answer {
    private final Instant asked = clock.instant();

    /** Empty for cookies that hold no token. */
    final CompletableFuture<Optional<TokenInfo>> token;

    private @Nullable CompletableFuture<Profile> user;

    private Answer(Credential asker) {
      token =
          api.get("/token-info", asker)
              .thenApply(
                  reply ->
                      asker.isCookie() && reply.foundNoToken()
                          ? Optional.empty()
                          : Optional.of(reply.read(Shapes::tokenInfo)));
    }

    /** Returns the user of the token that this answer has described. */
    synchronized CompletableFuture<Profile> user(Credential asker, TokenInfo info) {
      if (user == null) {
        user = api.get("/user-info", asker).thenApply(reply -> reply.read(Shapes::profile));
      }
      return user.thenApply(
              profile -> {
                // A cookie changes hands when an impersonation ends between the two questions.
                if (!profile.username().equals(info.summary().username())) {
                  throw Reply.unavailable("named two users for one credential");
                }
                return profile;
              })
          .whenComplete(
              (profile, failure) -> {
                if (failure != null) {
                  recent.asMap().remove(asker.digest(), this);
                }
              });
    }

    private boolean serves() {
      Instant now = clock.instant();
      if (now.isBefore(asked) || !now.isBefore(asked.plus(lifetime))) {
        return false;
      }
      return !token.isDone()
          || (!token.isCompletedExceptionally()
              && token.join().filter(info -> info.summary().grant().lastsBeyond(now)).isPresent());
    }
  }
}
