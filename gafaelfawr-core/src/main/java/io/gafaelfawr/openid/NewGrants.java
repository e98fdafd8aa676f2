package io.gafaelfawr.openid;

import com.google.common.collect.Sets;
import io.gafaelfawr.notice.internal.Mailroom;
import io.gafaelfawr.openid.internal.OpenIdParts;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.ClientGrant;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.GrantTerms;
import io.gafaelfawr.token.Renewal;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.Grants;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;

/** Lists a new grant as a child of the session that allowed it. */
record NewGrants(
    OpenIdParts parts, ClientService clients, GrantIssuer issuer, BackChannel backChannel) {
  /** Stores the grant of a first access token, and returns its refresh token if it has one. */
  Optional<Secret> open(GrantIssuer.Draft draft, Optional<InetAddress> address) {
    OpenIdClient client = draft.client();
    TokenData session = draft.person();
    TokenKey key = draft.token().key();
    Optional<RefreshToken> refresh =
        Optional.of(key)
            .filter(unused -> client.uses(GrantType.REFRESH_TOKEN))
            .map(unused -> RefreshToken.first(key, parts.ambient()));
    var data =
        new TokenData(
            refresh.isPresent() ? new Token(key, parts.ambient().newSecret()) : draft.token(),
            session.username(),
            TokenType.OIDC,
            new Grant(draft.grant().scopes(), session.expires().or(draft.grant()::expires)),
            parts.ambient().now(),
            session.metadata(),
            Optional.empty(),
            Optional.of(
                new ClientGrant(
                    client.id(),
                    Sets.intersection(draft.basis().scopes(), Claims.SCOPES),
                    terms(draft, refresh))),
            session.impersonator(),
            session.authTime().filter(unused -> refresh.isPresent()));
    draft
        .basis()
        .session()
        .ifPresent(unused -> backChannel.enlist(client, session, draft.subject()));
    // If a replay overtakes this, the client holds a dead token, as it would a moment later.
    parts.tokens().sessions().addChild(session, Grants.madeFrom(session, data), address);
    try {
      // A logout, a freeze or a change of the client may have looked before this was listed.
      OpenIdClient now =
          clients
              .find(client.id())
              .filter(found -> found.options().scopes().containsAll(data.scopes()))
              .orElseThrow(() -> OAuthException.invalidGrant("The client has just changed"));
      issuer.grounds(now, draft.basis());
    } catch (OAuthException e) {
      parts.tokens().sessions().revoke(key, Actor.INTERNAL);
      throw e;
    }
    return refresh.map(RefreshToken::whole);
  }

  /** Mails the person about a new grant, unless it is only a login to a web application. */
  void announce(TokenChange change) {
    Mailroom mail = parts.people().arrivals().mail();
    TokenSummary token = change.token();
    if (mail.outbox().isPresent()
        && change.action() == TokenChange.Action.CREATE
        && token
            .client()
            .flatMap(clients::find)
            .filter(
                client ->
                    !token.grant().scopes().isEmpty()
                        || client.options().isPublic()
                        || client.uses(GrantType.REFRESH_TOKEN)
                        || client.uses(GrantType.DEVICE_CODE))
            .isPresent()) {
      mail.tell(token.username(), mail.letters().grant(change));
    }
  }

  private static Optional<GrantTerms> terms(
      GrantIssuer.Draft draft, Optional<RefreshToken> refresh) {
    OpenIdClient client = draft.client();
    GrantIssuer.Basis basis = draft.basis();
    if (client.isPlain()) {
      return Optional.empty();
    }
    boolean endsAtLogout =
        (refresh.isPresent() || client.options().backChannelUri().isPresent())
            && basis.session().isPresent()
            && !basis.scopes().contains(Claims.OFFLINE);
    return Optional.of(
        new GrantTerms(
            draft.subject(),
            !client.hasReturnUri(),
            basis.session(),
            endsAtLogout,
            refresh.map(
                token ->
                    new Renewal(
                        token.familyDigest(),
                        token.digest(),
                        basis.stamps(),
                        draft.person().scopes(),
                        draft.person().provenance().owed(),
                        List.of(draft.access())))));
  }
}
