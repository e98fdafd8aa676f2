package io.gafaelfawr.grounds;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Sets;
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
import java.util.stream.Stream;

/** What each credential should be able to do, by the plainest reading of the rules. */
final class Model {
  static final String ADMIN = "admin:token";

  /** The directory's groups, and the scope that each grants. */
  static final ImmutableMap<String, String> GROUPS =
      ImmutableMap.of("science", "read", "editors", "write", "staff", ADMIN);

  /**
   * The managed groups, and the scope that each grants. The directory's groups grant two of them
   * too.
   */
  static final ImmutableMap<String, String> MANAGED =
      ImmutableMap.of("imaging", "image", "writers", "write", "board", ADMIN);

  /** An entry in the site's list of people. */
  static final class Someone {
    /** Their managed groups, and whether each membership ends when time next passes. */
    final Map<String, Boolean> managed = new TreeMap<>();

    Holder shownAs;
    boolean loggedIn;
  }

  /** Whoever holds a username. Deletion replaces this object, and so all that refers to it. */
  static final class Holder {
    final String name;

    Someone person;

    /** If the name has been replaced, the person who had it. */
    Someone formerOf;

    /** Whether the name has ever been deleted or replaced. */
    boolean freed;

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

    Set<String> outside() {
      return groups.stream().filter(unused -> inDirectory).map(GROUPS::get).collect(toSet());
    }

    Map<String, Boolean> managed() {
      return person == null ? Map.of() : person.managed;
    }

    Someone enroll() {
      if (person == null) {
        person = new Someone();
        person.shownAs = this;
      }
      return person;
    }

    Set<String> site() {
      return managed().keySet().stream()
          .filter(unused -> inDirectory)
          .map(MANAGED::get)
          .collect(toSet());
    }

    Set<String> granted() {
      return Sets.union(outside(), site());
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

    /** How often the passkey that it came of has been removed, which withdraws its links. */
    int passkeyRemovals;

    boolean strong = true;

    /** The grant that it stands for, or is an access token of. */
    GrantModel.Grant grant;

    /** Whether it lasts only until an hour next passes, and whether that has happened. */
    boolean hourly;

    boolean expired;

    /** The scopes that came from a link, or from being an administrator, and from no group. */
    Set<String> given = Set.of();

    Held(Holder user, Set<String> scopes, Held parent, Holder impersonator, boolean session) {
      this.user = user;
      this.scopes = Set.copyOf(scopes);
      this.parent = parent;
      this.impersonator = impersonator;
      this.session = session;
      hourly = parent != null && parent.hourly;
    }

    /** Returns the scopes that count, or nothing if the token is refused. */
    Optional<Set<String>> can() {
      if (ended
          || expired
          || user.frozen
          || (impersonator != null && (impersonator.frozen || !impersonator.inOffice()))) {
        return Optional.empty();
      }
      Set<String> withheld =
          impersonator != null ? Set.of(ADMIN) : strong ? Set.of() : Set.of(ADMIN, "write");
      Set<String> gained = session ? Sets.difference(user.site(), withheld) : Set.of();
      return Optional.of(Sets.union(scopes, gained).stream().filter(this::counts).collect(toSet()));
    }

    private boolean counts(String scope) {
      return user.granted().contains(scope)
          || switch (scope) {
            case ADMIN -> user.listed && given.contains(ADMIN);
            case "read", "write" -> false;
            case "image" -> given.contains(scope);
            default -> true;
          };
    }

    boolean can(String scope) {
      return can().filter(held -> held.contains(scope)).isPresent();
    }
  }

  final Map<String, Holder> holders = new TreeMap<>();
  final List<Held> tokens = new ArrayList<>();

  /** What stands for each application's grant. These are listed, but nobody can present one. */
  final List<Held> grants = new ArrayList<>();

  /** The number that each UID has turned out to be. */
  final Map<Object, Uid> numbers = new HashMap<>();

  /** Returns all the holders that are this person. */
  List<Holder> namesOf(String subject) {
    return holders.values().stream().filter(other -> subject.equals(other.subject)).toList();
  }

  /** Returns the scopes of a login at the provider, or nothing if it is refused. */
  @SuppressWarnings("ReferenceEquality")
  Optional<Set<String>> logIn(Holder user, String subject, boolean strong) {
    List<Holder> others = namesOf(subject).stream().filter(other -> other != user).toList();
    boolean noGroup =
        user.outside().isEmpty()
            && user.managed().isEmpty()
            && others.stream().allMatch(other -> other.managed().isEmpty());
    if ((user.subject != null && !user.subject.equals(subject))
        || isFormer(user)
        || noGroup
        || user.frozen
        || others.stream().anyMatch(other -> other.frozen)) {
      return Optional.empty();
    }
    if (user.subject == null && !others.isEmpty()) {
      user.subject = subject;

      if (!hasTokens(user)) {
        user.uid =
            others.stream()
                .map(other -> other.uid)
                .min(comparing(uid -> numbers.get(uid).value()))
                .orElseThrow();
      }
    }
    if (!others.isEmpty()) {
      others.stream()
          .filter(other -> other.person != null)
          .findFirst()
          .ifPresent(other -> join(user, other.person));
      user.enroll();
    }
    if (user.granted().isEmpty()) {
      return Optional.empty();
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

  /**
   * A name joins its account's person, unless it has one who is more than a name that was added.
   */
  private void join(Holder user, Someone account) {
    Someone own = user.person;
    if (own == null
        || (!own.loggedIn
            && holders.values().stream()
                    .filter(other -> own.equals(other.person) || own.equals(other.formerOf))
                    .count()
                == 1)) {
      user.managed()
          .forEach((group, ends) -> account.managed.merge(group, ends, Boolean::logicalAnd));
      user.person = account;
      account.shownAs = user;
    }
  }

  void freeze(Holder user, boolean frozen) {
    (user.subject == null ? List.of(user) : namesOf(user.subject))
        .forEach(each -> each.frozen = frozen);
  }

  /** Ends a token, and those of its descendants that are chosen. An ended token links nothing. */
  void end(Held token, Predicate<Held> chosen) {
    token.ended = true;
    listed()
        .filter(child -> child.parent == token && !child.ended && chosen.test(child))
        .forEach(child -> end(child, chosen));
  }

  /** A session's children live on, but for impersonations and some grants, with all of theirs. */
  void logOut(Held session) {
    session.ended = true;
    listed()
        .filter(child -> child.parent == session)
        .filter(
            child ->
                child.impersonator != null || (child.grant != null && child.grant.endsAtLogout))
        .forEach(child -> end(child, each -> true));
  }

  private Stream<Held> listed() {
    return Stream.concat(tokens.stream(), grants.stream());
  }

  void revokeAll(Holder user) {
    user.purges++;
    listed()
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
    next.freed = true;
    holders.put(user.name, next);
    for (Holder other : holders.values()) {
      if (user.person != null && user.equals(user.person.shownAs)) {
        other.person = user.person.equals(other.person) ? null : other.person;
        other.formerOf = user.person.equals(other.formerOf) ? null : other.formerOf;
      }
    }
    return next;
  }

  /** Returns whether a person can be given a name. */
  @SuppressWarnings("ReferenceEquality")
  boolean isFree(Holder name, Holder from) {
    boolean hasFiles = name.person != from.person && numbers.containsKey(name.uid) && !name.freed;
    boolean nobodys =
        !hasFiles
            && (name.person != null
                ? name.person == from.person
                : isFormer(name) ? name.formerOf == from.person : !hasTokens(name));
    boolean sameAccount = name.subject != null && name.subject.equals(from.subject);
    return name != from
        && nobodys
        && (sameAccount || (!name.listed && !name.frozen && name.subject == null));
  }

  boolean isFormer(Holder name) {
    return name.formerOf != null;
  }

  private boolean hasTokens(Holder user) {
    return listed().anyMatch(token -> token.user.equals(user) && !token.ended);
  }

  void passTime() {
    holders.values().stream()
        .filter(user -> user.person != null)
        .forEach(user -> user.managed().values().removeIf(ends -> ends));
  }

  void rename(Holder from, Holder to) {
    revokeAll(from);
    revokeAll(to);
    to.person = from.person;
    to.person.shownAs = to;
    to.uid = from.uid;
    to.frozen = from.frozen;
    to.listed |= from.listed;
    to.subject = from.subject == null ? to.subject : from.subject;

    to.formerOf = null;
    from.uid = new Object();
    from.subject = null;
    from.frozen = false;
    from.listed = false;
    from.formerOf = from.person;
    from.person = null;
    from.freed = true;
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
