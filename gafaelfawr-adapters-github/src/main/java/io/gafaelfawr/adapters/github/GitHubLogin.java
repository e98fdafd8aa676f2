package io.gafaelfawr.adapters.github;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.toSet;

import com.google.common.base.Ascii;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.Probe;
import io.gafaelfawr.login.Identity;
import io.gafaelfawr.login.LoginAttempt;
import io.gafaelfawr.login.LoginProvider;
import io.gafaelfawr.secret.Secret;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Logs people in with a GitHub OAuth app. Their teams become their groups. */
public final class GitHubLogin implements LoginProvider {
  private final String clientId;
  private final WebUrl url;
  private final OAuthApp app;
  private final AccountReader accounts;

  private GitHubLogin(Builder builder) {
    clientId = builder.clientId;
    url = builder.url.orElse(WebUrl.parse("https://github.com"));
    WebUrl apiUrl =
        builder.apiUrl.orElse(
            url.host().equals("github.com")
                ? WebUrl.parse("https://api.github.com")
                : url.resolve("/api/v3"));
    var http = new Transport();
    app = new OAuthApp(http, url, apiUrl, clientId, builder.clientSecret);
    Set<String> only = builder.organizations;
    accounts =
        new AccountReader(
            http,
            apiUrl,
            organization -> only.isEmpty() || only.contains(Ascii.toLowerCase(organization)));
  }

  public static Builder builder(String clientId, Secret clientSecret) {
    return new Builder(clientId, clientSecret);
  }

  @Override
  public WebUrl authorizationUrl(LoginAttempt attempt) {
    var query = new LinkedHashMap<String, String>();
    query.put("client_id", clientId);
    query.put("scope", "read:org read:user user:email");
    query.put("state", attempt.state().reveal());
    attempt
        .verifier()
        .ifPresent(
            verifier -> {
              query.put("code_challenge", verifier.digest());
              query.put("code_challenge_method", "S256");
            });
    return url.resolve("/login/oauth/authorize").withParameters(query);
  }

  @Override
  public Identity identify(Secret code, LoginAttempt attempt) {
    // A proof for which no challenge was sent must be refused (RFC 9700, section 2.1.1).
    return accounts.read(
        app.redeem(code, attempt.verifier().filter(unused -> !attempt.notes().inherited())));
  }

  @Override
  public List<Probe> probe() {
    return List.of(app.probe(), accounts.probe());
  }

  @Override
  public void revoke(Secret grant) {
    app.revoke(grant);
  }

  @Override
  public boolean isGitHub() {
    return true;
  }

  /** Builds a login with github.com, unless {@link #url} says otherwise. */
  public static final class Builder {
    private final String clientId;
    private final Secret clientSecret;
    private Optional<WebUrl> url = Optional.empty();
    private Optional<WebUrl> apiUrl = Optional.empty();

    private Set<String> organizations = Set.of();

    private Builder(String clientId, Secret clientSecret) {
      this.clientId = clientId;
      this.clientSecret = clientSecret;
    }

    /** Sets the address of an Enterprise Server. */
    public Builder url(WebUrl url) {
      this.url = Optional.of(url);
      return this;
    }

    /** Sets the address of the REST API: by default {@code /api/v3} on an Enterprise Server. */
    public Builder apiUrl(WebUrl apiUrl) {
      this.apiUrl = Optional.of(apiUrl);
      return this;
    }

    /**
     * Counts only the teams of these organizations, whose names may be in any case. By default
     * every team is a group, and anyone can found an organization.
     *
     * @throws IllegalArgumentException if there is none
     */
    public Builder organizations(Collection<String> logins) {
      checkArgument(!logins.isEmpty(), "needs at least one organization");
      organizations = logins.stream().map(Ascii::toLowerCase).collect(toSet());
      return this;
    }

    public GitHubLogin build() {
      return new GitHubLogin(this);
    }
  }
}
