package io.gafaelfawr.login;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.event.GateListener;
import io.gafaelfawr.event.internal.Listeners;
import io.gafaelfawr.login.internal.Attempts;
import io.gafaelfawr.login.internal.BrowserTokens;
import io.gafaelfawr.login.internal.LoginFailures;
import io.gafaelfawr.login.internal.PasskeyParts;
import io.gafaelfawr.login.internal.SessionIssuer;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.people.internal.Arrival;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Signs browsers in with passkeys. */
record PasskeyLogins(
    PasskeyParts parts,
    SessionIssuer issuer,
    Attempts attempts,
    BrowserTokens browsers,
    Listeners listeners) {
  private static final Logger log = LoggerFactory.getLogger(LoginService.class);

  PasskeyService.Challenge begin(BrowserSession session, WebUrl returnUrl) {
    listeners.tell(GateListener::loginAttempted);
    LoginAttempt attempt = attempts.create(session, returnUrl, Optional.empty(), false);
    return new PasskeyService.Challenge(
        attempt.state(), attempt.nonce().orElseThrow().reveal(), session.begin(attempt));
  }

  /** A failed attempt stays in the cookie, so that its page can try again. */
  LoginOutcome finish(
      BrowserSession session, String response, Optional<Secret> state, Visitor visitor) {
    return new LoginFailures(listeners)
        .guarded(
            session,
            () -> {
              LoginAttempt attempt =
                  session
                      .attemptWith(state)
                      .filter(found -> found.seed().isPresent() && found.started().isPresent())
                      .orElseThrow(
                          () ->
                              RefusedException.denied(
                                  "This sign-in has been finished, or was not begun in this browser."));
              Token token =
                  signIn(
                      response,
                      parts
                          .ceremonies()
                          .expect(
                              attempt.nonce().orElseThrow().reveal(),
                              attempt.started().orElseThrow()),
                      visitor);
              return new LoginOutcome.Redirect(
                  attempts.takeReturnUrl(attempt),
                  session
                      .end(attempt)
                      .withoutOtherTab()
                      .signIn(
                          token,
                          attempts.ambient().newSecret(),
                          Optional.empty(),
                          browsers.replace(session, visitor.address())));
            });
  }

  private Token signIn(String response, PasskeyVerifier.Expected expected, Visitor visitor) {
    Passkey passkey = find(Passkey.idOf(parts.verifier().credentialId(response)));
    PasskeyVerifier.Credential used =
        parts.verifier().verify(response, expected, passkey.credential(), passkey.person());
    Username user = ownerOf(passkey);
    parts.ceremonies().spend(expected);
    Token token =
        issuer.withNoProvider(
            Arrival.by("passkey", user, visitor),
            Scopes.of(),
            Map.of(PasskeyParts.CLAIM, passkey.id()),
            () -> {
              Passkey now = find(passkey.id());
              if (!now.person().equals(passkey.person()) || !ownerOf(now).equals(user)) {
                throw unknown();
              }
              parts
                  .store()
                  .put(
                      new Passkey(
                          now.person(),
                          now.name(),
                          used.counter() > now.credential().counter() ? used : now.credential(),
                          now.created(),
                          Optional.of(attempts.ambient().now())));
            });
    log.atInfo().addKeyValue("user", user).addKeyValue("token", token.key()).log("Logged in");
    listeners.tell(listener -> listener.loginSucceeded(user, Optional.empty()));
    return token;
  }

  private Passkey find(String id) {
    return parts.store().find(id).orElseThrow(PasskeyLogins::unknown);
  }

  private Username ownerOf(Passkey passkey) {
    return parts.persons().roster().stores().people().findAll(Set.of(passkey.person())).stream()
        .map(Person::username)
        .findFirst()
        .orElseThrow(PasskeyLogins::unknown);
  }

  private static RefusedException unknown() {
    return RefusedException.denied(
        "This site does not know that passkey; it may have been removed. Use another, or ask an administrator for an invitation.");
  }
}
