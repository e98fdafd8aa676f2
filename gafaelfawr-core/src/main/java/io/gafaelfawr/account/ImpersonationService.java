package io.gafaelfawr.account;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.history.AdminEvent.Action;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Provenance;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.SessionTokens;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Subject;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;

/**
 * Lets an administrator see what a user sees. In every method, {@code session} is the
 * administrator's own, and {@code current} is the second token in their cookie.
 */
public final class ImpersonationService {
  private static final Scopes ADMIN = Scopes.of(Scope.ADMIN_TOKEN.value());

  private final TokenService tokens;
  private final SessionTokens sessions;
  private final UserInfoService users;
  private final AccountService accounts;
  private final AdminActions actions;
  private final Duration lifetime;
  private final Ambient ambient;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public ImpersonationService(
      Ambient ambient,
      TokenService tokens,
      SessionTokens sessions,
      UserInfoService users,
      AccountService accounts,
      AdminActions actions,
      Duration lifetime) {
    this.tokens = tokens;
    this.sessions = sessions;
    this.users = users;
    this.accounts = accounts;
    this.actions = actions;
    this.lifetime = lifetime;
    this.ambient = ambient;
  }

  /** Returns the token of the impersonation that is under way, unless its target is stopped. */
  public Optional<TokenData> find(TokenData session, Optional<Token> current) {
    return begunBy(session, current).filter(token -> accounts.isUsable(token.username()));
  }

  /** Returns a short session token of the target's, which is a child of the administrator's. */
  public Token begin(
      TokenData session, Optional<Token> current, Username target, Optional<InetAddress> address) {
    Caller admin = Caller.of(session, address);
    admin.require(Scope.ADMIN_TOKEN);
    if (session.type() != TokenType.SESSION) {
      throw RefusedException.denied("Impersonation needs a browser's session");
    }
    if (find(session, current).isPresent()) {
      throw new RefusedException(
          RefusedException.Reason.ALREADY_IMPERSONATING, "An impersonation is already under way");
    }
    Subject user =
        Subject.of(
            target,
            users
                .find(target)
                .map(unused -> UserMetadata.NONE)
                .or(() -> tokens.newestMetadata(admin, target))
                .orElseThrow(
                    () ->
                        RefusedException.notFound(
                            target + " is not in the directory and has no live token")));
    accounts.requireUsable(target);
    Instant end =
        session
            .expires()
            .filter(ambient.now().plus(lifetime)::isAfter)
            .orElse(ambient.now().plus(lifetime));
    Scopes outside = outsideScopes(user).plus(Scope.USER_TOKEN).minus(ADMIN);
    Scopes owed = Futures.await(users.siteScopes(target)).minus(outside).minus(ADMIN);
    var data =
        new TokenData(
            Token.random(ambient.random()),
            target,
            TokenType.SESSION,
            new Grant(outside.plus(owed), Optional.of(end)),
            ambient.now(),
            user.metadata(),
            Optional.empty(),
            Optional.empty(),
            Optional.of(session.username()),
            session.authTime(),
            Scopes.of(),
            new Provenance(owed, true, session.provenance().owed().contains(Scope.ADMIN_TOKEN)));
    // The cookie has room for one, so any other could no longer be ended.
    end(session, current, address);
    actions.perform(
        admin, Action.BEGIN_IMPERSONATION, Optional.of(target), Optional.empty(), () -> {});
    if (!sessions.addChild(session, data, address)) {
      throw RefusedException.denied("Your own session has ended");
    }
    return data.token();
  }

  /**
   * Revokes the session's impersonations and all that derive from them, also any that the cookie
   * has lost.
   */
  public void end(TokenData session, Optional<Token> current, Optional<InetAddress> address) {
    if (session.type() != TokenType.SESSION || session.impersonator().isPresent()) {
      throw RefusedException.denied(
          "Only the administrator's own session can end an impersonation");
    }
    // Whatever scopes the session counts for now, it may have begun one earlier.
    Actor actor = Actor.of(session, address);
    sessions
        .endImpersonations(session, actor)
        .forEach(target -> actions.note(actor, Action.END_IMPERSONATION, target));
    begunBy(session, current)
        .ifPresent(
            token -> {
              sessions.revoke(token.key(), actor);
              actions.note(actor, Action.END_IMPERSONATION, token.username());
            });
  }

  private Optional<TokenData> begunBy(TokenData session, Optional<Token> current) {
    return current
        .flatMap(token -> Futures.await(tokens.verify(token)))
        .filter(token -> token.impersonator().equals(Optional.of(session.username())));
  }

  /** A token keeps no group that lacks a GID or a valid name; only a session shows their scopes. */
  private Scopes outsideScopes(Subject user) {
    Optional<TokenData> lastLogin =
        users.hasDirectory() ? Optional.empty() : sessions.newest(user.username());
    return Futures.await(users.outsideScopes(user, Set.of(), Set.of()))
        .plus(
            lastLogin.map(own -> own.scopes().minus(own.provenance().owed())).orElse(Scopes.of()));
  }
}
