package io.gafaelfawr.login.internal;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.event.GateListener;
import io.gafaelfawr.event.internal.Listeners;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.LoginOutcome;
import io.gafaelfawr.login.LoginOutcome.Failed;
import io.gafaelfawr.login.LoginService;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns what goes wrong in a login into an outcome that can be shown, and reports it. */
public record LoginFailures(Listeners listeners) {
  private static final Logger log = LoggerFactory.getLogger(LoginService.class);

  /** Returns a step's outcome, or its failure with this session. */
  public LoginOutcome guarded(BrowserSession onFailure, Supplier<LoginOutcome> step) {
    try {
      return step.get();
    } catch (RefusedException e) {
      return refuse(String.valueOf(e.getMessage()), onFailure);
    } catch (UnavailableException e) {
      log.error("Login failed", e);
      listeners.tell(GateListener::loginFailed);
      return new Failed(describe(e), false, onFailure);
    }
  }

  public LoginOutcome refuse(String message, BrowserSession session) {
    listeners.tell(GateListener::loginFailed);
    log.atWarn().addKeyValue("error", message).log("Login refused");
    return new Failed(message, true, session);
  }

  /** Only the provider's and the account's troubles are told in full; others name hosts. */
  private static String describe(UnavailableException e) {
    return switch (e.source()) {
      case PROVIDER, USER_DATA -> e.getMessage();
      case LDAP -> "The user directory (LDAP) could not be read.";
      case FIRESTORE -> "The store of UIDs and GIDs (Firestore) could not be read.";
      case REDIS, DATABASE, OVERLOAD, MAIL -> "The session could not be stored.";
    };
  }
}
