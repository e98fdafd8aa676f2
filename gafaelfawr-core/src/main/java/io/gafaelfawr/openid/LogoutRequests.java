package io.gafaelfawr.openid;

import com.google.common.collect.Maps;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.token.TokenData;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The rules for a logout that a client asks for (OpenID Connect's RP-Initiated Logout). */
record LogoutRequests(ClientService clients, Claims claims) {
  OpenIdService.Logout review(Map<String, String> parameters, Optional<TokenData> session) {
    Optional<Map<String, Object>> hint =
        Optional.ofNullable(parameters.get("id_token_hint")).flatMap(claims::ofHint);
    Optional<String> audience = hint.map(found -> String.valueOf(found.get("aud")));
    Optional<String> named = Optional.ofNullable(parameters.get("client_id"));
    if (audience.isPresent() && named.isPresent() && !audience.equals(named)) {
      throw new RefusedException(
          RefusedException.Reason.INVALID_CLIENT,
          "client_id is not the client that id_token_hint was issued to");
    }
    Optional<OpenIdClient> client = audience.or(() -> named).flatMap(clients::find);
    var fields =
        new LinkedHashMap<>(
            Maps.filterKeys(parameters, Set.of("post_logout_redirect_uri", "state")::contains));
    client.ifPresent(found -> fields.put("client_id", found.id()));
    Optional<String> destination = client.flatMap(found -> destination(found, parameters));
    if (session.isEmpty()
        || (client.isPresent()
            && hint.isPresent()
            && claims
                .findSubject(client.get(), session.get().username())
                .filter(subject -> subject.equals(hint.get().get("sub")))
                .isPresent())) {
      return new OpenIdService.Logout(Optional.empty(), destination);
    }
    String proof = Consents.proof(session.get(), "logout");
    fields.put(Consents.PROOF, proof);
    return new OpenIdService.Logout(
        Consents.isProved(parameters, proof) ? Optional.empty() : Optional.of(fields), destination);
  }

  /** An address that is not registered is passed over, so that the person can still log out. */
  private static Optional<String> destination(OpenIdClient client, Map<String, String> parameters) {
    return Optional.ofNullable(parameters.get("post_logout_redirect_uri"))
        .filter(uri -> RedirectUris.admit(client.options().postLogoutUris(), uri))
        .map(uri -> RedirectUris.withParameters(uri, Maps.filterKeys(parameters, "state"::equals)));
  }
}
