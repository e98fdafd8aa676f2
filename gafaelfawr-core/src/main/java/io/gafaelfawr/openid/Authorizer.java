package io.gafaelfawr.openid;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Maps;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.openid.internal.OpenIdParts;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.internal.Stamps;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** The authorization endpoint's rules. */
record Authorizer(OpenIdParts parts, ClientService clients, Claims claims) {
  /** What the consent page's form carries. Nothing else of the client's choosing gets into it. */
  private static final ImmutableSet<String> CARRIED =
      ImmutableSet.of(
          "client_id",
          "redirect_uri",
          "response_type",
          "response_mode",
          "scope",
          "state",
          "nonce",
          "code_challenge",
          "code_challenge_method",
          Freshness.LOGIN_AFTER,
          Freshness.PROOF_AFTER);

  /**
   * Answers a request.
   *
   * @param answering whether the parameters are the consent page's form
   */
  OpenIdService.Outcome authorize(
      Map<String, String> parameters, Optional<TokenData> session, boolean answering) {
    OpenIdClient client =
        clients
            .find(parameters.getOrDefault("client_id", ""))
            .orElseThrow(
                () ->
                    new RefusedException(
                        RefusedException.Reason.INVALID_CLIENT, "There is no such client"));
    if (!client.admits(parameters.getOrDefault("redirect_uri", ""))) {
      throw new RefusedException(
          RefusedException.Reason.RETURN_URI_MISMATCH,
          "redirect_uri is not the one registered for this client");
    }
    try {
      AuthorizationRequest request = AuthorizationRequest.parse(parameters, client);
      return login(parameters, client, request, session)
          .orElseGet(() -> forUser(parameters, client, request, session.orElseThrow(), answering));
    } catch (OAuthException e) {
      return reply(
          parameters,
          ImmutableMap.of("error", e.error(), "error_description", String.valueOf(e.getMessage())));
    }
  }

  /** Returns the login that must come first, if one must. */
  private Optional<OpenIdService.Outcome> login(
      Map<String, String> parameters,
      OpenIdClient client,
      AuthorizationRequest request,
      Optional<TokenData> session) {
    Instant now = parts.ambient().now();
    Freshness freshness = request.freshness();
    if (session.isPresent()
        && parameters.containsKey("id_token_hint")
        && !freshness.needsLogin(session.get(), now)) {
      Optional<Object> hinted =
          claims.ofHint(parameters.get("id_token_hint")).map(hint -> hint.get("sub"));
      if ((hinted.isPresent() || !client.isPlain())
          && !hinted.equals(Optional.of(claims.subject(client, session.get().username())))) {
        if (freshness.loginAfter().isEmpty()) {
          freshness = freshness.forAnotherAccount();
        } else if (hinted.isPresent()) {
          // A hint that cannot be read may be under a retired key, so it costs only the one login.
          throw new OAuthException("login_required", "Another user than the hint's has logged in");
        }
      }
    }
    if (session.isEmpty() || freshness.needsLogin(session.get(), now)) {
      if (request.silent()) {
        throw new OAuthException("login_required", "The user must log in");
      }
      return Optional.of(freshness.login(parameters, session, now));
    }
    if (freshness.wasIgnored(session.get())) {
      throw new OAuthException(
          "login_required", "The login provider did not ask the user to log in again");
    }
    return Optional.empty();
  }

  private OpenIdService.Outcome forUser(
      Map<String, String> parameters,
      OpenIdClient client,
      AuthorizationRequest request,
      TokenData session,
      boolean answering) {
    Consents.requireAdmitted(client, session);
    var consents = new Consents(parts.stamps());
    String redirectUri = OAuthException.required(parameters, "redirect_uri");
    Map<String, String> stamps = parts.stamps().record(List.of(Stamps.ofClient(client.id())));
    Set<String> scopes = GrantIssuer.grantable(request.scopes(), client, session);
    Scopes site = Consents.weighed(scopes, GrantIssuer.siteScopes(scopes, client, session));
    if (answering
        || request.wantsConsent()
        || consents.areNeeded(client, session.username(), site)) {
      if (request.silent()) {
        throw new OAuthException("consent_required", "The user must be asked");
      }
      String proof = Consents.proof(session, client.id(), stamps, redirectUri, scopes);
      var fields = new LinkedHashMap<>(Maps.filterKeys(parameters, CARRIED::contains));
      fields.put(Consents.PROOF, proof);
      OpenIdService.ToConsent question = Consents.ask(client, session, scopes, redirectUri, fields);
      if (!answering || !Consents.isProved(parameters, proof)) {
        return question;
      }
      if (!Consents.allows(parameters)) {
        throw new OAuthException("access_denied", "The user declined");
      }
      consents.remember(client, session.username(), site);
    }
    AuthorizationCode code = AuthorizationCode.like(Token.random(parts.ambient().random()));
    parts
        .ports()
        .codes()
        .put(
            new CodeStore.Issued(
                code,
                client.id(),
                redirectUri,
                session.token(),
                parts.ambient().now(),
                scopes,
                request.nonce(),
                request.challenge(),
                stamps));
    return reply(parameters, Map.of("code", code.reveal()));
  }

  private OpenIdService.Outcome reply(Map<String, String> parameters, Map<String, String> result) {
    var reply = new LinkedHashMap<>(Maps.filterKeys(parameters, "state"::equals));
    reply.put("iss", parts.settings().issuer.toString());
    reply.putAll(result);
    String uri = OAuthException.required(parameters, "redirect_uri");
    Optional<WebUrl> web = WebUrl.tryParse(uri);
    if (web.isEmpty()) {
      return new OpenIdService.ToApp(RedirectUris.withParameters(uri, reply));
    }
    return "form_post".equals(parameters.get("response_mode"))
        ? new OpenIdService.ToForm(web.get(), reply)
        : new OpenIdService.ToClient(web.get().withParameters(reply));
  }
}
