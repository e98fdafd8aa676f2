package io.gafaelfawr.token.internal;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenStore;
import io.gafaelfawr.user.Username;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * Runs a caller's write while their credentials cannot be taken away. Revoking a token and stopping
 * an account take the same lock, so a write comes wholly before them or is refused.
 */
public final class CallerLock {
  private final TokenStore store;
  private final TokenCatalog catalog;
  private final Consumer<Username> accountCheck;
  private final Ambient ambient;

  /**
   * Makes the lock.
   *
   * @param accountCheck reads an account past any cache, and throws if it is stopped
   */
  public CallerLock(
      Ambient ambient, TokenStore store, TokenCatalog catalog, Consumer<Username> accountCheck) {
    this.store = store;
    this.catalog = catalog;
    this.accountCheck = accountCheck;
    this.ambient = ambient;
  }

  /**
   * Runs work in a transaction that holds the locks of the caller and of the user whom it concerns,
   * or throws {@link RefusedException} if the caller's token is no longer what it was.
   */
  public <T> T holding(
      Caller caller, Optional<Username> concerned, Function<TokenCatalog.Transaction, T> work) {
    // In one order, so that two administrators who act on each other do not deadlock.
    var users = new TreeSet<Username>();
    concerned.ifPresent(users::add);
    caller
        .token()
        .ifPresent(token -> Collections.addAll(users, token.username(), Trees.owner(token)));
    return lockAll(
        users.isEmpty()
            ? List.of(caller.actor().name())
            : users.stream().map(Username::value).toList(),
        transaction -> {
          caller.token().ifPresent(token -> confirm(token, transaction));
          return work.apply(transaction);
        });
  }

  /** Runs work in a transaction that holds the locks of these users, and confirms no caller. */
  public <T> T holdingAll(Collection<Username> users, Function<TokenCatalog.Transaction, T> work) {
    return lockAll(users.stream().sorted().map(Username::value).toList(), work);
  }

  private <T> T lockAll(List<String> locks, Function<TokenCatalog.Transaction, T> work) {
    return catalog.locked(
        locks.get(0),
        locks.size() == 1 ? work : outer -> lockAll(locks.subList(1, locks.size()), work));
  }

  /** Another replica's revocation may not have reached our caches, so they are passed over. */
  private void confirm(TokenData token, TokenCatalog.Transaction transaction) {
    Grant grant =
        transaction
            .find(token.key())
            .map(row -> Grants.asListed(token, row.summary().grant()))
            .orElse(token.grant());
    if (!grant.lastsBeyond(ambient.now()) || !store.exists(token.key())) {
      throw new RefusedException(RefusedException.Reason.INVALID_TOKEN, "Your token has ended");
    }
    accountCheck.accept(token.username());
    token.impersonator().ifPresent(accountCheck);
    if (!grant.scopes().containsAll(token.scopes())) {
      throw RefusedException.denied(
          "Your token has just lost the scopes " + token.scopes().minus(grant.scopes()));
    }
  }
}
