package io.gafaelfawr.login.internal;

import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.internal.Authenticator;
import io.gafaelfawr.account.AccountService;
import io.gafaelfawr.account.AdminService;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.login.LinkStore.Link;
import io.gafaelfawr.login.LinkStore.Maker;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenStore;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.Stamps;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/** Records what a sign-in link rests on, and checks all of it again when the link is followed. */
public record LinkGrounds(
    Stamps stamps,
    AdminService admins,
    AccountService accounts,
    UserInfoService users,
    TokenStore tokens,
    Authenticator authenticator) {

  /** Returns a link that is tied to the present holders of its user's name and its maker's. */
  public Link record(Username user, Scopes scopes, Instant expires, Optional<TokenData> maker) {
    var names = new ArrayList<>(List.of(Stamps.of(user), Stamps.ofAddress(user)));
    maker
        .map(token -> token.provenance().claims().get(PasskeyParts.CLAIM))
        .map(Stamps::ofToken)
        .ifPresent(names::add);
    maker.ifPresent(
        token ->
            Collections.addAll(
                names, Stamps.of(token.username()), Stamps.ofToken(token.key().value())));
    return new Link(user, scopes, expires, stamps.record(names), maker.map(this::describe));
  }

  /**
   * An administrator may sign out and leave the link working. Any other right is the token's own.
   */
  private Maker describe(TokenData token) {
    boolean inOffice = isInOffice(token.username());
    return new Maker(
        token.username(),
        inOffice,
        Optional.of(token.key()).filter(unused -> !inOffice || token.type() != TokenType.SESSION));
  }

  /**
   * Refuses a link whose user or maker is no longer who they were, or whose maker is no longer
   * allowed.
   */
  public void check(Link link) {
    checkHolders(link);
    require(link.maker().map(this::isAllowed).orElse(true));
  }

  /** Does the part of {@link #check} that is quick enough to do under a lock. */
  void checkHolders(Link link) {
    require(stamps.hold(link.stamps()));
  }

  private static void require(boolean holds) {
    if (!holds) {
      throw RefusedException.denied("This sign-in link has been withdrawn. Ask for a new one.");
    }
  }

  private boolean isAllowed(Maker maker) {
    try {
      accounts.requireUsable(maker.username());
    } catch (RefusedException stopped) {
      return false;
    }
    return (!maker.inOffice() || isInOffice(maker.username()))
        && maker.token().map(this::isAdministrative).orElse(true);
  }

  private boolean isInOffice(Username user) {
    return admins.isAdmin(user)
        || Futures.await(users.grantedScopes(user)).contains(Scope.ADMIN_TOKEN);
  }

  private boolean isAdministrative(TokenKey key) {
    return Futures.await(tokens.find(key))
        .map(
            data ->
                Futures.await(
                    authenticator.authenticate(Credentials.of(data.token()), Optional.empty())))
        .filter(Decision.Allowed.class::isInstance)
        .flatMap(Decision::token)
        .filter(token -> token.scopes().contains(Scope.ADMIN_TOKEN))
        .isPresent();
  }
}
