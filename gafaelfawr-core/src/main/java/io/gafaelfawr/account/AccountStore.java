package io.gafaelfawr.account;

import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.user.Username;
import java.util.concurrent.CompletionStage;
import java.util.function.BiConsumer;

/** Holds the state of accounts. Every process sees a write within a second. */
public interface AccountStore {
  /** Returns an account without blocking: {@link Account#OPEN} if none was ever stored. */
  CompletionStage<Account> find(Username username);

  /** Returns an account as it is stored now, past any cache. Blocks. */
  default Account read(Username username) {
    return Futures.await(find(username));
  }

  void put(Username username, Account account);

  /** Passes each account that is not open to an action, perhaps twice. By default, none. */
  default void forEachRestricted(BiConsumer<Username, Account> action) {}
}
