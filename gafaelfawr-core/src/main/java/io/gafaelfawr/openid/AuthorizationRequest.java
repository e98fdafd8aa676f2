package io.gafaelfawr.openid;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.ImmutableSortedSet;
import com.google.common.collect.Sets;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The checked parameters of an authorization request. */
record AuthorizationRequest(
    Set<String> scopes,
    Optional<String> nonce,
    Optional<String> challenge,
    boolean silent,
    boolean wantsConsent,
    Freshness freshness) {

  /** Returns the request, or throws the {@link OAuthException} to send the client. */
  static AuthorizationRequest parse(Map<String, String> parameters, OpenIdClient client) {
    for (String unsupported : List.of("request", "request_uri", "registration")) {
      if (parameters.containsKey(unsupported)) {
        throw new OAuthException(
            unsupported + "_not_supported", "The parameter " + unsupported + " is not supported");
      }
    }
    require(parameters.containsKey("response_type"), "response_type is required");
    if (!"code".equals(parameters.get("response_type"))) {
      throw new OAuthException("unsupported_response_type", "The only response_type is code");
    }
    if (!client.uses(GrantType.AUTHORIZATION_CODE)) {
      throw new OAuthException("unauthorized_client", "This client may not ask for a code");
    }
    require(
        parameters.getOrDefault("response_mode", "query").matches("query|form_post"),
        "response_mode is query or form_post");
    Set<String> scopes = scopes(parameters, client);
    require(scopes.contains("openid") || !client.hasReturnUri(), "scope must include openid");
    Optional<String> challenge = Optional.ofNullable(parameters.get("code_challenge"));
    require(
        challenge.isPresent() || !client.options().isPublic(),
        "A public client must send code_challenge");
    if (challenge.isPresent() || parameters.containsKey("code_challenge_method")) {
      require(
          "S256".equals(parameters.get("code_challenge_method")),
          "The only code_challenge_method is S256");
      require(
          challenge.orElse("").matches("[A-Za-z0-9_-]{43}"),
          "code_challenge must be a SHA-256 hash in unpadded base64url");
    }
    Set<String> prompt = words(parameters, "prompt");
    require(!prompt.contains("none") || prompt.size() == 1, "prompt=none excludes other prompts");
    Optional<String> nonce = Optional.ofNullable(parameters.get("nonce"));
    require(nonce.orElse("").length() <= 1024, "nonce has at most 1024 characters");
    Optional<Long> maxAge = seconds(parameters, "max_age");
    return new AuthorizationRequest(
        scopes,
        nonce,
        challenge,
        prompt.contains("none"),
        prompt.contains("consent") && !client.isPlain(),
        new Freshness(
            prompt.contains("select_account"),
            prompt.contains("login") ? Optional.of(0L) : maxAge,
            seconds(parameters, Freshness.LOGIN_AFTER),
            seconds(parameters, Freshness.PROOF_AFTER)));
  }

  /** Returns the scopes asked for that this client can have: OpenID Connect's and the site's. */
  static Set<String> scopes(Map<String, String> parameters, OpenIdClient client) {
    return ImmutableSortedSet.copyOf(
        Sets.filter(
            words(parameters, "scope"),
            name ->
                name.equals(Claims.OFFLINE)
                    ? client.uses(GrantType.REFRESH_TOKEN)
                    : Claims.SCOPES.contains(name)
                        || client.options().scopes().names().contains(name)));
  }

  static Set<String> words(Map<String, String> parameters, String name) {
    return ImmutableSet.copyOf(
        Splitter.on(' ').omitEmptyStrings().split(parameters.getOrDefault(name, "")));
  }

  private static Optional<Long> seconds(Map<String, String> parameters, String name) {
    require(
        parameters.getOrDefault(name, "0").matches("[0-9]{1,18}"),
        name + " must be a number of seconds");
    return Optional.ofNullable(parameters.get(name)).map(Long::parseLong);
  }

  private static void require(boolean condition, String description) {
    if (!condition) {
      throw new OAuthException("invalid_request", description);
    }
  }
}
