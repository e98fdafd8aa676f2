package io.gafaelfawr.openid;

import io.gafaelfawr.openid.internal.OpenIdParts;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Actor;
import java.net.InetAddress;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Exchanges an authorization code for tokens. */
record CodeGrant(OpenIdParts parts, GrantIssuer issuer, NewGrants grants) {
  /** How long a code lasts, unless its client has a return URI. */
  private static final Duration SHORT_LIFE = Duration.ofMinutes(10);

  private static final Logger log = LoggerFactory.getLogger(CodeGrant.class);

  OpenIdService.Tokens redeem(
      OpenIdClient client, Map<String, String> form, Optional<InetAddress> address) {
    CodeStore codes = parts.ports().codes();
    AuthorizationCode code =
        AuthorizationCode.tryParse(OAuthException.required(form, "code"))
            .orElseThrow(() -> OAuthException.invalidGrant("The code is malformed"));
    CodeStore.Issued issued = codes.find(code.key()).orElseThrow(() -> replayed(code, address));
    check(issued, code, client, form);
    var basis =
        new GrantIssuer.Basis(
            issued.session(),
            issued.stamps(),
            issued.scopes(),
            Optional.of(issued.session().key()),
            issued.nonce(),
            code.key().value());
    return issuer.issue(
        client,
        basis,
        draft -> {
          if (!codes.redeem(issued, draft.token().key())) {
            throw replayed(code, address);
          }
          return grants.open(draft, address);
        });
  }

  private void check(
      CodeStore.Issued issued,
      AuthorizationCode code,
      OpenIdClient client,
      Map<String, String> form) {
    Duration life = client.hasReturnUri() ? AuthorizationCode.LIFETIME : SHORT_LIFE;
    if (!issued.code().equals(code)
        || !issued.clientId().equals(client.id())
        || !issued.created().plus(life).isAfter(parts.ambient().now())) {
      throw unknownCode();
    }
    if (!issued.redirectUri().equals(form.get("redirect_uri"))) {
      throw OAuthException.invalidGrant("redirect_uri is not the one that the code was sent to");
    }
    // A verifier with no challenge is refused too, since someone may have stripped the challenge.
    if (!issued
        .challenge()
        .map(Secret::of)
        .equals(
            Optional.ofNullable(form.get("code_verifier"))
                .map(text -> Secret.of(Secret.of(text).digest())))) {
      throw OAuthException.invalidGrant("code_verifier does not match code_challenge");
    }
    if (!client.admits(issued.redirectUri())
        || (client.options().isPublic() && issued.challenge().isEmpty())) {
      throw OAuthException.invalidGrant("The client has changed since the code was issued");
    }
  }

  /** A code that is used twice has leaked, so the token that it gave is revoked. */
  private OAuthException replayed(AuthorizationCode code, Optional<InetAddress> address) {
    parts
        .ports()
        .codes()
        .redeemedFor(code)
        .ifPresent(
            token -> {
              log.atWarn()
                  .addKeyValue("token_key", token)
                  .log("An authorization code was replayed");
              parts
                  .tokens()
                  .sessions()
                  .revoke(token, new Actor(Actor.INTERNAL.name(), Optional.empty(), address));
            });
    return unknownCode();
  }

  private static OAuthException unknownCode() {
    return OAuthException.invalidGrant("The code is unknown, used or expired");
  }
}
