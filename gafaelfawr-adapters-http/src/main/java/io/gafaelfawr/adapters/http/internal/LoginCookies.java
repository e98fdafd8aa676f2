package io.gafaelfawr.adapters.http.internal;

import com.google.common.collect.Lists;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.LoginAttempt;
import io.gafaelfawr.secret.Secret;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;

/**
 * Gives each login that is under way a cookie of its own. Tabs that begin at once, with no cookie,
 * overwrite one another's session cookie, but not these.
 *
 * @param attributes those of every such cookie, whose path is that of the login route
 */
record LoginCookies(CookieCodec codec, String attributes) {
  static final String PREFIX = SessionCookie.NAME + "-login-";
  static final int NAME_LENGTH = PREFIX.length() + 8;

  /** Returns the session with the logins of these cookies. */
  BrowserSession addTo(BrowserSession session, Collection<String> cookies) {
    if (cookies.isEmpty()) {
      return session;
    }
    var seen = new HashSet<Secret>();
    session.attempt().ifPresent(latest -> seen.add(latest.state()));
    List<LoginAttempt> earlier =
        cookies.stream()
            .flatMap(value -> codec.open(value).flatMap(BrowserSession::attempt).stream())
            .filter(attempt -> seen.add(attempt.state()))
            .sorted(Comparator.comparing(attempt -> attempt.started().orElse(Instant.EPOCH)))
            .toList();
    return new BrowserSession(
        session.credentials(),
        session.csrf(),
        session.grant(),
        session.attempt(),
        session.otherTab(),
        earlier,
        session.replaced());
  }

  /**
   * Returns the {@code Set-Cookie} headers that leave a browser with the newest logins that fit in
   * this many bytes, and no others.
   */
  List<String> headers(List<LoginAttempt> attempts, Map<String, String> held, int room) {
    var headers = new ArrayList<String>();
    var unwanted = new LinkedHashSet<>(held.keySet());
    for (LoginAttempt attempt : Lists.reverse(attempts)) {
      String name = (PREFIX + attempt.state().digest()).substring(0, NAME_LENGTH);
      String cookie = name + "=" + (held.containsKey(name) ? held.get(name) : codec.seal(attempt));
      if (cookie.length() < room) {
        room -= cookie.length() + 2;
        if (!unwanted.remove(name)) {
          headers.add(cookie + "; Max-Age=" + LoginAttempt.LIFETIME.toSeconds() + attributes);
        }
      }
    }
    unwanted.forEach(name -> headers.add(name + "=; Max-Age=0" + attributes));
    return headers;
  }
}
