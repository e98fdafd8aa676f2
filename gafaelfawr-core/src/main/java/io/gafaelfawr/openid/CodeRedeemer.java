package io.gafaelfawr.openid;

import io.gafaelfawr.access.AccessService;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.ClientGrant;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.Grants;
import io.gafaelfawr.token.internal.SessionTokens;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.internal.Stamps;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The token endpoint's rules. */
record CodeRedeemer(
    Ambient ambient,
    OpenIdSettings settings,
    ClientService clients,
    CodeStore codes,
    AccessService access,
    SessionTokens sessions,
    Stamps stamps,
    Claims claims) {
  private static final Logger log = LoggerFactory.getLogger(CodeRedeemer.class);

  OpenIdService.Tokens redeem(
      ClientCredentials presented, Map<String, String> form, Optional<InetAddress> address) {
    String grantType = required(form, "grant_type");
    if (!grantType.equals("authorization_code")) {
      throw new OAuthException(
          "unsupported_grant_type", "The only grant_type is authorization_code");
    }
    String codeText = required(form, "code");
    String redirectUri = required(form, "redirect_uri");
    if (presented.id().isEmpty()) {
      throw new OAuthException("invalid_request", "client_id is required");
    }
    OpenIdClient client = clients.authenticate(presented);
    AuthorizationCode code =
        AuthorizationCode.tryParse(codeText).orElseThrow(() -> invalid("The code is malformed"));
    CodeStore.Issued issued = codes.find(code.key()).orElseThrow(() -> replayed(code, address));
    check(issued, code, client, redirectUri, Optional.ofNullable(form.get("code_verifier")));
    TokenData session = grounds(issued, client, address);
    // Whatever can fail for a passing reason comes before the code is used up.
    Instant expires = session.expires().orElse(ambient.now().plus(AuthorizationCode.LIFETIME));
    String idToken = idToken(issued, session, expires);
    Token token = Token.random(ambient.random());
    if (!codes.redeem(issued, token.key())) {
      throw replayed(code, address);
    }
    var data =
        new TokenData(
            token,
            session.username(),
            TokenType.OIDC,
            new Grant(Scopes.of(), Optional.of(expires)),
            ambient.now(),
            session.metadata(),
            Optional.empty(),
            Optional.of(new ClientGrant(client.id(), issued.scopes())),
            session.impersonator());
    // If a replay or a revocation overtakes this, the client holds a dead token, as it would a
    // moment later.
    sessions.addChild(session, Grants.madeFrom(session, data), address);
    if (!stamps.hold(issued.stamps())) {
      // The client's deletion may have looked for its tokens before this one was listed.
      sessions.revoke(token.key(), Actor.INTERNAL);
    }
    return new OpenIdService.Tokens(
        token, Secret.of(idToken), Duration.between(ambient.now(), expires), scope(issued));
  }

  /** Returns the code's session, if its client and its user would still be given the code. */
  private TokenData grounds(
      CodeStore.Issued issued, OpenIdClient client, Optional<InetAddress> address) {
    if (!stamps.hold(issued.stamps()) || client.admit(issued.redirectUri()).isEmpty()) {
      throw invalid("The client has changed since the code was issued");
    }
    Decision login = access.authenticate(Credentials.of(issued.session()), address);
    TokenData session =
        login
            .token()
            .filter(unused -> login instanceof Decision.Allowed)
            .orElseThrow(() -> invalid("The user's session has ended"));
    if (!session.scopes().containsAll(client.requiredScopes())) {
      throw invalid("The user lacks a scope that this client requires");
    }
    return session;
  }

  private void check(
      CodeStore.Issued issued,
      AuthorizationCode code,
      OpenIdClient client,
      String redirectUri,
      Optional<String> verifier) {
    if (!issued.code().equals(code)
        || !issued.clientId().equals(client.id())
        || !issued.created().plus(AuthorizationCode.LIFETIME).isAfter(ambient.now())) {
      throw unknownCode();
    }
    if (!issued.redirectUri().equals(redirectUri)) {
      throw invalid("redirect_uri is not the one that the code was sent to");
    }
    // A verifier with no challenge is refused too, since someone may have stripped the challenge.
    if (!issued
        .challenge()
        .map(Secret::of)
        .equals(verifier.map(text -> Secret.of(Secret.of(text).digest())))) {
      throw invalid("code_verifier does not match code_challenge");
    }
  }

  private String idToken(CodeStore.Issued issued, TokenData session, Instant expires) {
    var all = new TreeMap<>(claims.of(session, issued.scopes()));
    all.putAll(
        Map.of(
            "iss",
            settings.issuer.toString(),
            "aud",
            issued.clientId(),
            "jti",
            issued.code().key().value(),
            "scope",
            scope(issued),
            "iat",
            ambient.now().getEpochSecond(),
            "exp",
            expires.getEpochSecond()));
    session.authTime().ifPresent(time -> all.put("auth_time", time.getEpochSecond()));
    issued.nonce().ifPresent(nonce -> all.put("nonce", nonce));
    return settings.signer.sign(all);
  }

  /** A code that is used twice has leaked, so the token that it gave is revoked. */
  private OAuthException replayed(AuthorizationCode code, Optional<InetAddress> address) {
    codes
        .redeemedFor(code)
        .ifPresent(
            token -> {
              log.atWarn()
                  .addKeyValue("token_key", token)
                  .log("An authorization code was replayed");
              sessions.revoke(token, new Actor(Actor.INTERNAL.name(), Optional.empty(), address));
            });
    return unknownCode();
  }

  private static String scope(CodeStore.Issued issued) {
    return String.join(" ", new TreeSet<>(issued.scopes()));
  }

  static String required(Map<String, String> form, String name) {
    return Optional.ofNullable(form.get(name))
        .orElseThrow(() -> new OAuthException("invalid_request", name + " is required"));
  }

  private static OAuthException unknownCode() {
    return invalid("The code is unknown, used or expired");
  }

  private static OAuthException invalid(String description) {
    return new OAuthException("invalid_grant", description);
  }
}
