package io.gafaelfawr.login.internal;

import com.google.common.base.Ascii;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.gafaelfawr.account.AccountService;
import io.gafaelfawr.account.AdminService;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.account.internal.AccountParts;
import io.gafaelfawr.account.internal.UsernameOwners;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.login.Identity;
import io.gafaelfawr.login.LinkStore;
import io.gafaelfawr.login.StrongLogin;
import io.gafaelfawr.people.LoginEvent.Outcome;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.people.internal.Arrival;
import io.gafaelfawr.people.internal.Arrivals;
import io.gafaelfawr.token.Provenance;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.internal.SessionTokens;
import io.gafaelfawr.token.internal.SessionTokens.Admission;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Subject;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import io.gafaelfawr.user.internal.LoginMetadata;
import io.gafaelfawr.user.internal.UserParts;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Decides whether a proven identity gets a session, and with what. */
public final class SessionIssuer {
  /** This claim is kept with the person, so that most sessions' records are the reference's own. */
  private static final String VERIFIED = "email_verified";

  private final UserInfoService users;
  private final LoginMetadata claims;
  private final AdminService admins;
  private final AccountService accounts;

  private final SessionTokens sessions;
  private final UsernameOwners owners;
  private final Arrivals arrivals;
  private final Scopes knownScopes;
  private final UsernamePolicy usernames;
  private final Optional<StrongLogin> strongLogin;

  public SessionIssuer(
      LoginPolicy policy,
      UserParts users,
      AccountParts accounts,
      Arrivals arrivals,
      SessionTokens sessions) {
    this.arrivals = arrivals;
    this.strongLogin = policy.strongLogin();
    this.usernames = policy.usernames();
    this.knownScopes = policy.knownScopes();
    this.users = users.service();
    this.claims = users.claims();
    this.owners = accounts.owners();
    this.accounts = accounts.service();
    this.admins = accounts.admins();
    this.sessions = sessions;
  }

  /** Returns the name of an enrolled person; refuses one that no person can have at this site. */
  public Username usernameOf(Identity identity) {
    String name = identity.username().orElseThrow();
    Username username;
    try {
      username = usernames.parse(name);
    } catch (IllegalArgumentException e) {
      throw RefusedException.denied(
          "\"%s\" is not a valid username at this site: %s."
              .formatted(Ascii.truncate(name, 80, "..."), e.getMessage()));
    }
    requirePerson(username);
    return username;
  }

  /** Refuses a bot's name: a session under it would pass for the service. */
  public static void requirePerson(Username username) {
    if (username.isBot()) {
      throw RefusedException.denied(
          username + " cannot log in: names that begin with bot- are kept for services.");
    }
  }

  /** Returns a session with the scopes of the user's groups; refuses if no group is mapped. */
  public Token forIdentity(Username username, Identity identity, Visitor visitor) {
    Optional<Binding> person = identity.binding().or(() -> owners.of(identity.metadata()));
    var who =
        new Arrival(
            username,
            person.or(identity::account),
            person.isPresent(),
            identity.methods(),
            new Contact(identity.metadata().name(), identity.metadata().email()),
            identity.claims().containsKey(VERIFIED),
            visitor);
    // A stranger is turned away before they learn anything of the account.
    check(
        who,
        Outcome.NAME_TAKEN,
        () -> {
          person.ifPresent(account -> owners.check(username, account));
          arrivals.requireNotFormer(username);
        });
    List<Username> held = person.map(owners::namesOf).orElse(List.of());
    Set<Username> names = Sets.union(Set.of(username), Set.copyOf(held));
    names.forEach(arrivals::refresh);
    UserMetadata trusted =
        claims.trusted(claims.withRealTeams(identity.metadata(), identity.teams()));
    Subject stated = Subject.of(username, trusted);
    Scopes outside =
        Futures.await(
                users.outsideScopes(stated, identity.groupsWithoutGid(), identity.foreignGroups()))
            .plus(claims.mapping().scopesOf(identity.teams().keySet()));

    // Managed groups come along to a new name.
    if (outside.isEmpty() && names.stream().allMatch(name -> siteScopes(name).isEmpty())) {
      throw noGroup(who, names, stated, identity);
    }
    check(who, Outcome.ACCOUNT_STOPPED, () -> names.forEach(accounts::requireUsable));
    if (names.size() > 1) {
      owners.adopt(username, person.orElseThrow(), held);
      arrivals.enroll(username, held);
    }
    Scopes site =
        users.sessionScopes(stated, Set.of()).orElse(Scopes.of()).intersect(siteScopes(username));
    if (outside.isEmpty() && site.isEmpty()) {
      throw noGroup(who, names, stated, identity);
    }
    Subject user =
        Subject.of(username, claims.sessionMetadata(trusted, identity.groupsWithoutGid()));
    return issue(
        who,
        user,
        identity.authenticated(),
        () -> {
          person.ifPresent(account -> owners.claim(username, account));
          Scopes own = outside.plus(Scope.USER_TOKEN);
          Scopes sure = admins.isAdmin(username) ? own.plus(Scope.ADMIN_TOKEN) : own;
          Scopes due = sure.plus(site);
          Scopes withheld =
              strongLogin.map(rule -> rule.withheld(due, identity.methods())).orElse(Scopes.of());

          return new Admission(
              due.minus(withheld),
              withheld,
              new Provenance(
                  site.minus(sure).minus(withheld),
                  isStrong(identity),
                  false,
                  Maps.filterKeys(identity.claims(), name -> !name.equals(VERIFIED))));
        });
  }

  private Scopes siteScopes(Username username) {
    return Futures.await(users.siteScopes(username));
  }

  private RefusedException noGroup(
      Arrival who, Set<Username> names, Subject stated, Identity identity) {
    Username username = who.username();
    RefusalLog.noMappedGroup(
        username,
        identity.claimNames(),
        users.groupNames(stated, identity.groupsWithoutGid(), identity.foreignGroups()));
    users.invalidate(username);
    if (arrivals.keepsRequests()) {
      // Someone who has been stopped is not put before an administrator as a newcomer.
      check(who, Outcome.ACCOUNT_STOPPED, () -> names.forEach(accounts::requireUsable));
    }
    arrivals.record(who, Outcome.NO_GROUP, Optional.empty());
    return RefusedException.denied(
        username
            + " is not a member of any group that may use this site."
            + (arrivals.apply(who)
                ? " Your request for access has been kept for an administrator to review. Sign in again once they have admitted you."
                : ""));
  }

  /** Returns a session for a link. */
  public Token forLink(LinkStore.Link link, LinkGrounds grounds, Visitor visitor) {
    Arrival who = Arrival.by("link", link.username(), visitor);
    check(who, Outcome.LINK_WITHDRAWN, () -> grounds.check(link));
    return withNoProvider(who, link.scopes(), Map.of(), () -> grounds.checkHolders(link));
  }

  /**
   * Returns a session with a person's own scopes and some more. With no provider to supply groups,
   * administrators get every scope.
   *
   * @param confirm refuses if the proof has been withdrawn. It runs under the user's lock, so that
   *     no deletion falls between it and the session.
   */
  public Token withNoProvider(
      Arrival who, Scopes more, Map<String, String> claims, Runnable confirm) {
    Username username = who.username();
    requirePerson(username);
    check(who, Outcome.ACCOUNT_STOPPED, () -> accounts.requireUsable(username));
    arrivals.refresh(username);
    Subject user = Subject.of(username, UserMetadata.NONE);
    Scopes sure =
        more.intersect(knownScopes)
            .plus(Scope.USER_TOKEN)
            .plus(Futures.await(users.outsideScopes(user, Set.of(), Set.of())));
    Scopes owed = users.sessionScopes(user, Set.of()).orElse(Scopes.of()).minus(sure);
    return issue(
        who,
        user,
        Optional.empty(),
        () -> {
          confirm.run();
          boolean admin = admins.isAdmin(username);
          return new Admission(
              admin ? knownScopes : sure.plus(owed),
              Scopes.of(),
              new Provenance(admin ? Scopes.of() : owed, strongLogin.isPresent(), false, claims));
        });
  }

  private Token issue(
      Arrival who, Subject user, Optional<Instant> authenticated, Supplier<Admission> admission) {
    Optional<String> vouched;
    try {
      // A person with no UID must not get a session.
      vouched =
          users
              .userInfo(user)
              .email()
              .filter(unused -> user.metadata().email().isEmpty() || who.emailVerified());
    } catch (UnavailableException e) {
      users.invalidate(user.username());
      throw e;
    }
    Token token =
        sessions.begin(
            user,
            () -> {
              Admission admitted = admission.get();
              arrivals.admit(who, vouched);
              return admitted;
            },
            authenticated,
            who.visitor().address());
    arrivals.record(who, Outcome.SUCCESS, Optional.of(token.key()));
    return token;
  }

  /** Runs a check, and records the login with this outcome if it refuses. */
  private void check(Arrival who, Outcome refusal, Runnable check) {
    try {
      check.run();
    } catch (RefusedException e) {
      arrivals.record(who, refusal, Optional.empty());
      throw e;
    }
  }

  /**
   * Returns whether a login would get scopes that a session is denied, now or when it joins a
   * group.
   */
  public boolean isStronger(Identity identity, TokenData session) {
    return !session.provenance().strong() && isStrong(identity);
  }

  private boolean isStrong(Identity identity) {
    return strongLogin
        .filter(rule -> !Collections.disjoint(rule.methods(), identity.methods()))
        .isPresent();
  }
}
