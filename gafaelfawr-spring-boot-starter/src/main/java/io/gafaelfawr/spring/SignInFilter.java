package io.gafaelfawr.spring;

import static org.springframework.security.web.context.HttpSessionSecurityContextRepository.SPRING_SECURITY_CONTEXT_KEY;

import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.RequestGuard;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.error.UnavailableException;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpSession;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.web.context.RequestAttributeSecurityContextRepository;
import org.springframework.security.web.csrf.CsrfFilter;

/** Gives Spring Security the user whom the guard finds, ahead of the check for a CSRF token. */
final class SignInFilter implements Filter {
  private static final Logger log = LoggerFactory.getLogger(SignInFilter.class);
  private static final WebReply NO_GROUPS =
      new WebReply(
          503,
          List.of(new Header("Content-Type", "application/json")),
          "{\"detail\":[{\"msg\":\"Cannot get user information\",\"type\":\"user_info_failed\"}]}");

  private final RequestGuard guard;
  private final Optional<TableFilter> table;
  private final boolean tableAlone;
  private final SecurityContextHolderStrategy contexts;

  /** With {@code tableAlone} no later rule can ask for a user, so an open path has none. */
  SignInFilter(
      RequestGuard guard,
      Optional<TableFilter> table,
      boolean tableAlone,
      SecurityContextHolderStrategy contexts) {
    this.guard = guard;
    this.table = table;
    this.tableAlone = tableAlone;
    this.contexts = contexts;
  }

  @Override
  public void doFilter(ServletRequest in, ServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    Visit visit = Visit.begin(guard, (HttpServletRequest) in);
    dropKeptUser((HttpServletRequest) in);
    FilterChain signIn =
        (request, response) ->
            signIn(visit, (HttpServletRequest) request, (HttpServletResponse) response, chain);
    FilterChain identify =
        (request, response) -> {
          if (tableAlone || (table.isPresent() && Visit.user(request).isPresent())) {
            signIn.doFilter(request, response);
          } else {
            visit.identifier().doFilter(request, response, signIn);
          }
        };
    if (table.isPresent()) {
      table.get().doFilter(in, out, identify);
    } else {
      identify.doFilter(in, out);
    }
  }

  /** Spring does not put our user in a session, but an application can. */
  private void dropKeptUser(HttpServletRequest request) {
    HttpSession session = request.getSession(false);
    if (session != null
        && session.getAttribute(SPRING_SECURITY_CONTEXT_KEY) instanceof SecurityContext kept
        && userOf(kept) != null) {
      session.removeAttribute(SPRING_SECURITY_CONTEXT_KEY);
      contexts.clearContext();
    }
  }

  @SuppressWarnings("ReferenceEquality") // A later rule's principal may hold a delegated token.
  private void signIn(
      Visit visit, HttpServletRequest request, HttpServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    GafaelfawrPrincipal user = Visit.user(request).orElse(null);
    if (user == null) {
      chain.doFilter(request, response);
      return;
    }
    if (user != userOf(contexts.getContext())) {
      SecurityContext context = contexts.createEmptyContext();
      try {
        context.setAuthentication(GafaelfawrAuthentication.of(user));
      } catch (UnavailableException e) {
        log.error("Cannot get the groups of {}", user, e);
        Visit.send(NO_GROUPS, request, response);
        return;
      }
      contexts.setContext(context);
      new RequestAttributeSecurityContextRepository().saveContext(context, request, response);
      if (visit.provedByBearer(user)) {
        CsrfFilter.skipRequest(request);
      }
    }
    Sessions.claim(user, request, response);
    try {
      chain.doFilter(request, response);
    } finally {
      // The handler may have begun a session.
      Sessions.claim(user, request, response);
    }
  }

  private static @Nullable GafaelfawrPrincipal userOf(SecurityContext context) {
    Authentication known = context.getAuthentication();
    return known != null && known.getPrincipal() instanceof GafaelfawrPrincipal user ? user : null;
  }
}
