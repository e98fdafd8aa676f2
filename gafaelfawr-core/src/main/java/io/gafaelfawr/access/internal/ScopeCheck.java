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
import io.gafaelfawr.token.internal.Grants;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionStage;

/**
 * Limits a person's token to the mapped scopes that their groups grant now. It changes nothing that
 * is stored, so the scopes count again when the person rejoins.
 */
public final class ScopeCheck {
  private static final CompletionStage<Boolean> YES = completedFuture(true);
  private static final Scopes ADMIN = Scopes.copyOf(List.of(Scope.ADMIN_TOKEN));

  private final UserInfoService users;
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
   * @param mapped the scopes that some group grants; no other is ever withheld
   * @param lifetime how long an answer about the list of administrators serves
   */
  public ScopeCheck(
      Ambient ambient, UserInfoService users, Scopes mapped, AdminStore admins, Duration lifetime) {
    this.ambient = ambient;
    this.lifetimeMillis = lifetime.toMillis();
    this.users = users;
    this.mapped = mapped;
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
  CompletionStage<TokenData> narrow(TokenData token) {
    if (token.username().isBot() || !token.scopes().containsAny(mapped)) {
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
    if (token.impersonator().isEmpty() || !mapped.contains(Scope.ADMIN_TOKEN)) {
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
