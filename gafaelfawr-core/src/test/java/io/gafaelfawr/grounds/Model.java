package io.gafaelfawr.grounds;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableMap;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Uid;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;

/** What each credential should be able to do, by the plainest reading of the rules. */
final class Model {
  static final String ADMIN = "admin:token";

  /** The directory's groups, and the scope that each grants. */
  static final ImmutableMap<String, String> GROUPS =
      ImmutableMap.of("science", "read", "editors", "write", "staff", ADMIN);

  /** Whoever holds a username. Deletion replaces this object, and so all that refers to it. */
  static final class Holder {
    final String name;
    final Set<String> groups = new TreeSet<>();
    boolean inDirectory = true;
    boolean frozen;
    boolean listed;
    String subject;

    /** Holders have the same UID exactly if this is the same object. */
    Object uid = new Object();

    /** How often all the tokens were revoked. */
    int purges;

    Holder(String name) {
      this.name = name;
    }

    Set<String> granted() {
      return groups.stream().filter(unused -> inDirectory).map(GROUPS::get).collect(toSet());
    }

    boolean inOffice() {
      return listed || granted().contains(ADMIN);
    }
  }

  /** A token. */
  static final class Held {
    final Holder user;
    final Set<String> scopes;
    final Held parent;
    final Holder impersonator;
    final boolean session;
    Token token;
    BrowserSession browser;
    boolean ended;
    boolean revoked;

    Held(Holder user, Set<String> scopes, Held parent, Holder impersonator, boolean session) {
      this.user = user;
      this.scopes = Set.copyOf(scopes);
      this.parent = parent;
      this.impersonator = impersonator;
      this.session = session;
    }

    /** Returns the scopes that count, or nothing if the token is refused. */
    Optional<Set<String>> can() {
      if (ended
          || user.frozen
          || (impersonator != null && (impersonator.frozen || !impersonator.inOffice()))) {
        return Optional.empty();
      }
      return Optional.of(
          scopes.stream()
              .filter(
                  scope ->
                      scope.equals(ADMIN)
                          ? user.inOffice()
                          : !GROUPS.containsValue(scope) || user.granted().contains(scope))
              .collect(toSet()));
    }

    boolean can(String scope) {
      return can().filter(held -> held.contains(scope)).isPresent();
    }
  }

  final Map<String, Holder> holders = new TreeMap<>();
  final List<Held> tokens = new ArrayList<>();

  /** The number that each UID has turned out to be. */
  final Map<Object, Uid> numbers = new HashMap<>();

  /** Returns all the holders that are this person. */
  List<Holder> namesOf(String subject) {
    return holders.values().stream().filter(other -> subject.equals(other.subject)).toList();
  }

  /** Returns the scopes of a login at the provider, or nothing if it is refused. */
  Optional<Set<String>> logIn(Holder user, String subject, boolean strong) {
    List<Holder> known = namesOf(subject);
    if ((user.subject != null && !user.subject.equals(subject))
        || user.granted().isEmpty()
        || user.frozen
        || known.stream().anyMatch(other -> other.frozen)) {
      return Optional.empty();
    }
    if (user.subject == null
        && tokens.stream().noneMatch(token -> token.user == user && !token.ended)) {
      user.uid =
          known.stream()
              .map(other -> other.uid)
              .min(comparing(uid -> numbers.get(uid).value()))
              .orElse(user.uid);
    }
    user.subject = subject;
    var scopes = new TreeSet<>(user.granted());
    scopes.add("user:token");
    if (user.listed) {
      scopes.add(ADMIN);
    }
    if (!strong) {
      scopes.removeAll(Set.of(ADMIN, "write"));
    }
    return Optional.of(scopes);
  }

  void freeze(Holder user, boolean frozen) {
    (user.subject == null ? List.of(user) : namesOf(user.subject))
        .forEach(each -> each.frozen = frozen);
  }

  /** Ends a token, and those of its descendants that are chosen. An ended token links nothing. */
  void end(Held token, Predicate<Held> chosen) {
    token.ended = true;
    tokens.stream()
        .filter(child -> child.parent == token && !child.ended && chosen.test(child))
        .forEach(child -> end(child, chosen));
  }

  void revokeAll(Holder user) {
    user.purges++;
    tokens.stream()
        .filter(token -> token.user == user && !token.ended)
        .forEach(token -> end(token, child -> true));
  }

  /**
   * Returns the name's next holder, who gets its UID unless its owner still has that under another
   * name.
   */
  Holder delete(Holder user) {
    revokeAll(user);
    var next = new Holder(user.name);
    next.uid =
        holders.values().stream().anyMatch(other -> other != user && other.uid.equals(user.uid))
            ? next.uid
            : user.uid;
    holders.put(user.name, next);
    return next;
  }

  /** Returns whether a link that is made now would still work at some later time. */
  BooleanSupplier link(Holder user, Held maker) {
    int before = user.purges + maker.user.purges;
    return () ->
        user.purges + maker.user.purges == before
            && !user.frozen
            && !maker.user.frozen
            && maker.user.inOffice()
            && !maker.revoked
            && (maker.session || maker.can(ADMIN));
  }
}
