package io.gafaelfawr.openid;

import static java.util.stream.Collectors.joining;

import com.google.common.collect.ImmutableList;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.openid.internal.OpenIdParts;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.people.internal.Arrivals;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.GrantTerms;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.internal.Grants;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.Username;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;

/** The claims about a user that each scope releases. */
record Claims(OpenIdParts parts) {
  static final String OFFLINE = "offline_access";
  static final ImmutableSet<String> SCOPES =
      ImmutableSet.of("openid", "profile", "email", "groups", "rubin", OFFLINE);
  static final ImmutableList<String> NAMES =
      ImmutableList.of(
          "acr",
          "aud",
          "auth_time",
          "data_rights",
          "email",
          "email_verified",
          "exp",
          "family_name",
          "given_name",
          "groups",
          "iat",
          "impersonator",
          "iss",
          "jti",
          "name",
          "nonce",
          "preferred_username",
          "scope",
          "sid",
          "sub");

  /** Returns what a client calls a user. */
  String subject(OpenIdClient client, Username user) {
    return findSubject(client, user)
        .orElseThrow(() -> new OAuthException("access_denied", "The user has no ID at this site"));
  }

  Optional<String> findSubject(OpenIdClient client, Username user) {
    if (!client.options().subjectIsId()) {
      return Optional.of(user.value());
    }
    Arrivals arrivals = parts.people().arrivals();
    return arrivals
        .persons()
        .flatMap(all -> all.find(user))
        .or(() -> arrivals.fromEarlier(user))
        .map(Person::id);
  }

  /** Returns what a grant's client calls its user. */
  static String subject(TokenData token) {
    return Grants.termsOf(token).map(GrantTerms::subject).orElse(token.username().value());
  }

  /**
   * Returns what a client calls a session, which tells it nothing and matches no other client's.
   */
  static String sessionId(TokenKey session, String client) {
    return Secret.of("sid " + session + " " + client).digest();
  }

  /** Returns the claims of an ID token that we issued, however long ago. */
  Optional<Map<String, Object>> ofHint(String idToken) {
    OpenIdSettings settings = parts.settings();
    return settings
        .signer
        .verify(idToken)
        .filter(
            claims ->
                settings.issuer.toString().equals(claims.get("iss"))
                    && !claims.containsKey("events"));
  }

  Map<String, Object> of(TokenData token, String subject, Set<String> scopes) {
    UserInfoService.Membership user = Futures.await(parts.users().service().membership(token));
    Map<String, String> said = token.provenance().claims();
    var claims = new TreeMap<String, Object>(Map.of("sub", subject));
    token.impersonator().ifPresent(admin -> claims.put("impersonator", admin.value()));
    if (scopes.contains("profile")) {
      claims.put("preferred_username", token.username().value());
      user.name().ifPresent(name -> claims.put("name", name));
      claims.putAll(Maps.filterKeys(said, Set.of("given_name", "family_name")::contains));
    }
    if (scopes.contains("email")) {
      user.email().ifPresent(email -> claims.put("email", email));
      if (user.email().isPresent() && isVerified(token)) {
        claims.put("email_verified", true);
      }
    }
    if (scopes.contains("groups")) {
      claims.put("groups", user.groups().stream().map(GroupName::value).toList());
    }
    String releases =
        user.groups().stream()
            .flatMap(group -> parts.settings().dataRights.get(group).stream())
            .distinct()
            .sorted()
            .collect(joining(" "));
    if (scopes.contains("rubin") && !releases.isEmpty()) {
      claims.put("data_rights", releases);
    }
    return claims;
  }

  /** An address that the token does not state is the directory's or an administrator's. */
  private boolean isVerified(TokenData token) {
    Optional<String> stated = token.metadata().email();
    return stated.isEmpty()
        || parts
            .people()
            .arrivals()
            .persons()
            .flatMap(all -> all.find(token.username()))
            .flatMap(Person::verifiedEmail)
            .equals(stated);
  }
}
