package io.gafaelfawr.user.internal;

import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UsernamePolicy;
import java.time.Duration;

/**
 * How long the directory's answers serve, which of its usernames are listed, and which scopes a
 * managed group can grant.
 */
public record DirectoryPolicy(
    Duration cacheLifetime, UsernamePolicy usernames, Scopes knownScopes) {
  public static final DirectoryPolicy DEFAULT =
      new DirectoryPolicy(Duration.ofMinutes(5), UsernamePolicy.STRICT, Scopes.of());
}
