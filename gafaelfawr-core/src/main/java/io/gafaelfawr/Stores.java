package io.gafaelfawr;

import io.gafaelfawr.account.AccountStore;
import io.gafaelfawr.account.AdminStore;
import io.gafaelfawr.account.BindingStore;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.AdminLog;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.history.UsageLog;
import io.gafaelfawr.login.LinkStore;
import io.gafaelfawr.login.PasskeyStore;
import io.gafaelfawr.login.ReturnUrlStore;
import io.gafaelfawr.notice.OutboxStore;
import io.gafaelfawr.openid.ClientStore;
import io.gafaelfawr.openid.CodeStore;
import io.gafaelfawr.openid.DeviceStore;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.quota.OverrideStore;
import io.gafaelfawr.quota.RequestCounter;
import io.gafaelfawr.secret.Sealer;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenStore;
import io.gafaelfawr.user.StampStore;
import io.gafaelfawr.user.UidKeyStore;
import java.time.Clock;
import java.util.Optional;

/**
 * Everything that the gateway stores, as one family of ports. {@code gafaelfawr-adapters-storage}
 * implements it.
 */
public interface Stores {
  TokenStore tokens();

  TokenCatalog catalog();

  HistoryStore<TokenChange> tokenChanges();

  HistoryStore<TokenUse> tokenUses();

  HistoryStore<AdminEvent> adminEvents();

  UsageLog usageLog();

  AdminLog adminLog();

  AdminStore admins();

  AccountStore accounts();

  /**
   * Returns whose each username is. The default keeps nothing, so that a username is safe from a
   * stranger only on GitHub, and only while its owner has a live session.
   */
  default BindingStore bindings() {
    return new NoBindings();
  }

  /**
   * Returns the stamps by which links, codes and cached entries lapse. The gateway asks once. The
   * default keeps them in this process's memory, which serves a site of one process.
   */
  default StampStore stamps() {
    return new ProcessStamps();
  }

  /**
   * Returns where the allocator's keys are kept. With none, each username gets a UID of its own.
   */
  default Optional<UidKeyStore> uidKeys() {
    return Optional.empty();
  }

  /** Returns where people and managed groups are kept. With none, the site has neither. */
  default Optional<PeopleStores> people() {
    return Optional.empty();
  }

  OverrideStore quotaOverrides();

  RequestCounter requestCounter();

  LinkStore links();

  /** Returns where long return URLs wait. With none, a return URL must fit in a cookie. */
  default Optional<ReturnUrlStore> returnUrls() {
    return Optional.empty();
  }

  CodeStore codes();

  ClientStore clients();

  /** Returns where devices' requests wait. With none, the provider has no device grant. */
  default Optional<DeviceStore> devices() {
    return Optional.empty();
  }

  /** Returns where passkeys are kept. With none, or with no people, the site has no passkeys. */
  default Optional<PasskeyStore> passkeys() {
    return Optional.empty();
  }

  /** Returns where notices wait. With none, there is no mail, and no client hears of a logout. */
  default Optional<OutboxStore> outbox() {
    return Optional.empty();
  }

  /**
   * Returns what encrypts cookies, under the secret that encrypts the records. Storage that has
   * none cannot serve browsers.
   */
  default Sealer sealer() {
    throw new UnsupportedOperationException(
        "this storage does not implement Stores.sealer, which cookies need");
  }

  /** Returns the clock by which records expire. The gateway uses it unless it is given another. */
  default Clock clock() {
    return Clock.systemUTC();
  }

  /**
   * Reaches every store, past any cache, and throws {@link UnavailableException} if one is down.
   */
  void check();
}
