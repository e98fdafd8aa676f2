package io.gafaelfawr.openid;

import com.google.common.collect.Sets;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.openid.internal.OpenIdParts;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.ClientGrant;
import io.gafaelfawr.token.GrantTerms;
import io.gafaelfawr.token.Renewal;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.internal.Grants;
import java.net.InetAddress;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Exchanges a refresh token for new tokens. */
record RefreshGrant(OpenIdParts parts, GrantIssuer issuer) {
  /** Enough that a client which refreshes every minute has each for its whole hour. */
  private static final int MAX_ACCESSES = 64;

  private static final Logger log = LoggerFactory.getLogger(RefreshGrant.class);

  OpenIdService.Tokens redeem(
      OpenIdClient client, Map<String, String> form, Optional<InetAddress> address) {
    RefreshToken presented =
        RefreshToken.tryParse(OAuthException.required(form, "refresh_token"))
            .orElseThrow(RefreshGrant::unknown);
    TokenData grant =
        find(presented)
            .filter(found -> found.client().orElseThrow().id().equals(client.id()))
            .orElseThrow(RefreshGrant::unknown);
    ClientGrant given = grant.client().orElseThrow();
    GrantTerms terms = given.terms().orElseThrow();
    var basis =
        new GrantIssuer.Basis(
            grant.token(),
            terms.renewal().orElseThrow().stamps(),
            scopes(form, client, grant),
            terms.session(),
            Optional.empty(),
            parts.ambient().newSecret().reveal());
    RefreshToken next = client.options().isPublic() ? presented.next(parts.ambient()) : presented;
    // Before the grounds, so that a replay ends the grant even while they are lacking.
    if (!isCurrent(grant, presented)) {
      change(presented, address, renewal -> renewal);
    }
    return issuer.issue(
        client,
        basis,
        draft -> {
          change(presented, address, old -> renewed(old, next, draft));
          return Optional.of(next.whole());
        });
  }

  /** Returns the grant that a refresh token is or was for. */
  Optional<TokenData> find(RefreshToken token) {
    return Futures.await(parts.tokens().store().find(token.key()))
        .filter(
            grant ->
                Grants.renewalOf(grant)
                    .filter(renewal -> renewal.family().equals(token.familyDigest()))
                    .isPresent());
  }

  /** A refresh may ask for less than was granted, but not for more. */
  private static Set<String> scopes(
      Map<String, String> form, OpenIdClient client, TokenData grant) {
    Set<String> granted =
        Sets.union(grant.client().orElseThrow().scopes(), Set.copyOf(grant.scopes().names()));
    if (!form.containsKey("scope")) {
      return granted;
    }
    Set<String> asked = AuthorizationRequest.scopes(form, client);
    if (!granted.containsAll(Sets.difference(asked, Set.of(Claims.OFFLINE)))) {
      throw new OAuthException(
          "invalid_scope",
          "These scopes were not granted: " + String.join(" ", Sets.difference(asked, granted)));
    }
    return Sets.intersection(asked, granted);
  }

  private Renewal renewed(Renewal old, RefreshToken next, GrantIssuer.Draft draft) {
    Instant now = parts.ambient().now();
    return new Renewal(
        old.family(),
        next.digest(),
        old.stamps(),
        old.held(),
        old.owed(),
        Stream.concat(
                Stream.of(draft.access()),
                old.accesses().stream().filter(access -> access.grant().lastsBeyond(now)))
            .limit(MAX_ACCESSES)
            .toList());
  }

  /** Changes a grant if this is its present refresh token, as the store itself has it. */
  private void change(
      RefreshToken presented, Optional<InetAddress> address, UnaryOperator<Renewal> change) {
    var current = new AtomicBoolean();
    if (!parts
        .tokens()
        .store()
        .update(
            presented.key(),
            grant -> {
              current.set(isCurrent(grant, presented));
              return current.get()
                  ? Grants.withRenewal(grant, change.apply(Grants.renewalOf(grant).orElseThrow()))
                  : grant;
            })) {
      throw unknown();
    }
    if (!current.get()) {
      // Either this caller or the last one has a stolen copy, and we cannot tell which.
      log.atWarn().addKeyValue("token_key", presented.key()).log("A refresh token was replayed");
      parts
          .tokens()
          .sessions()
          .revoke(presented.key(), new Actor(Actor.INTERNAL.name(), Optional.empty(), address));
      throw unknown();
    }
  }

  private static boolean isCurrent(TokenData grant, RefreshToken token) {
    return Grants.renewalOf(grant).orElseThrow().current().equals(token.digest());
  }

  private static OAuthException unknown() {
    return OAuthException.invalidGrant("The refresh token is unknown, used or revoked");
  }
}
