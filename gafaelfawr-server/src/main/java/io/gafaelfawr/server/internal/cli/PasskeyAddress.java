package io.gafaelfawr.server.internal.cli;

import com.google.common.net.InetAddresses;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.site.internal.WiredSite;
import java.util.Optional;

/** Where to open a link so that a passkey can be added, which browsers refuse at an IP address. */
final class PasskeyAddress {
  private PasskeyAddress() {}

  /** Returns one of the site's URLs at the host where passkeys work. */
  static WebUrl of(WiredSite site, WebUrl url) {
    return site.gate().passkeys().map(passkeys -> passkeys.named(url)).orElse(url);
  }

  /** Returns what to tell someone whose link is at an IP address. */
  static Optional<String> advice(WiredSite site, WebUrl link) {
    if (!InetAddresses.isUriInetAddress(link.host())) {
      return Optional.empty();
    }
    String name = of(site, link).host();
    return Optional.of(
        "Browsers refuse passkeys at an IP address. "
            + (name.equals(link.host())
                ? "To have them, put a host name in baseUrl."
                : "To add one, open the link with %s in place of %s."
                    .formatted(name, link.host())));
  }
}
