package io.gafaelfawr.token.internal;

import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.internal.Stamps;
import java.util.HashMap;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** Takes back what was given to an OpenID Connect client. */
public record ClientTokens(TokenParts tokens) {
  /** Makes a client's codes and consents useless to any later client with its ID. */
  public void endCodes(String client) {
    tokens.stamps().renew(Stamps.ofClient(client));
  }

  /** Revokes a client's grants. */
  public void revokeAll(String client, Actor actor) {
    // Again, for a code that was issued while the change was being committed.
    endCodes(client);
    grantsOf(client).forEach(token -> tokens.sessions().revoke(token.key(), actor));
  }

  /** Takes from a client's grants the scopes that it may no longer carry. */
  public void narrow(String client, Scopes allowed, Actor actor) {
    grantsOf(client).forEach(token -> narrow(token, allowed, actor));
  }

  /**
   * Takes from every grant the scopes that its client may not carry now, and revokes one that has
   * scopes and no client.
   */
  public void review(Function<String, Optional<Scopes>> allowed) {
    // The grants are read first, so that none is of a client too new to be found.
    var known = new HashMap<String, Optional<Scopes>>();
    tokens.catalog().list(TokenType.OIDC).stream()
        .map(TokenInfo::summary)
        .filter(token -> !token.grant().scopes().isEmpty())
        .forEach(
            token ->
                token
                    .client()
                    .flatMap(id -> known.computeIfAbsent(id, allowed))
                    .ifPresentOrElse(
                        scopes -> narrow(token, scopes, Actor.INTERNAL),
                        () -> tokens.sessions().revoke(token.key(), Actor.INTERNAL)));
  }

  private void narrow(TokenSummary token, Scopes allowed, Actor actor) {
    Revision.narrowing(token.grant(), new Grant(allowed, Optional.empty()))
        .ifPresent(edit -> tokens.writer().edit(token, edit, actor));
  }

  private List<TokenSummary> grantsOf(String client) {
    return tokens.catalog().list(TokenType.OIDC).stream()
        .map(TokenInfo::summary)
        .filter(token -> token.client().equals(Optional.of(client)))
        .toList();
  }
}
