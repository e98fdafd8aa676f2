package io.gafaelfawr.account;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gafaelfawr.account.internal.ProfileSources;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.quota.QuotaRules;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.DirectoryEntry;
import io.gafaelfawr.user.Username;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/**
 * Works profiles out, and keeps each user's for as long as all that it came from stays the same.
 */
final class RecentProfiles {
  private static final long MAX_USERS_AND_GROUPS = 100_000;

  private record Known(
      TokenData token, DirectoryEntry entry, Optional<QuotaRules> overrides, Profile profile) {
    @SuppressWarnings(
        "ReferenceEquality") // Comparing thousands of groups would cost what this saves.
    boolean holdsFor(
        TokenData other, DirectoryEntry current, Optional<QuotaRules> currentOverrides) {
      return entry == current
          && overrides.equals(currentOverrides)
          && token.isLogin() == other.isLogin()
          && token.impersonator().equals(other.impersonator())
          && token.metadata().equals(other.metadata());
    }
  }

  private final ProfileSources sources;
  private final Function<TokenData, Profile> blocking;
  private final Cache<Username, Known> profiles =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(MAX_USERS_AND_GROUPS)
          .<Username, Known>weigher((user, known) -> 10 + known.profile.metadata().groups().size())
          .build();

  RecentProfiles(ProfileSources sources, Function<TokenData, Profile> blocking) {

    this.sources = sources;
    this.blocking = blocking;
  }

  CompletionStage<Profile> get(TokenData token) {
    return sources
        .users()
        .directoryEntry(token)
        .thenCompose(
            entry ->
                sources
                    .quotas()
                    .currentOverrides()
                    .thenCompose(overrides -> get(token, entry, overrides)));
  }

  private CompletionStage<Profile> get(
      TokenData token, DirectoryEntry entry, Optional<QuotaRules> overrides) {
    Known known = profiles.getIfPresent(token.username());
    if (known != null && known.holdsFor(token, entry, overrides)) {
      return completedFuture(known.profile);
    }
    return Futures.impatient(
        Futures.submit(
            sources.workers(),
            () -> {
              Profile profile = blocking.apply(token);
              profiles.put(token.username(), new Known(token, entry, overrides, profile));
              return profile;
            }),
        Source.USER_DATA,
        "The source of UIDs and GIDs");
  }
}
