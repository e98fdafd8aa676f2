package io.gafaelfawr.login.internal;

import com.google.common.base.Ascii;
import com.google.common.collect.Sets;
import io.gafaelfawr.account.AccountService;
import io.gafaelfawr.account.AdminService;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.account.internal.AccountParts;
import io.gafaelfawr.account.internal.UsernameOwners;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.login.Identity;
import io.gafaelfawr.login.LinkStore;
import io.gafaelfawr.login.StrongLogin;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.internal.SessionTokens;
import io.gafaelfawr.token.internal.SessionTokens.Admission;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Subject;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import io.gafaelfawr.user.internal.LoginMetadata;
import io.gafaelfawr.user.internal.UserParts;
import java.net.InetAddress;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Decides whether a proven identity gets a session, and with what. */
public final class SessionIssuer {
  private final UserInfoService users;
  private final LoginMetadata claims;
  private final AdminService admins;
  private final AccountService accounts;

  private final SessionTokens sessions;
  private final UsernameOwners owners;
  private final Scopes knownScopes;
  private final UsernamePolicy usernames;
  private final Optional<StrongLogin> strongLogin;

  public SessionIssuer(
      LoginPolicy policy, UserParts users, AccountParts accounts, SessionTokens sessions) {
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
  public Token forIdentity(Username username, Identity identity, Optional<InetAddress> address) {
    Optional<Binding> person = identity.binding().or(() -> owners.of(identity.metadata()));
    // A stranger is turned away before they learn anything of the account.
    person.ifPresent(who -> owners.check(username, who));
    UserMetadata trusted =
        claims.trusted(claims.withRealTeams(identity.metadata(), identity.teams()));
    Subject stated = Subject.of(username, trusted);
    Scopes scopes =
        users
            .sessionScopes(stated, identity.groupsWithoutGid(), identity.foreignGroups())
            .orElse(Scopes.of())
            .plus(claims.mapping().scopesOf(identity.teams().keySet()));
    if (scopes.isEmpty()) {
      RefusalLog.noMappedGroup(
          username,
          identity.claimNames(),
          users.groupNames(stated, identity.groupsWithoutGid(), identity.foreignGroups()));
      users.invalidate(username);
      throw RefusedException.denied(
          username + " is not a member of any group that may use this site.");
    }
    person.ifPresent(
        who -> {
          List<Username> held = owners.namesOf(who);
          Sets.union(Set.of(username), Set.copyOf(held)).forEach(accounts::requireUsable);
          owners.adopt(username, who, held);
        });
    Subject user =
        Subject.of(username, claims.sessionMetadata(trusted, identity.groupsWithoutGid()));
    return issue(
        user,
        () -> {
          person.ifPresent(who -> owners.claim(username, who));
          Scopes own = scopes.plus(Scope.USER_TOKEN);
          Scopes due = admins.isAdmin(username) ? own.plus(Scope.ADMIN_TOKEN) : own;
          Scopes withheld =
              strongLogin.map(rule -> rule.withheld(due, identity.methods())).orElse(Scopes.of());
          return new Admission(due.minus(withheld), withheld);
        },
        identity.authenticated(),
        address);
  }

  /**
   * Returns a session for a link. With no provider to supply groups, administrators get every
   * scope.
   */
  public Token forLink(LinkStore.Link link, LinkGrounds grounds, Optional<InetAddress> address) {
    grounds.check(link);
    requirePerson(link.username());
    Subject user = Subject.of(link.username(), UserMetadata.NONE);
    Scopes scopes =
        link.scopes()
            .intersect(knownScopes)
            .plus(Scope.USER_TOKEN)
            .plus(users.sessionScopes(user, Set.of()).orElse(Scopes.of()));
    return issue(
        user,
        () -> {
          // Under the user's lock, so that no deletion falls between this and the session.
          grounds.checkHolders(link);
          return new Admission(admins.isAdmin(link.username()) ? knownScopes : scopes, Scopes.of());
        },
        Optional.empty(),
        address);
  }

  private Token issue(
      Subject user,
      Supplier<Admission> admission,
      Optional<Instant> authenticated,
      Optional<InetAddress> address) {
    accounts.requireUsable(user.username());
    try {
      // A person with no UID must not get a session.
      users.userInfo(user);
    } catch (UnavailableException e) {
      users.invalidate(user.username());
      throw e;
    }
    return sessions.begin(user, admission, authenticated, address);
  }

  /** Returns whether a login would get scopes that were withheld from a session. */
  public boolean isStronger(Identity identity, TokenData session) {
    return strongLogin
        .filter(
            rule ->
                !rule.withheld(session.withheld(), identity.methods()).equals(session.withheld()))
        .isPresent();
  }
}
