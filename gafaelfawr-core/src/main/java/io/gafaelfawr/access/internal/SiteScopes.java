package io.gafaelfawr.access.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Provenance;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.Grants;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserInfoService;
import java.util.Set;
import java.util.concurrent.CompletionStage;

/**
 * Makes a token follow its person's managed and local groups: a session gains their scopes, and any
 * token loses those that it owes to them. It changes nothing that is stored.
 *
 * @param needStrong the scopes that a session with a weak login does not gain
 */
public record SiteScopes(UserInfoService users, Scopes needStrong) {
  private static final Scopes ADMIN = Scopes.of(Scope.ADMIN_TOKEN.value());

  /**
   * Returns the token with the scopes that count.
   *
   * @param site what the person's managed and local groups grant now
   */
  CompletionStage<TokenData> follow(TokenData token, Scopes site) {
    Scopes owed = token.provenance().owed();
    TokenData gained =
        token.type() != TokenType.SESSION || token.scopes().containsAll(site)
            ? token
            : gain(token, site.minus(token.scopes()));
    return site.containsAll(owed)
        ? completedFuture(gained)
        : users
            .outsideScopes(token, Set.of(), Set.of())
            .thenApply(
                outside ->
                    Grants.withGrant(
                        gained,
                        new Grant(
                            gained.scopes().minus(owed.minus(site).minus(outside)),
                            token.expires())));
  }

  private TokenData gain(TokenData session, Scopes due) {
    Provenance old = session.provenance();
    Scopes withheld = old.strong() ? Scopes.of() : due.intersect(needStrong);
    Scopes gained = due.minus(session.impersonator().isPresent() ? ADMIN : withheld);
    return Grants.with(
        session,
        new Grant(session.scopes().plus(gained), session.expires()),
        session.withheld().plus(withheld),
        old.owing(old.owed().plus(gained)));
  }
}
