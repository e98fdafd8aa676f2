package io.gafaelfawr.token.internal;

import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.internal.Stamps;
import java.util.Optional;

/** Takes back what was given to an OpenID Connect client. */
public record ClientTokens(Stamps stamps, TokenCatalog catalog, SessionTokens sessions) {
  /** Makes a client's codes useless to any later client with its ID. */
  public void endCodes(String client) {
    stamps.renew(Stamps.ofClient(client));
  }

  /** Revokes a deleted client's access tokens. */
  public void revokeAll(String client, Actor actor) {
    // Again, for a code that was issued while the deletion was being committed.
    endCodes(client);
    catalog.list(TokenType.OIDC).stream()
        .map(TokenInfo::summary)
        .filter(token -> token.client().equals(Optional.of(client)))
        .forEach(token -> sessions.revoke(token.key(), actor));
  }
}
