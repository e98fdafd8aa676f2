package io.gafaelfawr.login.internal;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.login.LinkStore;
import io.gafaelfawr.login.LoginService;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.util.Optional;

/**
 * Makes one-time sign-in links, and turns them into sessions.
 *
 * @param enabled whether the site has no login provider
 */
public record SignInLinks(
    Ambient ambient,
    LinkStore store,
    LinkGrounds grounds,
    SessionIssuer issuer,
    TokenService tokens,
    boolean enabled) {
  /** Returns the code of a new link. */
  public Secret create(Username username, Scopes scopes, Optional<TokenData> maker) {
    requireEnabled();
    SessionIssuer.requirePerson(username);
    tokens.checkKnown(scopes);
    Secret code = ambient.newSecret();
    store.put(
        code.digest(),
        grounds.record(username, scopes, ambient.now().plus(LoginService.LINK_LIFETIME), maker));
    return code;
  }

  /** Uses a link up, and returns its session. */
  public Token follow(Secret code, Optional<InetAddress> address) {
    requireEnabled();
    LinkStore.Link link =
        store
            .take(code.digest())
            .filter(found -> found.expires().isAfter(ambient.now()))
            .orElseThrow(
                () -> RefusedException.denied("This sign-in link has been used or has expired."));
    return issuer.forLink(link, grounds, address);
  }

  private void requireEnabled() {
    if (!enabled) {
      throw RefusedException.denied(
          "Sign-in links do not work once a login provider is configured.");
    }
  }
}
