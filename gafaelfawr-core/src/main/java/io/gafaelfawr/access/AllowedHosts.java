package io.gafaelfawr.access;

import com.google.common.collect.ImmutableSet;
import java.util.Optional;

/** The hosts that belong to a site: that of its base URL, and perhaps those under it. */
public record AllowedHosts(String base, boolean subdomains) {
  private static final ImmutableSet<String> LOOPBACK =
      ImmutableSet.of("localhost", "127.0.0.1", "[::1]");

  /** Returns whether a host in lower case is the site's. All names of loopback count as one. */
  public boolean allows(String host) {
    return host.equals(base)
        || (subdomains && host.endsWith("." + base))
        || (isLoopback() && LOOPBACK.contains(host));
  }

  public boolean isLoopback() {
    return LOOPBACK.contains(base);
  }

  /** Returns the URL, if the text is one at an allowed host. */
  public Optional<WebUrl> admit(String url) {
    return WebUrl.tryParse(url).filter(parsed -> allows(parsed.host()));
  }
}
