package io.gafaelfawr.spring;

import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebReply;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.springframework.context.ApplicationContext;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.config.annotation.web.configurers.AbstractHttpConfigurer;
import org.springframework.security.web.access.AccessDeniedHandlerImpl;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.util.matcher.AnyRequestMatcher;

/**
 * Adds Gafaelfawr's authentication to an application's own filter chain, as {@code
 * http.with(gafaelfawr())}. Where the chain's rules need a user and there is none, a browser is
 * sent to login and a program gets 401. Only a request that a bearer token authenticated is spared
 * the CSRF token.
 */
public final class GafaelfawrSecurity
    extends AbstractHttpConfigurer<GafaelfawrSecurity, HttpSecurity> {
  /**
   * For a request that the guard had nothing against, as a preflight that no CORS rule answered.
   */
  private static final WebReply NO_USER =
      new WebReply(401, List.of(new Header("WWW-Authenticate", "Bearer")), "");

  private final boolean tableAlone;

  GafaelfawrSecurity(boolean tableAlone) {
    this.tableAlone = tableAlone;
  }

  public static GafaelfawrSecurity gafaelfawr() {
    return new GafaelfawrSecurity(false);
  }

  @Override
  public void init(HttpSecurity http) {
    http.exceptionHandling(
        handling ->
            handling
                .defaultAuthenticationEntryPointFor(
                    (request, response, cause) ->
                        Visit.send(refusal(request).orElse(NO_USER), request, response),
                    AnyRequestMatcher.INSTANCE)
                .defaultAccessDeniedHandlerFor(this::deny, AnyRequestMatcher.INSTANCE));
  }

  @Override
  public void configure(HttpSecurity http) {
    Gateway gateway = http.getSharedObject(ApplicationContext.class).getBean(Gateway.class);
    http.addFilterBefore(
        new SignInFilter(
            gateway.guard(), gateway.table(), tableAlone, getSecurityContextHolderStrategy()),
        CsrfFilter.class);
  }

  /** A write with a dead token fails the check for CSRF first, but it is a token that it lacks. */
  private void deny(
      HttpServletRequest request, HttpServletResponse response, AccessDeniedException cause)
      throws IOException, ServletException {
    Optional<WebReply> refusal = refusal(request).filter(unused -> !hasUser());
    if (refusal.isPresent()) {
      Visit.send(refusal.get(), request, response);
    } else {
      new AccessDeniedHandlerImpl().handle(request, response, cause);
    }
  }

  /** Returns whether a request has neither a user, nor anything that could give it one unasked. */
  boolean isUnforgeable(HttpServletRequest request) {
    return !hasUser() && Visit.of(request).filter(visit -> !visit.isReplayable()).isPresent();
  }

  private boolean hasUser() {
    return new AuthenticationTrustResolverImpl()
        .isAuthenticated(getSecurityContextHolderStrategy().getContext().getAuthentication());
  }

  private static Optional<WebReply> refusal(HttpServletRequest request) {
    return Visit.of(request).flatMap(Visit::refusal);
  }
}
