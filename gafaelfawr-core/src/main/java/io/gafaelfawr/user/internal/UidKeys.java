package io.gafaelfawr.user.internal;

import io.gafaelfawr.user.UidKeyStore;
import io.gafaelfawr.user.Username;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Lets several usernames share one allocated UID, and parts them again. */
public record UidKeys(Optional<UidKeyStore> store, Stamps stamps) {
  /** Returns the name under which the allocator knows each of these users. */
  Function<Username, String> of(Collection<Username> users) {
    Map<Username, String> stored = store.map(keys -> keys.find(users)).orElse(Map.of());
    return user -> stored.getOrDefault(user, user.value());
  }

  /** Gives a name the UID of another. */
  public void share(Username username, Username first) {
    put(username, of(List.of(first)).apply(first));
  }

  /**
   * Takes from a name a UID that one of the others has too. It gets its own back, if that is still
   * its own.
   */
  public void part(Username username, List<Username> others) {
    Function<Username, String> key = of(others);
    if (others.stream().map(key).anyMatch(of(List.of(username)).apply(username)::equals)) {
      boolean lent = store.orElseThrow().isGiven(username.value());
      put(
          username,
          lent ? username + "+" + stamps.ambient().newSecret().reveal() : username.value());
    }
  }

  private void put(Username username, String key) {
    store.ifPresent(keys -> keys.put(username, key));
    stamps.renew(Stamps.of(username));
  }
}
