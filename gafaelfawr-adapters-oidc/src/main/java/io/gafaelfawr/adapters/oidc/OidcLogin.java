package io.gafaelfawr.adapters.oidc;

import static java.util.stream.Collectors.joining;

import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.error.Probe;
import io.gafaelfawr.login.Identity;
import io.gafaelfawr.login.LoginAttempt;
import io.gafaelfawr.login.LoginProvider;
import io.gafaelfawr.secret.Secret;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** Logs people in at an OpenID Connect provider, by the code flow with PKCE and a nonce. */
public final class OidcLogin implements LoginProvider {
  private final OidcLoginBuilder settings;
  private final Issuer issuer;
  private final IdTokenVerifier verifier;
  private final TokenEndpoint tokenEndpoint;

  OidcLogin(OidcLoginBuilder settings) {
    this.settings = settings;
    this.issuer = new Issuer(settings.issuer, settings.clock);
    this.verifier =
        new IdTokenVerifier(issuer, settings.audience, settings.clientId, settings.clock);
    this.tokenEndpoint = new TokenEndpoint(settings, issuer);
  }

  /** Returns a builder for the provider whose ID tokens have exactly this issuer. */
  public static OidcLoginBuilder builder(WebUrl issuer, String clientId, Secret clientSecret) {
    return new OidcLoginBuilder(issuer, clientId, clientSecret);
  }

  /** Returns a builder for CILogon, or for its test service. */
  public static OidcLoginBuilder cilogon(String clientId, Secret clientSecret, boolean test) {
    WebUrl base = WebUrl.parse(test ? "https://test.cilogon.org" : "https://cilogon.org");
    return builder(base, clientId, clientSecret)
        .loginUrl(base.resolve("/authorize"))
        .tokenUrl(base.resolve("/oauth2/token"))
        .scopes(List.of("email", "org.cilogon.userinfo"))
        .usernameClaim("username");
  }

  @Override
  public WebUrl authorizationUrl(LoginAttempt attempt) {
    return url(attempt, Map.of());
  }

  @Override
  public WebUrl reauthenticationUrl(LoginAttempt attempt) {
    return reauthenticationUrl(attempt, Duration.ZERO);
  }

  /** Only {@code max_age} obliges a provider to say when it last asked, but CILogon refuses it. */
  @Override
  public WebUrl reauthenticationUrl(LoginAttempt attempt, Duration maxAge) {
    boolean cilogon = ("." + settings.issuer.host()).endsWith(".cilogon.org");
    return url(
        attempt,
        cilogon
            ? Map.of("prompt", "login")
            : Map.of("prompt", "login", "max_age", Long.toString(maxAge.toSeconds())));
  }

  private WebUrl url(LoginAttempt attempt, Map<String, String> more) {
    // The site's own parameters go first, so that they cannot replace those of the protocol.
    var query = new LinkedHashMap<>(settings.loginParams);
    query.putAll(more);
    query.put("response_type", "code");
    query.put("client_id", settings.clientId);
    query.put("redirect_uri", settings.redirectUrl.orElseThrow().toString());
    query.put(
        "scope",
        Stream.concat(Stream.of("openid"), settings.scopes.stream())
            .distinct()
            .collect(joining(" ")));
    query.put("state", attempt.state().reveal());
    attempt.nonce().ifPresent(nonce -> query.put("nonce", nonce.reveal()));
    proof(attempt)
        .ifPresent(
            proof -> {
              query.put(
                  "code_challenge",
                  CodeChallenge.compute(CodeChallengeMethod.S256, proof).getValue());
              query.put("code_challenge_method", "S256");
            });
    return settings
        .loginUrl
        .orElseGet(() -> issuer.endpoint("authorization_endpoint"))
        .withParameters(query);
  }

  @Override
  public Identity identify(Secret code, LoginAttempt attempt) {
    TokenEndpoint.Tokens tokens = tokenEndpoint.redeem(code, proof(attempt));
    Map<String, Object> verified = verifier.verify(tokens.idToken().reveal(), attempt.nonce());
    return new ClaimReader(settings)
        .read(
            new LoginClaims(new Claims(verified), () -> issuer.userinfo(tokens.accessToken())),
            verifier.authTime(verified),
            Optional.of(
                new Binding(settings.issuer.toString(), IdTokenVerifier.subject(verified))));
  }

  @Override
  public Optional<WebUrl> enrollmentUrl() {
    return settings.enrollmentUrl;
  }

  @Override
  public boolean isIssuer(String named) {
    return settings.issuer.toString().equals(named);
  }

  @Override
  public List<Probe> probe() {
    return new IssuerProbe(settings, new Issuer(settings.issuer, settings.clock)).run();
  }

  private static Optional<CodeVerifier> proof(LoginAttempt attempt) {
    return attempt.verifier().map(secret -> new CodeVerifier(secret.reveal()));
  }
}
