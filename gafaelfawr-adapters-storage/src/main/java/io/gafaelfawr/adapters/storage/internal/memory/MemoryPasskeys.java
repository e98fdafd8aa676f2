package io.gafaelfawr.adapters.storage.internal.memory;

import io.gafaelfawr.login.Passkey;
import io.gafaelfawr.login.PasskeyStore;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The passkeys. */
final class MemoryPasskeys implements PasskeyStore {
  private final Transactions transactions;
  private final Map<String, Passkey> passkeys = new HashMap<>();

  MemoryPasskeys(Transactions transactions) {
    this.transactions = transactions;
  }

  @Override
  public Optional<Passkey> find(String id) {
    return transactions.call(() -> Optional.ofNullable(passkeys.get(id)));
  }

  @Override
  public List<Passkey> of(String person) {
    return transactions.call(
        () ->
            passkeys.values().stream().filter(passkey -> passkey.person().equals(person)).toList());
  }

  @Override
  public void put(Passkey passkey) {
    transactions.run(
        () -> {
          if (passkeys.getOrDefault(passkey.id(), passkey).person().equals(passkey.person())) {
            transactions.set(passkeys, passkey.id(), passkey);
          }
        });
  }

  @Override
  public void remove(String id) {
    transactions.run(() -> transactions.set(passkeys, id, null));
  }

  void clear() {
    transactions.removeIf(passkeys, id -> true);
  }
}
