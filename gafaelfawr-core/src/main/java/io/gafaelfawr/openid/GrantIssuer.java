package io.gafaelfawr.openid;

import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.openid.internal.OpenIdParts;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.GrantTerms;
import io.gafaelfawr.token.Renewal;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.Grants;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.StampStore;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** Checks the grounds of a grant of any type, and issues its tokens. */
record GrantIssuer(OpenIdParts parts, Claims claims) {
  /** The longest life of the tokens of a client that can refresh them. */
  private static final Duration SHORT_LIFE = Duration.ofHours(1);

  /**
   * What a client's request for tokens rests on.
   *
   * @param holder the session that allowed it or, for a refresh, the grant's own record
   * @param stamps what the {@link StampStore} must still hold
   * @param scopes those allowed, both OpenID Connect's and the site's
   * @param session the browser's session, unless the client is a device
   * @param id the claim {@code jti}
   */
  record Basis(
      Token holder,
      Map<String, String> stamps,
      Set<String> scopes,
      Optional<TokenKey> session,
      Optional<String> nonce,
      String id) {}

  /**
   * An access token that is about to be given out.
   *
   * @param person the holder, with the scopes that the person has now
   */
  record Draft(
      OpenIdClient client,
      Basis basis,
      TokenData person,
      String subject,
      Token token,
      Grant grant) {
    Renewal.Access access() {
      return new Renewal.Access(
          token.secret(), grant, Sets.intersection(basis.scopes, Claims.SCOPES));
    }
  }

  /** Stores an access token, and returns the refresh token that goes with it. */
  interface Keeper {
    Optional<Secret> keep(Draft draft);
  }

  /** Returns those of the site's scopes that are named, that the client may carry, and are held. */
  static Scopes siteScopes(Set<String> named, OpenIdClient client, TokenData person) {
    return Scopes.parse(named).intersect(client.options().scopes()).intersect(person.scopes());
  }

  /** Returns those and OpenID Connect's own. */
  static Set<String> grantable(Set<String> named, OpenIdClient client, TokenData person) {
    return ImmutableSortedSet.<String>naturalOrder()
        .addAll(Sets.intersection(named, Claims.SCOPES))
        .addAll(siteScopes(named, client, person).names())
        .build();
  }

  /** Whatever can fail for a passing reason comes before the keeper, which uses the grant up. */
  OpenIdService.Tokens issue(OpenIdClient client, Basis basis, Keeper keeper) {
    TokenData person = grounds(client, basis);
    boolean renewing = person.type() == TokenType.OIDC;
    Instant now = parts.ambient().now();
    Instant end = person.expires().orElse(now.plus(SHORT_LIFE));
    Instant expires =
        client.uses(GrantType.REFRESH_TOKEN) && end.isAfter(now.plus(SHORT_LIFE))
            ? now.plus(SHORT_LIFE)
            : end;
    Token fresh = Token.random(parts.ambient().random());
    var draft =
        new Draft(
            client,
            basis,
            person,
            renewing ? Claims.subject(person) : claims.subject(client, person.username()),
            renewing ? new Token(person.key(), fresh.secret()) : fresh,
            new Grant(siteScopes(basis.scopes, client, person), Optional.of(expires)));
    String scope = String.join(" ", grantable(basis.scopes, client, person));
    String idToken = basis.scopes.contains("openid") ? idToken(draft, scope) : "";
    return new OpenIdService.Tokens(
        draft.token, Secret.of(idToken), Duration.between(now, expires), scope, keeper.keep(draft));
  }

  /** Returns the person behind a request, if they and the client would still be given it. */
  TokenData grounds(OpenIdClient client, Basis basis) {
    if (!parts.stamps().hold(basis.stamps)) {
      throw OAuthException.invalidGrant("The client has changed since this was granted");
    }
    Decision login =
        Futures.await(
            parts
                .access()
                .authenticator()
                .unrecorded()
                .authenticate(Credentials.of(basis.holder), Optional.empty()));
    TokenData holder =
        login
            .token()
            .filter(unused -> login instanceof Decision.Allowed)
            .filter(this::hasSession)
            .orElseThrow(() -> OAuthException.invalidGrant("The user's session has ended"));
    TokenData person =
        Grants.renewalOf(holder).map(renewal -> asOfNow(holder, renewal)).orElse(holder);
    if (!person.scopes().containsAll(client.requiredScopes())) {
      throw OAuthException.invalidGrant("The user lacks a scope that this client requires");
    }
    return person;
  }

  /** A logout revokes such a grant, unless the catalog was down. */
  private boolean hasSession(TokenData holder) {
    return Grants.termsOf(holder)
        .filter(GrantTerms::endsAtLogout)
        .flatMap(GrantTerms::session)
        .map(parts.tokens().store()::exists)
        .orElse(true);
  }

  /** Returns a grant with all the scopes that its person had, less those that they have lost. */
  private TokenData asOfNow(TokenData grant, Renewal renewal) {
    parts.users().service().invalidate(grant.username());
    TokenData person =
        Futures.await(
            parts
                .access()
                .strictCheck()
                .adjust(
                    Grants.with(
                        grant,
                        new Grant(renewal.held(), grant.expires()),
                        Scopes.of(),
                        grant.provenance().owing(renewal.owed()))));
    if (person.scopes().contains(Scope.ADMIN_TOKEN) && !isInOffice(person)) {
      person =
          Grants.withGrant(
              person,
              new Grant(
                  person.scopes().minus(Scopes.of(Scope.ADMIN_TOKEN.value())), person.expires()));
    }
    Scopes everyones = Scopes.of(Scope.USER_TOKEN.value());
    if (everyones.containsAll(person.scopes()) && !everyones.containsAll(renewal.held())) {
      throw OAuthException.invalidGrant(
          "The user is no longer in any group that may use this site");
    }
    return person;
  }

  private boolean isInOffice(TokenData person) {
    return parts.accounts().admins().isAdmin(person.username())
        || parts
            .users()
            .service()
            .sessionScopes(person, Set.of())
            .filter(scopes -> scopes.contains(Scope.ADMIN_TOKEN))
            .isPresent();
  }

  private String idToken(Draft draft, String scope) {
    Basis basis = draft.basis;
    var all = new TreeMap<>(claims.of(draft.person, draft.subject, basis.scopes));
    all.putAll(
        Map.of(
            "iss", parts.settings().issuer.toString(),
            "aud", draft.client.id(),
            "jti", basis.id,
            "iat", parts.ambient().now().getEpochSecond(),
            "exp", draft.grant.expires().orElseThrow().getEpochSecond()));
    if (draft.client.hasReturnUri()) {
      all.put("scope", scope);
    }
    all.putAll(Maps.filterKeys(draft.person.provenance().claims(), "acr"::equals));
    draft.person.authTime().ifPresent(time -> all.put("auth_time", time.getEpochSecond()));
    basis.session.ifPresent(key -> all.put("sid", Claims.sessionId(key, draft.client.id())));
    basis.nonce.ifPresent(nonce -> all.put("nonce", nonce));
    return parts.settings().signer.sign(all);
  }
}
