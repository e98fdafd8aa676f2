package io.gafaelfawr.server.internal.config;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.github.GitHubLogin;
import io.gafaelfawr.login.LoginProvider;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.server.internal.input.Input;
import java.util.function.Function;

/** Reads the block of a login provider. */
final class ProviderSettings {
  private ProviderSettings() {}

  static Function<WebUrl, LoginProvider> github(Input block, String clientId, Environment env) {
    GitHubLogin.Builder github = GitHubLogin.builder(clientId, clientSecret(block, env, "GITHUB"));
    env.over(block.at("url"), "GITHUB_URL").as(WebSettings::baseUrl).ifPresent(github::url);
    env.over(block.at("apiUrl"), "GITHUB_API_URL")
        .as(WebSettings::baseUrl)
        .ifPresent(github::apiUrl);
    return baseUrl -> github.build();
  }

  /** A missing secret leaves a problem, so the stand-in for it is never used. */
  private static Secret clientSecret(Input block, Environment env, String provider) {
    return Environment.secret(env.required(block.at("clientSecret"), provider + "_CLIENT_SECRET"))
        .orElse(Secret.of(""));
  }
}
