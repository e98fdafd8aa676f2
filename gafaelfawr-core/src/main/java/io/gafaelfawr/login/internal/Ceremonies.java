package io.gafaelfawr.login.internal;

import com.google.common.base.Ascii;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.login.PasskeyVerifier;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.user.internal.Stamps;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

/**
 * Where and when a passkey's ceremony counts. A challenge is derived from what only its browser
 * holds, and is stored only once it has been rightly answered, so asking for one stores nothing.
 */
public record Ceremonies(WebUrl baseUrl, Stamps stamps, TokenCatalog catalog) {
  /** How long a challenge can be answered. */
  public static final Duration LIFETIME = Duration.ofMinutes(15);

  /** Returns the URL with {@code localhost} for a loopback address, at which browsers refuse. */
  public static WebUrl named(WebUrl url) {
    return WebUrl.parse(
        url.toString()
            .replaceFirst("(?i)^(https?://)(127\\.0\\.0\\.1|\\[::1])(?=[:/?#]|$)", "$1localhost"));
  }

  public String host() {
    return named(baseUrl).host();
  }

  /** Returns the site's own origin, as a browser writes it. */
  public String origin() {
    String origin =
        Ascii.toLowerCase(named(baseUrl).toString()).replaceFirst("^(\\w+://[^/?#]*).*", "$1");
    return origin.replaceFirst(origin.startsWith("https:") ? ":(443)?$" : ":(80)?$", "");
  }

  public PasskeyVerifier.Expected expect(String challenge, Instant asked) {
    if (!asked.plus(LIFETIME).isAfter(stamps.ambient().now())) {
      throw RefusedException.denied("This page was open for too long. Try again.");
    }
    return new PasskeyVerifier.Expected(origin(), host(), challenge);
  }

  /** Uses a challenge up, or refuses if it has been. */
  public void spend(PasskeyVerifier.Expected answered) {
    String name = "challenge:" + answered.challenge();
    catalog.locked(
        "<" + name + ">",
        unused -> {
          if (!stamps.store().read(name).isEmpty()) {
            throw RefusedException.denied(
                "This passkey's answer has been used already. Try again.");
          }
          // Twice as long, for a replica whose clock is behind.
          stamps
              .store()
              .put(
                  name,
                  "spent",
                  Optional.of(stamps.ambient().now().plus(LIFETIME.multipliedBy(2))));
          return name;
        });
  }
}
