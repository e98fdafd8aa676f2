package io.gafaelfawr.account.internal;

import io.gafaelfawr.account.AdminStore;
import io.gafaelfawr.account.BindingStore;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.Username;
import java.util.Optional;

/** Tells a name that somebody has from one that was mistyped. */
public record Sightings(
    TokenCatalog catalog,
    HistoryStore<TokenChange> changes,
    AdminStore admins,
    BindingStore bindings,
    UserInfoService users) {
  /**
   * Returns false only if every source answers, and none has the name. What administrators did to a
   * name is no evidence, or freezing a mistyped name would make it known.
   */
  public boolean include(Username username) {
    try {
      // The history nearly always answers, and with one row.
      return !changes.read(HistoryFilter.ALL.username(username), Optional.empty(), 1).isEmpty()
          || !catalog.list(username).isEmpty()
          || admins.list().contains(username)
          || catalog.locked(username.value(), unused -> bindings.isBound(username))
          || users.isInDirectory(username);
    } catch (UnavailableException e) {
      // The answer is only advice, and an outage of the directory must not stop a freeze.
      return true;
    }
  }
}
