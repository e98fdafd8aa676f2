package io.gafaelfawr.adapters.javalin.internal.call;

import io.gafaelfawr.access.AccessService;
import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.Decision.Reason;
import io.gafaelfawr.adapters.http.internal.Challenge;
import io.gafaelfawr.adapters.http.internal.LogContext;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Scope;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Authenticates the callers of the blocking routes. Its methods throw the reply that refuses. */
public record Doorkeeper(
    AccessService access, AllowedHosts hosts, Optional<Token> bootstrapToken, Challenge challenge) {
  /** Returns the token of a request's cookie or, if that holds none, of its header. */
  public TokenData token(Call call) {
    return token(call, UnaryOperator.identity());
  }

  /** Returns the caller's own token, whoever they may be impersonating. */
  public TokenData ownToken(Call call) {
    return token(call, credentials -> Credentials.of(credentials.token()));
  }

  private TokenData token(Call call, UnaryOperator<Credentials> fromCookie) {
    BrowserSession session = call.session();
    if (session.credentials().isPresent()) {
      if (!call.isRead()
          && (session.csrf().isEmpty()
              || !session.csrf().equals(call.header("X-CSRF-Token").map(Secret::of)))) {
        throw Refusal.of(
                403,
                "invalid_csrf",
                "A write with a cookie needs the CSRF token that GET /auth/api/v1/login gives",
                "header",
                "X-CSRF-Token")
            .thrown();
      }
      return token(fromCookie.apply(session.credentials().get()), call);
    }
    return headerToken(call);
  }

  /** Returns a request's header's token if it has one, whatever cookie a browser has added. */
  public TokenData bearerOrCookie(Call call) {
    return call.presented().authorization().token().isPresent() ? headerToken(call) : token(call);
  }

  /** Returns whether a form was sent from one of the site's own pages, as far as a browser says. */
  public boolean isFromOurPage(Call call) {
    return call.header("Sec-Fetch-Site")
        .map("same-origin"::equals)
        .orElseGet(
            () ->
                call.header("Origin").map(origin -> hosts.admit(origin).isPresent()).orElse(true));
  }

  private TokenData headerToken(Call call) {
    call.presented()
        .objection(challenge)
        .ifPresent(
            refusal -> {
              throw refusal.thrown();
            });
    return token(
        Credentials.of(
            call.presented()
                .authorization()
                .token()
                .orElseThrow(() -> refusal(Reason.NO_CREDENTIALS))),
        call);
  }

  /** Returns the token of a POST, which OAuth also lets a client send as a field of the form. */
  public TokenData tokenOrFormField(Call call) {
    return call.form()
        .at("access_token")
        .text()
        .map(
            text ->
                token(
                    Credentials.of(
                        Token.tryParse(text).orElseThrow(() -> refusal(Reason.INVALID_TOKEN))),
                    call))
        .orElseGet(() -> bearerOrCookie(call));
  }

  /** Returns the token of a request that must have a cookie. */
  public TokenData cookieToken(Call call) {
    if (call.session().credentials().isEmpty()) {
      throw refusal(Reason.NO_CREDENTIALS);
    }
    return token(call);
  }

  /** Returns a caller with {@code admin:token}, which here the bootstrap token counts as. */
  public Caller adminOrBootstrap(Call call) {
    Caller caller = callerOrBootstrap(call);
    caller.require(Scope.ADMIN_TOKEN);
    return caller;
  }

  /** Returns any caller, who here may hold the bootstrap token. */
  public Caller callerOrBootstrap(Call call) {
    if (call.session().credentials().isEmpty()
        && bootstrapToken.isPresent()
        && bootstrapToken.equals(call.presented().authorization().token())) {
      Caller bootstrap = Caller.bootstrap(call.address());
      LogContext.user(bootstrap.actor().name());
      return bootstrap;
    }
    return call.caller();
  }

  /** Returns the token of a browser that is signed in, or nothing if it has yet to log in. */
  public Optional<TokenData> signedIn(Call call) {
    return call.session()
        .credentials()
        .map(credentials -> access.authenticate(credentials, call.address()))
        .filter(
            decision ->
                !(decision instanceof Decision.Denied denied
                    && denied.reason() == Reason.INVALID_TOKEN))
        .map(decision -> accept(decision, call));
  }

  /** Returns the usual refusal for credentials that lapsed while a write was under way. */
  public Optional<Refusal> lapse(RefusedException refused) {
    return switch (refused.reason()) {
      case INVALID_TOKEN -> Optional.of(challenge.refusal(Reason.INVALID_TOKEN));
      case ACCOUNT_FROZEN -> Optional.of(challenge.refusal(Reason.ACCOUNT_FROZEN));
      case ACCOUNT_EXPIRED -> Optional.of(challenge.refusal(Reason.ACCOUNT_EXPIRED));
      default -> Optional.empty();
    };
  }

  public RuntimeException refusal(Reason reason) {
    return challenge.refusal(reason).thrown();
  }

  private TokenData token(Credentials credentials, Call call) {
    return accept(access.authenticate(credentials, call.address()), call);
  }

  private TokenData accept(Decision decision, Call call) {
    if (decision instanceof Decision.Denied denied) {
      call.denied(denied);
      throw refusal(denied.reason());
    }
    TokenData token = decision.token().orElseThrow();
    LogContext.identify(token);
    return token;
  }
}
