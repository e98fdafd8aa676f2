package io.gafaelfawr.login.internal;

import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.account.ImpersonationService;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.token.TokenStore;
import io.gafaelfawr.token.internal.SessionTokens;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** Keeps track of the sessions that one browser has begun, so that its logout ends them all. */
public record BrowserTokens(
    TokenService tokens,
    TokenStore store,
    SessionTokens sessions,
    ImpersonationService impersonation) {
  /** The cookie has room for the keys of this many. An older one is ended at once. */
  private static final int MAX_REPLACED = 4;

  /** Returns the browser's present session, if it has a live one. */
  public Optional<TokenData> live(BrowserSession browser) {
    return browser
        .credentials()
        .flatMap(credentials -> Futures.await(tokens.verify(credentials.token())));
  }

  /**
   * Prepares for a new session, and returns the keys of those that it replaces. They go on, since
   * an application's code may rest on one. Their impersonations end, since the browser loses the
   * means to end them.
   */
  public List<TokenKey> replace(BrowserSession browser, Optional<InetAddress> address) {
    var replaced = new ArrayList<>(browser.replaced());
    live(browser)
        .ifPresent(
            old -> {
              impersonation.end(
                  old, browser.credentials().flatMap(Credentials::impersonation), address);
              replaced.add(old.key());
            });
    while (replaced.size() > MAX_REPLACED) {
      end(replaced.remove(0), address);
    }
    return replaced;
  }

  /** Ends every session that the browser began. */
  public void endAll(BrowserSession browser, Optional<InetAddress> address) {
    live(browser).ifPresent(token -> sessions.end(token, address));
    browser.replaced().forEach(key -> end(key, address));
  }

  private void end(TokenKey key, Optional<InetAddress> address) {
    Futures.await(store.find(key)).ifPresent(token -> sessions.end(token, address));
  }
}
