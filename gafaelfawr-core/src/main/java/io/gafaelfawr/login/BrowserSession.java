package io.gafaelfawr.login;

import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenKey;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * What a browser's cookie holds.
 *
 * @param csrf what a write that is authenticated by this cookie must also send
 * @param grant the provider's access token, kept to be revoked at logout
 * @param attempt the login that was begun last, until some login ends
 * @param otherTab where the tab before that was going, for whoever keeps no earlier logins
 * @param earlier the logins that other tabs have begun and not finished, oldest first
 * @param replaced the sessions that this browser had before its present one, oldest first, which a
 *     logout ends too
 */
public record BrowserSession(
    Optional<Credentials> credentials,
    Optional<Secret> csrf,
    Optional<Secret> grant,
    Optional<LoginAttempt> attempt,
    Optional<OtherTab> otherTab,
    List<LoginAttempt> earlier,
    List<TokenKey> replaced) {
  private static final int MAX_EARLIER = 32;

  /** The session of a browser that has no cookie. */
  public static final BrowserSession EMPTY =
      new BrowserSession(
          Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

  /** The state with which a second tab will come back, and where it was going. */
  public record OtherTab(Secret state, WebUrl returnUrl) {}

  public BrowserSession {
    earlier =
        List.copyOf(earlier.subList(Math.max(0, earlier.size() - MAX_EARLIER), earlier.size()));
    replaced = List.copyOf(replaced);
  }

  /** Makes a session that replaced none. */
  public BrowserSession(
      Optional<Credentials> credentials,
      Optional<Secret> csrf,
      Optional<Secret> grant,
      Optional<LoginAttempt> attempt,
      Optional<OtherTab> otherTab,
      List<LoginAttempt> earlier) {
    this(credentials, csrf, grant, attempt, otherTab, earlier, List.of());
  }

  /** Makes a session with no earlier logins. */
  public BrowserSession(
      Optional<Credentials> credentials,
      Optional<Secret> csrf,
      Optional<Secret> grant,
      Optional<LoginAttempt> attempt,
      Optional<OtherTab> otherTab) {
    this(credentials, csrf, grant, attempt, otherTab, List.of());
  }

  /** Returns every login that is under way, oldest first. */
  public List<LoginAttempt> attempts() {
    return Stream.concat(earlier.stream(), attempt.stream()).toList();
  }

  public BrowserSession withCredentials(Credentials credentials) {
    return new BrowserSession(
        Optional.of(credentials), csrf, grant, attempt, otherTab, earlier, replaced);
  }

  public BrowserSession withCsrf(Secret csrf) {
    return new BrowserSession(
        credentials, Optional.of(csrf), grant, attempt, otherTab, earlier, replaced);
  }

  Optional<LoginAttempt> attemptWith(Optional<Secret> state) {
    return attempts().stream()
        .filter(begun -> state.equals(Optional.of(begun.state())))
        .findFirst();
  }

  BrowserSession begin(LoginAttempt next) {
    return new BrowserSession(
        credentials,
        csrf,
        grant,
        Optional.of(next),
        attempt.map(last -> new OtherTab(last.state(), last.returnUrl())),
        attempts(),
        replaced);
  }

  /** Release 1.0.0 gave two tabs one state, so the other is told apart by its URL. */
  BrowserSession end(LoginAttempt ended) {
    return new BrowserSession(
        credentials,
        csrf,
        grant,
        Optional.empty(),
        otherTab.filter(tab -> !tab.equals(new OtherTab(ended.state(), ended.returnUrl()))),
        attempts().stream().filter(begun -> !begun.state().equals(ended.state())).toList(),
        replaced);
  }

  BrowserSession withoutOtherTab() {
    return new BrowserSession(
        credentials, csrf, grant, attempt, Optional.empty(), earlier, replaced);
  }

  BrowserSession signIn(Token token, Secret csrf, Optional<Secret> grant, List<TokenKey> replaced) {
    return new BrowserSession(
        Optional.of(Credentials.of(token)),
        Optional.of(csrf),
        grant,
        Optional.empty(),
        otherTab,
        attempts(),
        replaced);
  }
}
