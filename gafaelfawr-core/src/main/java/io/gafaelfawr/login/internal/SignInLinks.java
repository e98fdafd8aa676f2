package io.gafaelfawr.login.internal;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.login.LinkStore;
import io.gafaelfawr.login.LoginService;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.people.internal.Arrivals;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.List;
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
    Arrivals arrivals,
    TokenService tokens,
    boolean enabled) {

  /** Returns the code of a new link. An invitation also adds its person. */
  public Secret create(LinkKind kind, Username username, Scopes scopes, Optional<TokenData> maker) {
    requireEnabled();
    SessionIssuer.requirePerson(username);
    tokens.checkKnown(scopes);
    arrivals.requireNotFormer(username);
    Duration lifetime = LoginService.LINK_LIFETIME;
    if (kind == LinkKind.INVITATION) {
      lifetime = LoginService.INVITATION_LIFETIME;
      arrivals.enroll(username, List.of());
    }
    Secret code = ambient.newSecret();
    store.put(
        kind.prefix + code.digest(),
        grounds.record(username, scopes, ambient.now().plus(lifetime), maker));
    return code;
  }

  /** Uses a link up, and returns its session. */
  public Token follow(LinkKind kind, Secret code, Visitor visitor) {
    requireEnabled();
    LinkStore.Link link =
        store
            .take(kind.prefix + code.digest())
            .filter(found -> found.expires().isAfter(ambient.now()))
            .orElseThrow(
                () ->
                    RefusedException.denied(
                        "This "
                            + (kind == LinkKind.LINK ? "sign-in link" : "invitation")
                            + " has been used or has expired."));
    return issuer.forLink(link, grounds, visitor);
  }

  private void requireEnabled() {
    if (!enabled) {
      throw RefusedException.denied(
          "Sign-in links do not work once a login provider is configured.");
    }
  }
}
