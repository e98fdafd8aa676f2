package io.gafaelfawr;

import io.gafaelfawr.login.Passkey;
import io.gafaelfawr.login.PasskeyStore;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** Passkeys in a map. */
public final class MemoryPasskeys implements PasskeyStore {
  public final Map<String, Passkey> all = new ConcurrentHashMap<>();

  @Override
  public Optional<Passkey> find(String id) {
    return Optional.ofNullable(all.get(id));
  }

  @Override
  public List<Passkey> of(String person) {
    return all.values().stream().filter(passkey -> passkey.person().equals(person)).toList();
  }

  @Override
  public void put(Passkey passkey) {
    all.merge(
        passkey.id(), passkey, (old, next) -> old.person().equals(next.person()) ? next : old);
  }

  @Override
  public void remove(String id) {
    all.remove(id);
  }
}
