package io.gafaelfawr.access.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gafaelfawr.account.AdminStore;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.Grants;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * Gives a person's token the scopes that count for their groups now. It changes nothing that is
 * stored, so lost scopes count again when the person rejoins.
 */
public final class ScopeCheck {
  private static final CompletionStage<Boolean> YES = completedFuture(true);
  private static final Scopes ADMIN = Scopes.copyOf(List.of(Scope.ADMIN_TOKEN));

  private final UserInfoService users;
  private final SiteScopes siteScopes;
  private final boolean recheck;
  private final Scopes mapped;
  private final AdminStore admins;

  /** Kept by token, so that a new administrator's first login is not judged by an older answer. */
  private final AsyncCache<Holder, Boolean> listed;

  private final Ambient ambient;

  private final long lifetimeMillis;

  /** An answer serves to the end of the period in which it was asked for, however late it came. */
  private record Holder(TokenKey token, Username user, long period) {}

  /**
   * Makes the check.
   *
   * @param rechecked under {@code recheckScopes}, the scopes that the group mapping grants
   * @param lifetime how long an answer about the list of administrators serves
   */
  public ScopeCheck(
      Ambient ambient,
      SiteScopes siteScopes,
      Optional<Scopes> rechecked,
      AdminStore admins,
      Duration lifetime) {
    this.ambient = ambient;
    this.lifetimeMillis = lifetime.toMillis();
    this.users = siteScopes.users();
    this.siteScopes = siteScopes;
    this.recheck = rechecked.isPresent();
    this.mapped = rechecked.orElse(Scopes.of());
    this.admins = admins;
    this.listed =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .ticker(() -> MILLISECONDS.toNanos(ambient.clock().millis()))
            .expireAfterWrite(lifetime)
            .maximumSize(10_000)
            .buildAsync();
  }

  /** Returns the token with the scopes that count. Fails if the directory cannot say. */
  public CompletionStage<TokenData> adjust(TokenData token) {
    if (token.type() != TokenType.SESSION && token.provenance().owed().isEmpty()) {
      return narrow(token);
    }
    Username user = token.username();
    // Someone who has left the directory is in none of the site's groups either.
    return users
        .siteScopes(user)
        .thenCompose(
            site ->
                recheck && !site.isEmpty()
                    ? users.grantedScopes(user).thenApply(granted -> granted.intersect(site))
                    : completedFuture(site))
        .thenCompose(site -> siteScopes.follow(token, site))
        .thenCompose(this::narrow);
  }

  private CompletionStage<TokenData> narrow(TokenData token) {
    if (!recheck || token.username().isBot() || !token.scopes().containsAny(mapped)) {
      return completedFuture(token);
    }
    return users
        .grantedScopes(token.username())
        .thenCompose(
            granted -> {
              Scopes lapsed = lapsed(token.scopes(), granted);
              return lapsed.contains(Scope.ADMIN_TOKEN)
                  ? isListed(token.key(), token.username())
                      .thenApply(admin -> without(token, admin ? lapsed.minus(ADMIN) : lapsed))
                  : completedFuture(without(token, lapsed));
            });
  }

  /** Returns whether the administrator who acts through this token, if one does, still is one. */
  CompletionStage<Boolean> isBacked(TokenData token) {
    if (token.impersonator().isEmpty()
        || !(mapped.contains(Scope.ADMIN_TOKEN) || token.provenance().impersonatorOwes())) {
      return YES;
    }
    Username admin = token.impersonator().get();
    return users
        .grantedScopes(admin)
        .thenCompose(
            granted -> granted.contains(Scope.ADMIN_TOKEN) ? YES : isListed(token.key(), admin));
  }

  private Scopes lapsed(Scopes held, Scopes granted) {
    var lapsed = new ArrayList<Scope>();
    for (Scope scope : held) {
      if (mapped.contains(scope) && !granted.contains(scope)) {
        lapsed.add(scope);
      }
    }
    return Scopes.copyOf(lapsed);
  }

  private static TokenData without(TokenData token, Scopes lapsed) {
    return lapsed.isEmpty()
        ? token
        : Grants.withGrant(token, new Grant(token.scopes().minus(lapsed), token.expires()));
  }

  private CompletionStage<Boolean> isListed(TokenKey token, Username user) {
    return Futures.impatient(
        listed.get(
            new Holder(token, user, ambient.clock().millis() / lifetimeMillis),
            (holder, unused) ->
                Futures.submit(ambient.storeWorkers(), () -> admins.list().contains(user))),
        Source.DATABASE,
        "The database");
  }
}
