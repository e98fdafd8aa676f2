package io.gafaelfawr.spring;

import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps an HTTP session to one user, as a login and a logout would if the application saw them. */
final class Sessions {
  private static final Logger log = LoggerFactory.getLogger(Sessions.class);
  private static final String OWNER = "io.gafaelfawr.spring.OWNER";

  /**
   * Spring's filter would take each request for a login, and replace the CSRF token of every open
   * form. It is in any chain that sets a session policy, and its name for this is not public.
   */
  private static final String MANAGED = "__spring_security_session_mgmt_filter_applied";

  private Sessions() {}

  /** Makes the request's session the user's, or ends it if it is another's. */
  static void claim(
      GafaelfawrPrincipal user, HttpServletRequest request, HttpServletResponse response) {
    request.setAttribute(MANAGED, true);
    HttpSession session = request.getSession(false);
    if (session == null) {
      return;
    }
    try {
      Object owner = session.getAttribute(OWNER);
      if (owner == null) {
        // Somebody else may have planted its ID in this browser.
        if (!session.isNew() && !response.isCommitted()) {
          request.changeSessionId();
        }
        session.setAttribute(OWNER, user.getName());
      } else if (!owner.equals(user.getName())) {
        session.invalidate();
      }
    } catch (IllegalStateException e) {
      log.debug("Another request has ended the session", e);
    }
  }
}
