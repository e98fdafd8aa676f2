package io.gafaelfawr.token.internal;

import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/** A request for a delegated token. */
record ChildOrder(TokenData parent, Purpose purpose, Actor actor) {
  /** What a child is for. Orders with the same purpose get the same child. */
  record Purpose(TokenKey parent, Delegation delegation, Duration minimumLifetime) {
    TokenType type() {
      return delegation.service().isPresent() ? TokenType.INTERNAL : TokenType.NOTEBOOK;
    }

    Scopes scopesFrom(Scopes held) {
      return delegation.service().isPresent() ? held.intersect(delegation.scopes()) : held;
    }

    /** Returns whether a child has the right scopes, and as much life as can be asked of it. */
    boolean isServedBy(Grant child, Grant parentGrant, Instant now) {
      return child.scopes().equals(scopesFrom(parentGrant.scopes()))
          && !Grants.outlasts(child, parentGrant)
          && (child.lastsBeyond(now.plus(minimumLifetime)) || !Grants.outlasts(parentGrant, child));
    }
  }

  /** Returns the name of the lock that guards the parent's tree. */
  String lock() {
    return Trees.owner(parent).value();
  }

  /** Describes the children that could fill this order. */
  TokenCatalog.WantedChild wish(Grant parentGrant) {
    Delegation delegation = purpose.delegation;
    return new TokenCatalog.WantedChild(
        parent.key(),
        purpose.type(),
        delegation.service(),
        new Grant(purpose.scopesFrom(parentGrant.scopes()), parentGrant.expires()));
  }

  /** Returns the record of a child for this order. */
  TokenData child(Token token, Grant grant, Instant created) {
    return Grants.madeFrom(
        parent,
        new TokenData(
            token,
            parent.username(),
            purpose.type(),
            grant,
            created,
            parent.metadata(),
            purpose.delegation.service(),
            Optional.empty(),
            parent.impersonator()));
  }
}
