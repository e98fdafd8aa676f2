package io.gafaelfawr.openid;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.openid.internal.OpenIdParts;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.ClientGrant;
import io.gafaelfawr.token.GrantTerms;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.token.internal.Grants;
import java.net.InetAddress;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** What clients may learn of tokens, and how they give their own up. */
record Introspection(OpenIdParts parts, Claims claims, RefreshGrant refreshes) {
  /** As in the reference, these do not depend on what a client with a return URI asked for. */
  private static final ImmutableSet<String> ALWAYS = ImmutableSet.of("profile", "email", "rubin");

  Optional<Map<String, Object>> userInfo(TokenData token) {
    if (token.type() != TokenType.OIDC && token.type() != TokenType.INTERNAL) {
      return Optional.empty();
    }
    boolean exact = Grants.termsOf(token).filter(GrantTerms::exactClaims).isPresent();
    return Optional.of(
        claims.of(
            token, Claims.subject(token), exact ? asked(token) : Sets.union(ALWAYS, asked(token))));
  }

  Map<String, Object> introspect(OpenIdClient client, String text, Optional<InetAddress> address) {
    if (client.options().isPublic()) {
      throw OAuthException.wrongClient(true);
    }
    if (!(lookUp(text, address).orElse(null) instanceof Decision.Allowed allowed)) {
      return ImmutableMap.of("active", false);
    }
    TokenData token = allowed.token().orElseThrow();
    var answer =
        ImmutableMap.<String, Object>builder()
            .put("active", true)
            .put("token_type", "Bearer")
            .put("iss", parts.settings().issuer.toString())
            .put("jti", token.key().value())
            .put("sub", Claims.subject(token))
            .put("username", token.username().value())
            .put("iat", token.created().getEpochSecond())
            .put("scope", String.join(" ", Iterables.concat(asked(token), token.scopes().names())));
    token.expires().ifPresent(time -> answer.put("exp", time.getEpochSecond()));
    token.client().ifPresent(grant -> answer.put("client_id", grant.id()));
    token.impersonator().ifPresent(admin -> answer.put("impersonator", admin.value()));
    return answer.buildOrThrow();
  }

  void revoke(OpenIdClient client, String text, Optional<InetAddress> address) {
    RefreshToken.tryParse(text)
        .flatMap(refreshes::find)
        .or(() -> lookUp(text, address).flatMap(Decision::token))
        .ifPresent(
            token -> {
              if (token.client().filter(grant -> grant.id().equals(client.id())).isEmpty()) {
                throw new OAuthException(
                    "unauthorized_client", "The token was not issued to this client");
              }
              parts.tokens().sessions().revoke(token.key(), Actor.of(token, address));
            });
  }

  private static Set<String> asked(TokenData token) {
    return token.client().map(ClientGrant::scopes).orElse(Set.of());
  }

  private Optional<Decision> lookUp(String text, Optional<InetAddress> address) {
    return Token.tryParse(text)
        .map(token -> parts.access().service().authenticate(Credentials.of(token), address));
  }
}
