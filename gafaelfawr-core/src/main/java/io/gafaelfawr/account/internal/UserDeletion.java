package io.gafaelfawr.account.internal;

import com.google.common.collect.Lists;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.account.AccountStore;
import io.gafaelfawr.account.AdminStore;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.internal.SessionTokens;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.Stamps;
import java.util.Optional;

/**
 * Frees a username. The name is let go last, so that wherever a crash falls, a newcomer gets none
 * of its rights. Running it again finishes the work.
 */
public final class UserDeletion {
  private final AdminActions actions;
  private final AdminStore admins;
  private final AccountStore accounts;
  private final TokenCatalog catalog;
  private final SessionTokens sessions;
  private final UsernameOwners owners;
  private final Stamps stamps;

  public UserDeletion(
      AdminActions actions,
      AdminStore admins,
      AccountStore accounts,
      TokenCatalog catalog,
      SessionTokens sessions,
      UsernameOwners owners,
      Stamps stamps) {
    this.stamps = stamps;
    this.actions = actions;
    this.admins = admins;
    this.accounts = accounts;
    this.catalog = catalog;
    this.sessions = sessions;
    this.owners = owners;
  }

  public void delete(Caller caller, Username username) {
    caller.require(Scope.ADMIN_TOKEN);
    Optional<Username> user = Optional.of(username);
    if (admins.list().contains(username)) {
      actions.perform(
          caller,
          Action.REMOVE_ADMIN,
          user,
          Optional.empty(),
          () -> admins.change(all -> LastAdmin.without(all, username)));
    }
    // The caller is not confirmed after this, since their own token may be among those to go.
    actions.perform(
        caller,
        Action.DELETE_USER,
        user,
        Optional.empty(),
        () -> {
          owners.hold(username);
          stamps.renew(Stamps.of(username));
        });
    do {
      // Oldest first, so that a parent takes its children with it.
      Lists.reverse(catalog.list(username))
          .forEach(token -> sessions.revoke(token.summary().key(), caller.actor()));
    } while (!releaseIfNoTokens(username));
    // Another replica may have cached the name's UID again before the release was committed.
    stamps.renew(Stamps.of(username));
  }

  /** A login lists its session under the same lock, so none can slip in between. */
  private boolean releaseIfNoTokens(Username username) {
    return catalog.locked(
        username.value(),
        unused -> {
          if (!catalog.list(username).isEmpty()) {
            return false;
          }
          stamps.renew(Stamps.of(username));
          accounts.put(username, Account.OPEN);
          owners.release(username);
          return true;
        });
  }
}
