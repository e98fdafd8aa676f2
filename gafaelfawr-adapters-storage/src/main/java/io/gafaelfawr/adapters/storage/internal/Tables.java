package io.gafaelfawr.adapters.storage.internal;

import io.gafaelfawr.account.AdminStore;
import io.gafaelfawr.account.BindingStore;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.AdminLog;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.history.UsageLog;
import io.gafaelfawr.login.PasskeyStore;
import io.gafaelfawr.notice.OutboxStore;
import io.gafaelfawr.openid.ClientStore;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.secret.Sealer;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.RosterStore;
import io.gafaelfawr.user.UidKeyStore;

/** The ports that are lists and histories. They share transactions. */
public interface Tables extends AutoCloseable {
  TokenCatalog catalog();

  HistoryStore<TokenChange> tokenChanges();

  HistoryStore<TokenUse> tokenUses();

  HistoryStore<AdminEvent> adminEvents();

  UsageLog usageLog();

  AdminLog adminLog();

  AdminStore admins();

  BindingStore bindings();

  UidKeyStore uidKeys();

  /** Returns the lists of people and groups, beside the copy of them that decisions read. */
  PeopleStores people(RosterStore roster);

  ClientStore clients();

  PasskeyStore passkeys();

  /** Returns the outbox, which encrypts whatever leaves the process. */
  OutboxStore outbox(Sealer sealer);

  IdAllocator idAllocator();

  /** Throws unless the tables can be read, on a server that takes writes. */
  void check();

  /** Deletes all but the allocated IDs. */
  void deleteAll();

  @Override
  void close();
}
