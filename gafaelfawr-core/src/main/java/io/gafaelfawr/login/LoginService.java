package io.gafaelfawr.login;

import com.google.common.base.Ascii;
import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.event.GateListener;
import io.gafaelfawr.event.internal.Listeners;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.login.BrowserSession.OtherTab;
import io.gafaelfawr.login.LoginOutcome.Failed;
import io.gafaelfawr.login.LoginOutcome.Redirect;
import io.gafaelfawr.login.internal.Attempts;
import io.gafaelfawr.login.internal.BrowserTokens;
import io.gafaelfawr.login.internal.LinkKind;
import io.gafaelfawr.login.internal.LoginFailures;
import io.gafaelfawr.login.internal.LoginPolicy;
import io.gafaelfawr.login.internal.SessionIssuer;
import io.gafaelfawr.login.internal.SignInLinks;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Logs browsers in, through the provider or with a one-time link, and out again. Calls block. */
public final class LoginService {
  /** How long a sign-in link works. */
  public static final Duration LINK_LIFETIME = Duration.ofMinutes(15);

  /** How long an invitation works. */
  public static final Duration INVITATION_LIFETIME = Duration.ofDays(7);

  private static final Logger log = LoggerFactory.getLogger(LoginService.class);

  private final Optional<LoginProvider> provider;
  private final SessionIssuer issuer;
  private final SignInLinks links;
  private final Attempts attempts;
  private final BrowserTokens browsers;
  private final LoginFailures failures;
  private final WebUrl baseUrl;
  private final WebUrl afterLogoutUrl;
  private final Listeners listeners;
  private final Ambient ambient;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public LoginService(
      LoginPolicy policy,
      SessionIssuer issuer,
      SignInLinks links,
      Attempts attempts,
      BrowserTokens browsers,
      Listeners listeners) {
    this.provider = policy.provider();
    this.baseUrl = policy.baseUrl();
    this.afterLogoutUrl = policy.afterLogoutUrl();
    this.issuer = issuer;
    this.links = links;
    this.attempts = attempts;
    this.browsers = browsers;
    this.listeners = listeners;
    this.failures = new LoginFailures(listeners);
    this.ambient = attempts.ambient();
  }

  /** Sends a browser to the provider. Get the return URL from {@link AllowedHosts#admit}. */
  public LoginOutcome begin(BrowserSession session, WebUrl returnUrl) {
    return begin(session, returnUrl, Optional.empty(), false);
  }

  /** Begins a login in which the provider is asked not to rely on a session of its own. */
  public LoginOutcome beginAfresh(BrowserSession session, WebUrl returnUrl) {
    return beginAfresh(session, returnUrl, Duration.ZERO);
  }

  /** Begins a login afresh, and passes a client's {@code max_age} on to the provider. */
  public LoginOutcome beginAfresh(BrowserSession session, WebUrl returnUrl, Duration maxAge) {
    return begin(session, returnUrl, Optional.of(maxAge), false);
  }

  private LoginOutcome begin(
      BrowserSession session, WebUrl returnUrl, Optional<Duration> maxAge, boolean retried) {
    if (!retried) {
      listeners.tell(GateListener::loginAttempted);
    }
    return failures.guarded(
        session,
        () -> {
          LoginProvider at = provider();
          LoginAttempt attempt = attempts.create(session, returnUrl, maxAge, retried);
          return new Redirect(
              maxAge
                  .map(age -> at.reauthenticationUrl(attempt, age))
                  .orElseGet(() -> at.authorizationUrl(attempt)),
              session.begin(attempt));
        });
  }

  /**
   * Returns the refusal of an answer that names another issuer (RFC 9207) than the provider. Ask
   * before {@link #finish} and {@link #fail}.
   */
  public Optional<LoginOutcome> checkIssuer(BrowserSession session, String named) {
    return provider
        .filter(ours -> !ours.isIssuer(named))
        .map(
            unused ->
                failures.refuse(
                    "The answer to this sign-in came from another provider than this site's.",
                    session));
  }

  /** Finishes a login with the code and state that the provider sent the browser back with. */
  public LoginOutcome finish(
      BrowserSession session, Secret code, Optional<Secret> state, Optional<InetAddress> address) {
    return finishFor(session, code, state, new Visitor(address, Optional.empty()));
  }

  /**
   * Does what {@link #finish} does, and puts the visitor's browser in the history of logins too.
   */
  public LoginOutcome finishFor(
      BrowserSession session, Secret code, Optional<Secret> state, Visitor visitor) {
    Optional<LoginAttempt> found = session.attemptWith(state);
    if (found.isEmpty()) {
      return failures.guarded(session, () -> withNoAttempt(session, state));
    }
    LoginAttempt attempt = found.get();
    BrowserSession ended = session.end(attempt);
    return failures.guarded(
        ended.withoutOtherTab(),
        () -> {
          WebUrl returnUrl = attempts.takeReturnUrl(attempt);
          Identity identity = provider().identify(code, attempt);
          if (identity.username().isEmpty()) {
            WebUrl enrollment =
                provider()
                    .enrollmentUrl()
                    .orElseThrow(
                        () -> RefusedException.denied("You are not enrolled at this site."));
            log.info("Sent a user with no username to enroll");
            listeners.tell(GateListener::loginEnrollment);
            return new Redirect(enrollment, ended.withoutOtherTab());
          }
          Optional<TokenData> ofOtherTab =
              browsers
                  .live(session)
                  .filter(held -> Attempts.isFromAnotherTab(held, attempt, identity));
          if (ofOtherTab.isPresent() && !issuer.isStronger(identity, ofOtherTab.get())) {
            return new Redirect(returnUrl, ended);
          }
          // The other tab's pages hold its CSRF token.
          Secret csrf = ofOtherTab.flatMap(unused -> session.csrf()).orElseGet(ambient::newSecret);
          List<TokenKey> replaced = browsers.replace(session, visitor.address());
          return new Redirect(
              returnUrl,
              ended.signIn(admit(identity, attempt, visitor), csrf, identity.grant(), replaced));
        });
  }

  /** Answers an old page that is loaded again, as the Back button does, or a forged one. */
  private LoginOutcome withNoAttempt(BrowserSession session, Optional<Secret> state) {
    Optional<OtherTab> tab =
        session.otherTab().filter(other -> state.equals(Optional.of(other.state())));
    if (tab.isPresent()) {
      return new Redirect(tab.get().returnUrl(), session.withoutOtherTab());
    }
    if (state.isPresent() && browsers.live(session).isPresent()) {
      return new Redirect(baseUrl, session);
    }
    return state.isPresent() && session.attempts().isEmpty()
        ? new Redirect(afterLogoutUrl, session)
        : failures.refuse(
            "This sign-in was not begun in this browser, or newer ones have replaced it.", session);
  }

  /** Ends a login to which the provider answered with an OAuth error in place of a code. */
  public LoginOutcome fail(BrowserSession session, String error, Optional<Secret> state) {
    return fail(session, error, Optional.empty(), state);
  }

  /**
   * Ends such a login, and logs the provider's description of the error. A login whose page was
   * left open for too long begins again, once.
   */
  public LoginOutcome fail(
      BrowserSession session, String error, Optional<String> description, Optional<Secret> state) {
    Optional<LoginAttempt> found = session.attemptWith(state);
    if (found.isEmpty() || provider.isEmpty()) {
      return failures.refuse("The sign-in did not succeed.", session);
    }
    LoginAttempt attempt = found.get();
    BrowserSession ended = session.end(attempt).withoutOtherTab();
    WebUrl returnUrl = attempts.takeReturnUrl(attempt);
    String code = error.matches("\\w{1,64}") ? error : "(unreadable)";
    log.atWarn()
        .addKeyValue("error", code)
        .addKeyValue("error_description", Ascii.truncate(description.orElse(""), 500, "..."))
        .log("The login provider answered with an error");
    if (error.equals("temporarily_unavailable") && !attempt.notes().retried()) {
      return begin(ended, returnUrl, attempt.notes().maxAge(), true);
    }
    return failures.guarded(
        ended,
        () -> {
          if (Set.of("access_denied", "consent_required", "login_required", "interaction_required")
              .contains(error)) {
            throw RefusedException.denied("Access was declined at the login provider.");
          }
          throw new UnavailableException(
              UnavailableException.Source.PROVIDER,
              "The login provider reported the error " + code);
        });
  }

  private Token admit(Identity identity, LoginAttempt attempt, Visitor visitor) {
    try {
      Username username = issuer.usernameOf(identity);
      Token token = issuer.forIdentity(username, identity, visitor);
      log.atInfo().addKeyValue("user", username).addKeyValue("token", token.key()).log("Logged in");
      listeners.tell(
          listener ->
              listener.loginSucceeded(
                  username,
                  attempt
                      .started()
                      .map(began -> Duration.between(began, ambient.clock().instant()))));
      return token;
    } catch (RuntimeException e) {
      // The next login then asks for consent again, where a missing organization can be granted.
      identity.grant().ifPresent(this::revokeGrant);
      throw e;
    }
  }

  /** Returns the code of a link that signs a user in once, with these scopes besides their own. */
  public Secret createLink(Username username, Scopes scopes) {
    return links.create(LinkKind.LINK, username, scopes, Optional.empty());
  }

  /** Signs a browser in with a link's code, and sends it to {@code landing}. */
  public LoginOutcome followLink(
      BrowserSession session, Secret code, WebUrl landing, Optional<InetAddress> address) {
    return followLinkFor(session, code, landing, new Visitor(address, Optional.empty()));
  }

  /**
   * Does what {@link #followLink} does, and puts the visitor's browser in the history of logins
   * too.
   */
  public LoginOutcome followLinkFor(
      BrowserSession session, Secret code, WebUrl landing, Visitor visitor) {
    return follow(LinkKind.LINK, session, code, landing, visitor);
  }

  /**
   * Signs a browser in with an invitation's code. Call it for a button that the person pressed,
   * never for a fetch.
   */
  public LoginOutcome acceptInvitation(
      BrowserSession session, Secret code, WebUrl landing, Visitor visitor) {
    return follow(LinkKind.INVITATION, session, code, landing, visitor);
  }

  private LoginOutcome follow(
      LinkKind kind, BrowserSession session, Secret code, WebUrl landing, Visitor visitor) {
    return failures.guarded(
        session,
        () -> {
          Token token = links.follow(kind, code, visitor);
          return new Redirect(
              landing,
              BrowserSession.EMPTY.signIn(
                  token,
                  ambient.newSecret(),
                  Optional.empty(),
                  browsers.replace(session, visitor.address())));
        });
  }

  /**
   * Revokes the browser's sessions and the provider's grant. Tokens delegated from them live on.
   */
  public LoginOutcome logout(
      BrowserSession session, Optional<WebUrl> returnUrl, Optional<InetAddress> address) {
    try {
      browsers.endAll(session, address);
      return new Redirect(returnUrl.orElse(afterLogoutUrl), BrowserSession.EMPTY);
    } catch (UnavailableException e) {
      log.error("Cannot revoke a session at logout", e);
      return new Failed(
          "This browser is signed out, but its session may not have been revoked.",
          false,
          BrowserSession.EMPTY);
    } finally {
      session.grant().ifPresent(this::revokeGrant);
    }
  }

  private void revokeGrant(Secret grant) {
    try {
      provider.ifPresent(p -> p.revoke(grant));
    } catch (UnavailableException e) {
      log.atWarn().addKeyValue("error", e.getMessage()).log("Cannot revoke the provider's grant");
    }
  }

  private LoginProvider provider() {
    return provider.orElseThrow(
        () ->
            RefusedException.denied(
                "This site has no login provider. Ask its operator for a sign-in link, which the command \"gafaelfawr login-link USERNAME\" prints."));
  }
}
