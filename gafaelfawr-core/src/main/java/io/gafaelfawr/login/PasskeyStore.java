package io.gafaelfawr.login;

import io.gafaelfawr.error.UnavailableException;
import java.util.List;
import java.util.Optional;

/**
 * Holds passkeys, which have no secret. Calls block, fail with {@link UnavailableException}, and
 * join an open transaction.
 */
public interface PasskeyStore {
  Optional<Passkey> find(String id);

  /** Returns a person's passkeys, in any order. */
  List<Passkey> of(String person);

  /** Adds a passkey, or replaces the same person's with its ID. Another person's stays as it is. */
  void put(Passkey passkey);

  void remove(String id);
}
