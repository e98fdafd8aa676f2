package io.gafaelfawr.user.internal;

import com.google.common.collect.Maps;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.user.StampStore;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;

/**
 * Tells one holder of a name from the next. Whatever is granted or cached under a name records its
 * stamp, and counts only while the stamp is the same.
 */
public record Stamps(Ambient ambient, StampStore store) {
  public static String of(Username user) {
    return "user:" + user;
  }

  public static String ofClient(String id) {
    return "client:" + id;
  }

  /** Names the stamp that says which scopes a user has allowed a client. */
  public static String ofConsent(Username user, String client) {
    return "consent:" + user + ":" + client;
  }

  /** Names the stamp of the address to which a user's invitations go. */
  public static String ofAddress(Username user) {
    return "address:" + user;
  }

  public static String ofToken(String key) {
    return "token:" + key;
  }

  /** Returns the present stamps of these names. */
  public Map<String, String> record(Collection<String> names) {
    return Maps.toMap(names, store::read);
  }

  /** Returns whether none of these stamps has been replaced. */
  public boolean hold(Map<String, String> recorded) {
    return recorded.equals(record(recorded.keySet()));
  }

  /** Makes whatever recorded this name's stamp lapse. */
  public void renew(String name) {
    store.put(name, ambient.newSecret().reveal(), Optional.empty());
  }

  /** Makes the links that a session made lapse. None lasts as long as this stamp. */
  public void renewToken(String key) {
    store.put(
        ofToken(key),
        ambient.newSecret().reveal(),
        Optional.of(ambient.now().plus(Duration.ofDays(30))));
  }

  /** Notes that an administrator has parted a name from its holder. */
  public void noteFreed(Username user) {
    renew("freed:" + user);
  }

  public boolean wasFreed(Username user) {
    return !lastFreed(user).isEmpty();
  }

  /** Returns a stamp that changes only when the name changes hands. */
  public String lastFreed(Username user) {
    return store.read("freed:" + user);
  }
}
