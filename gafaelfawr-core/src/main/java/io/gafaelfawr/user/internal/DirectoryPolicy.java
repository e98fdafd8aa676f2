package io.gafaelfawr.user.internal;

import io.gafaelfawr.user.UsernamePolicy;
import java.time.Duration;

/** How long the directory's answers serve, and which of its usernames are listed. */
public record DirectoryPolicy(Duration cacheLifetime, UsernamePolicy usernames) {
  public static final DirectoryPolicy DEFAULT =
      new DirectoryPolicy(Duration.ofMinutes(5), UsernamePolicy.STRICT);
}
