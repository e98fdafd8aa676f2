package io.gafaelfawr.site.internal.config;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.github.GitHubLogin;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.oidc.OidcLogin;
import io.gafaelfawr.adapters.oidc.OidcLoginBuilder;
import io.gafaelfawr.login.LoginProvider;
import io.gafaelfawr.secret.Secret;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * Reads the block of a login provider, into a function of the site's base URL.
 *
 * @param metadataFromClaims whether the site has no directory
 * @param uidFromClaims whether it has no allocator
 */
record ProviderSettings(Environment env, boolean metadataFromClaims, boolean uidFromClaims) {
  /** Stands in for a required value that is missing. That leaves a problem, so it is never used. */
  private static final String MISSING = "https://missing.invalid";

  Function<WebUrl, LoginProvider> github(Input block, String clientId) {
    GitHubLogin.Builder github = GitHubLogin.builder(clientId, clientSecret(block, "GITHUB"));
    env.over(block.at("url"), "GITHUB_URL").as(WebSettings::baseUrl).ifPresent(github::url);
    env.over(block.at("apiUrl"), "GITHUB_API_URL")
        .as(WebSettings::baseUrl)
        .ifPresent(github::apiUrl);
    List<String> organizations = GitHubNames.organizations(block);
    if (organizations.isEmpty()) {
      block
          .findings()
          .advice()
          .add(
              "Set github.organizations. Without it every organization's teams are groups here, and anyone can found one and so choose their own groups' names.");
    } else {
      github.organizations(organizations);
    }
    return baseUrl -> github.build();
  }

  Function<WebUrl, LoginProvider> oidc(Input block, String clientId) {
    WebUrl issuer =
        block.at("issuer").required().as(WebSettings::baseUrl).orElse(WebUrl.parse(MISSING));
    OidcLoginBuilder oidc = OidcLogin.builder(issuer, clientId, clientSecret(block, "OIDC"));
    block.at("audience").as(oidc::audience, clientId);
    block.at("loginUrl").as(WebSettings::url).ifPresent(oidc::loginUrl);
    block.at("tokenUrl").as(WebSettings::url).ifPresent(oidc::tokenUrl);
    oidc.scopes(block.at("scopes").list(String::strip));
    block.at("groupsClaim").as(oidc::groupsClaim, "isMemberOf");
    oidc.pinSubject(block.at("pinSubject").flag(false));
    block.at("usernameDomain").as(oidc::usernameDomain);
    return common(block, oidc, "uid");
  }

  Function<WebUrl, LoginProvider> cilogon(Input block, String clientId) {
    return common(
        block,
        OidcLogin.cilogon(clientId, clientSecret(block, "CILOGON"), block.at("test").flag(false)),
        "username");
  }

  private Function<WebUrl, LoginProvider> common(
      Input block, OidcLoginBuilder oidc, String usernameClaim) {
    Optional<WebUrl> redirectUrl =
        env.over(block.at("redirectUrl"), "REDIRECT_URL").as(WebSettings::url);
    oidc.loginParams(block.at("loginParams").map(name -> name, Input::text));
    block.at("enrollmentUrl").as(WebSettings::url).ifPresent(oidc::enrollmentUrl);
    block.at("usernameClaim").as(oidc::usernameClaim, usernameClaim);
    oidc.uidClaim(
            Optional.of(block.at("uidClaim").as(name -> name, "uidNumber"))
                .filter(unused -> uidFromClaims))
        .readMetadata(metadataFromClaims);
    return baseUrl -> oidc.redirectUrl(redirectUrl.orElse(baseUrl.resolve("/login"))).build();
  }

  private Secret clientSecret(Input block, String provider) {
    Input file = block.at("clientSecretFile");
    Optional<Path> path = file.as(env::path);
    if (path.isPresent() && block.at("clientSecret").isSet()) {
      file.reject("cannot be used together with clientSecret");
    }
    if (path.isPresent()
        && !env.over(block.at("clientSecret"), provider + "_CLIENT_SECRET").isSet()) {
      return file.attempt(() -> secretIn(path.get())).orElse(Secret.of(MISSING));
    }
    return Environment.secret(env.required(block.at("clientSecret"), provider + "_CLIENT_SECRET"))
        .orElse(Secret.of(MISSING));
  }

  private static Secret secretIn(Path file) {
    String secret = Environment.read(file).strip();
    checkArgument(!secret.isEmpty(), "%s is empty; put the client secret in it", file);
    return Secret.of(secret);
  }
}
