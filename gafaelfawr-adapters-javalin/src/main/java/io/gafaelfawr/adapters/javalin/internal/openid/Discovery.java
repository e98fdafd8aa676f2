package io.gafaelfawr.adapters.javalin.internal.openid;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.ImmutableMap;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.openid.GrantType;
import io.gafaelfawr.openid.OpenIdService;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The provider's public paths, and the document that lists them. */
final class Discovery {
  static final String KEYS = "/.well-known/jwks.json";
  static final String AUTHORIZE = "/auth/openid/login";
  static final String TOKEN = "/auth/openid/token";
  static final String USERINFO = "/auth/openid/userinfo";
  static final String INTROSPECT = "/auth/openid/introspect";
  static final String REVOKE = "/auth/openid/revoke";
  static final String DEVICE = "/auth/openid/device";
  static final String LOGOUT = "/auth/openid/logout";
  static final String DEVICE_PAGE = "/auth/device";

  private Discovery() {}

  static JsonNode document(WebUrl issuer) {
    var document = new LinkedHashMap<String, Object>(Map.of("issuer", issuer.toString()));
    ImmutableMap.of(
            "authorization_endpoint",
            AUTHORIZE,
            "token_endpoint",
            TOKEN,
            "userinfo_endpoint",
            USERINFO,
            "jwks_uri",
            KEYS,
            "introspection_endpoint",
            INTROSPECT,
            "revocation_endpoint",
            REVOKE,
            "device_authorization_endpoint",
            DEVICE,
            "end_session_endpoint",
            LOGOUT)
        .forEach((name, path) -> document.put(name, issuer.resolve(path).toString()));
    List<String> withSecret = List.of("client_secret_basic", "client_secret_post");
    List<String> anyClient = Stream.concat(withSecret.stream(), Stream.of("none")).toList();
    ImmutableMap.<String, Object>builder()
        .put("response_types", List.of("code"))
        .put("response_modes", List.of("query", "form_post"))
        .put("grant_types", Stream.of(GrantType.values()).map(GrantType::toString).toList())
        .put("subject_types", List.of("public"))
        .put("id_token_signing_alg_values", List.of("RS256"))
        .put("code_challenge_methods", List.of("S256"))
        .put("token_endpoint_auth_methods", anyClient)
        .put("introspection_endpoint_auth_methods", withSecret)
        .put("revocation_endpoint_auth_methods", anyClient)
        .put("scopes", OpenIdService.SCOPES)
        .put("claims", OpenIdService.CLAIMS)
        .put("authorization_response_iss_parameter", true)
        .put("backchannel_logout", true)
        .put("backchannel_logout_session", true)
        // Unlike its neighbours, this one is true unless denied.
        .put("request_uri_parameter", false)
        .buildOrThrow()
        .forEach((name, value) -> document.put(name + "_supported", value));
    return Json.tree(document);
  }
}
