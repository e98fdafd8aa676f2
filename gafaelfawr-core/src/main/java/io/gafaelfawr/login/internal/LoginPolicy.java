package io.gafaelfawr.login.internal;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.login.LoginProvider;
import io.gafaelfawr.login.StrongLogin;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UsernamePolicy;
import java.util.Optional;

/** How people log in at a site, and where they go. */
public record LoginPolicy(
    Optional<LoginProvider> provider,
    Optional<StrongLogin> strongLogin,
    UsernamePolicy usernames,
    Scopes knownScopes,
    WebUrl baseUrl,
    WebUrl afterLogoutUrl) {}
