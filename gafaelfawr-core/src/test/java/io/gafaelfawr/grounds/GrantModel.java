package io.gafaelfawr.grounds;

import static io.gafaelfawr.grounds.Model.ADMIN;
import static io.gafaelfawr.openid.GrantType.AUTHORIZATION_CODE;
import static io.gafaelfawr.openid.GrantType.DEVICE_CODE;
import static io.gafaelfawr.openid.GrantType.REFRESH_TOKEN;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.Sets;
import io.gafaelfawr.grounds.Model.Held;
import io.gafaelfawr.grounds.Model.Holder;
import io.gafaelfawr.openid.GrantType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What applications should be given, and be told. */
final class GrantModel {
  /**
   * A client.
   *
   * @param listens whether it has a back-channel address
   */
  record App(
      String id,
      boolean isPublic,
      boolean listens,
      Set<GrantType> types,
      Set<String> scopes,
      Set<String> required) {
    boolean refreshes() {
      return types.contains(REFRESH_TOKEN);
    }

    boolean admits(Held person) {
      return person.can().filter(held -> held.containsAll(required)).isPresent();
    }

    /** Returns those of the named scopes that it may carry and that the person has. */
    Set<String> gets(Set<String> named, Held person) {
      return Set.copyOf(
          Sets.intersection(Sets.intersection(named, scopes), person.can().orElseThrow()));
    }
  }

  static final ImmutableList<App> APPS =
      ImmutableList.of(
          new App(
              "tool",
              true,
              false,
              Set.of(AUTHORIZATION_CODE, DEVICE_CODE, REFRESH_TOKEN),
              Set.of("read", "write", "image"),
              Set.of()),
          new App(
              "hub",
              false,
              true,
              Set.of(AUTHORIZATION_CODE, REFRESH_TOKEN),
              Set.of("write", "image", ADMIN),
              Set.of("read")),
          new App("wiki", false, true, Set.of(AUTHORIZATION_CODE), Set.of("write"), Set.of()),
          new App(
              "kiosk",
              false,
              false,
              Set.of(AUTHORIZATION_CODE, DEVICE_CODE),
              Set.of("read"),
              Set.of("image")));

  /** What a person has allowed an application. */
  static final class Grant {
    final App app;
    final Set<String> scopes;
    final boolean endsAtLogout;

    /** Stands for the grant among the session's children, and is the parent of its tokens. */
    final Held person;

    /** All its refresh tokens, the present one last. */
    final List<String> refreshTokens = new ArrayList<>();

    String idToken;

    Grant(App app, Held session, Set<String> named, boolean device) {
      this.app = app;
      scopes = app.gets(named, session);
      // Offline access is a property of a refresh token, so no other client is granted it.
      endsAtLogout = !device && (app.refreshes() ? !named.contains("offline_access") : app.listens);
      person =
          new Held(session.user, session.can().orElseThrow(), session, session.impersonator, false);
      person.given = session.given;
      person.grant = this;
    }

    /** Whoever has lost every scope that they had could no longer log in. */
    boolean isRenewable() {
      Set<String> everyones = Set.of("user:token");
      return app.admits(person)
          && (everyones.containsAll(person.scopes)
              || !everyones.containsAll(renewed(person.can().orElseThrow())));
    }

    /** A refresh gives an administrator's scope only to someone who is one now. */
    private Set<String> renewed(Set<String> held) {
      return refreshTokens.isEmpty() || person.user.inOffice()
          ? held
          : Set.copyOf(Sets.difference(held, Set.of(ADMIN)));
    }

    /** Returns an access token that is issued now. */
    Held access() {
      var token =
          new Held(
              person.user, renewed(app.gets(scopes, person)), person, person.impersonator, false);
      token.given = person.given;
      token.grant = this;
      return token;
    }
  }

  /** A consent lapses when all of the person's tokens are revoked. */
  private record Consent(Holder user, int purges, App app) {}

  final List<Grant> grants = new ArrayList<>();
  private final Map<Consent, Set<String>> consents = new HashMap<>();

  /** The notices that clients are owed once a session ends. */
  private final Map<String, Held> owed = new HashMap<>();

  /** Returns the scopes that a person has allowed a client so far. */
  Set<String> allowed(Holder user, App app) {
    return consents.computeIfAbsent(new Consent(user, user.purges, app), unused -> new HashSet<>());
  }

  boolean mustAsk(App app, Held session, Set<String> named) {
    return app.isPublic || !allowed(session.user, app).containsAll(weighed(app, session, named));
  }

  /** Returns what needs consent: the site's scopes, and keeping them past a logout. */
  static Set<String> weighed(App app, Held session, Set<String> named) {
    Set<String> scopes = app.gets(named, session);
    return scopes.isEmpty() || !app.refreshes()
        ? scopes
        : Sets.union(scopes, Sets.intersection(named, Set.of("offline_access")));
  }

  /** Whoever takes scopes back is asked before the client gets them again. */
  void withdraw(Grant grant) {
    if (!grant.scopes.isEmpty()) {
      allowed(grant.person.user, grant.app).clear();
    }
  }

  void owe(String notice, Held session) {
    owed.put(notice, session);
  }

  /** Returns the notices that have fallen due since the last call. */
  List<String> takeDue() {
    List<String> due = owed.keySet().stream().filter(notice -> isOver(owed.get(notice))).toList();
    due.forEach(owed::remove);
    return due;
  }

  private static boolean isOver(Held session) {
    return session.ended
        || session.user.frozen
        || Optional.ofNullable(session.impersonator).filter(admin -> admin.frozen).isPresent();
  }
}
