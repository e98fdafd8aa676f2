package io.gafaelfawr.token.internal;

import io.gafaelfawr.token.ClientGrant;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.GrantTerms;
import io.gafaelfawr.token.Provenance;
import io.gafaelfawr.token.Renewal;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import java.util.Optional;

/** Compares and narrows what tokens allow. */
public final class Grants {
  private Grants() {}

  /** Returns what both allow. */
  public static Grant within(Grant grant, Grant limit) {
    return new Grant(
        grant.scopes().intersect(limit.scopes()),
        outlasts(grant, limit) ? limit.expires() : grant.expires());
  }

  /** Returns whether a grant ends later than the other. */
  public static boolean outlasts(Grant grant, Grant other) {
    return other.expires().isPresent() && grant.lastsBeyond(other.expires().get());
  }

  /**
   * Returns what a token allows, given its listing, which may know of an edit that its record does
   * not yet show. A session is never edited, and may have gained scopes since it was listed.
   */
  public static Grant asListed(TokenData token, Grant listed) {
    return within(
        token.grant(),
        token.type() == TokenType.SESSION ? new Grant(token.scopes(), listed.expires()) : listed);
  }

  /** Returns a token's record with another grant. It owes no scope that it loses. */
  public static TokenData withGrant(TokenData data, Grant grant) {
    Provenance old = data.provenance();
    return with(data, grant, data.withheld(), old.owing(old.owed().intersect(grant.scopes())));
  }

  /** Returns a new token's record with what it inherits from the token that it is made from. */
  public static TokenData madeFrom(TokenData source, TokenData data) {
    return with(
        data, data.grant(), data.withheld(), source.provenance().inheritedBy(data.scopes()));
  }

  /** Returns a token's record with other rights. */
  public static TokenData with(
      TokenData data, Grant grant, Scopes withheld, Provenance provenance) {
    return new TokenData(
        data.token(),
        data.username(),
        data.type(),
        grant,
        data.created(),
        data.metadata(),
        data.service(),
        data.client(),
        data.impersonator(),
        data.authenticated(),
        withheld,
        provenance);
  }

  /** Returns the record of a client's grant with another renewal. */
  public static TokenData withRenewal(TokenData data, Renewal renewal) {
    ClientGrant client = data.client().orElseThrow();
    GrantTerms old = client.terms().orElseThrow();
    var terms =
        new GrantTerms(
            old.subject(),
            old.exactClaims(),
            old.session(),
            old.endsAtLogout(),
            Optional.of(renewal));
    return copy(
        data,
        data.token(),
        Optional.of(new ClientGrant(client.id(), client.scopes(), Optional.of(terms))));
  }

  /**
   * Returns what a record allows whoever presents this token, or nothing if the secret is wrong. A
   * grant that is refreshed has one record for all its access tokens.
   */
  public static Optional<TokenData> presented(TokenData data, Token token) {
    if (data.token().secret().equals(token.secret())) {
      return Optional.of(data);
    }
    return renewalOf(data)
        .flatMap(
            renewal ->
                renewal.accesses().stream()
                    .filter(access -> access.secret().equals(token.secret()))
                    .findFirst())
        .map(
            access ->
                withGrant(
                    copy(
                        data,
                        token,
                        data.client()
                            .map(
                                client ->
                                    new ClientGrant(client.id(), access.claims(), client.terms()))),
                    within(access.grant(), data.grant())));
  }

  public static Optional<GrantTerms> termsOf(TokenData data) {
    return data.client().flatMap(ClientGrant::terms);
  }

  public static Optional<Renewal> renewalOf(TokenData data) {
    return termsOf(data).flatMap(GrantTerms::renewal);
  }

  private static TokenData copy(TokenData data, Token token, Optional<ClientGrant> client) {
    return new TokenData(
        token,
        data.username(),
        data.type(),
        data.grant(),
        data.created(),
        data.metadata(),
        data.service(),
        client,
        data.impersonator(),
        data.authenticated(),
        data.withheld(),
        data.provenance());
  }
}
