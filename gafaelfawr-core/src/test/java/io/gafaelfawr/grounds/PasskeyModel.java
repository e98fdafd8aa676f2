package io.gafaelfawr.grounds;

import static io.gafaelfawr.grounds.Model.ADMIN;

import com.google.common.collect.Iterables;
import io.gafaelfawr.grounds.Model.Held;
import io.gafaelfawr.grounds.Model.Holder;
import io.gafaelfawr.grounds.Model.Someone;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Who may add and remove a passkey, and whom it signs in. */
final class PasskeyModel {
  /** A passkey, which its device keeps whatever the site does. */
  static final class Enrolled {
    final String credential;
    final String userHandle;
    final String id;
    final Someone person;
    final List<Held> sessions = new ArrayList<>();
    boolean removed;

    Enrolled(String credential, String userHandle, String id, Someone person) {
      this.credential = credential;
      this.userHandle = userHandle;
      this.id = id;
      this.person = person;
    }
  }

  final List<Enrolled> keys = new ArrayList<>();
  private final Set<Held> stale = new HashSet<>();
  private final Model model;

  PasskeyModel(Model model) {
    this.model = model;
  }

  /** Returns whoever a passkey belongs to now, under whatever name. */
  Optional<Holder> owner(Enrolled key) {
    return model.holders.values().stream()
        .filter(holder -> !key.removed && key.person.equals(holder.person))
        .findFirst();
  }

  boolean mayAdd(Held token) {
    return isOwnSession(token) && !stale.contains(token);
  }

  boolean mayRemove(Held token, Holder named, Enrolled key) {
    return owner(key).equals(Optional.of(named))
        && (token.can(ADMIN) || (isOwnSession(token) && token.user.equals(named)));
  }

  void remove(Enrolled key, Held remover) {
    key.removed = true;
    Held kept = remover;
    while (kept.parent != null && !kept.parent.ended) {
      kept = kept.parent;
    }
    for (Held token : Iterables.concat(model.tokens, model.grants)) {
      if (key.sessions.contains(origin(token))) {
        token.passkeyRemovals++;
        if (!token.ended && !token.equals(kept) && (token.parent == null || token.parent.ended)) {
          model.end(token, child -> true);
        }
      }
    }
  }

  private static Held origin(Held token) {
    return token.parent == null ? token : origin(token.parent);
  }

  void passAnHour() {
    stale.addAll(model.tokens);
  }

  private static boolean isOwnSession(Held token) {
    return token.session && token.impersonator == null;
  }
}
