package io.gafaelfawr.spring;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.http.GafaelfawrFilter;
import io.gafaelfawr.adapters.http.RequestGuard;
import io.gafaelfawr.adapters.http.Routes;
import io.gafaelfawr.adapters.http.Verdict;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.WebRequest;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.function.Predicate;
import org.springframework.security.authentication.AuthenticationTrustResolverImpl;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContextHolder;

/** Enforces an application's table of routes, also on the users that MockMvc makes up. */
final class TableFilter implements Filter {
  private final Routes routes;
  private final Filter real;

  TableFilter(RequestGuard guard, Routes routes) {
    this.routes = routes;
    this.real = GafaelfawrFilter.of(guard, routes);
  }

  @Override
  public void init(FilterConfig config) throws ServletException {
    real.init(config);
  }

  @Override
  public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    mockUser(request)
        .<Filter>map(user -> GafaelfawrFilter.of(new MockGuard(user), routes))
        .orElse(real)
        .doFilter(request, response, chain);
  }

  /** A request from a real container has none: another login must not satisfy the table. */
  private static Optional<Authentication> mockUser(ServletRequest request) {
    if (request instanceof ServletRequestWrapper wrapper) {
      return mockUser(wrapper.getRequest());
    }
    return request
                .getClass()
                .getName()
                .equals("org.springframework.mock.web.MockHttpServletRequest")
            && Visit.user(request).isEmpty()
        ? Optional.ofNullable(SecurityContextHolder.getContext().getAuthentication())
            .filter(new AuthenticationTrustResolverImpl()::isAuthenticated)
        : Optional.empty();
  }

  /** Such a user has scopes but no token, so cannot satisfy a rule that asks for more. */
  private record MockGuard(Authentication user) implements RequestGuard {
    @Override
    public void validate(AccessRule rule) {}

    @Override
    public CompletionStage<Verdict> decide(WebRequest request, AccessRule rule) {
      Set<String> held = AuthorityUtils.authorityListToSet(user.getAuthorities());
      Predicate<String> isHeld = scope -> held.contains(GafaelfawrAuthentication.SCOPE + scope);
      List<String> wanted = rule.scopes().names();
      boolean hasScopes =
          rule.acceptsAnyScope()
              ? wanted.stream().anyMatch(isHeld)
              : wanted.stream().allMatch(isHeld);
      if (!hasScopes) {
        return refuse("The mock user lacks a scope of " + wanted);
      }
      return rule.restrictions().isEmpty()
          ? completedFuture(new Verdict.Pass(Optional.empty(), request.headers(), List.of()))
          : refuse("Only a real token can satisfy " + rule.restrictions());
    }

    private static CompletionStage<Verdict> refuse(String reason) {
      return completedFuture(new Verdict.Refuse(new WebReply(403, List.of(), reason)));
    }
  }
}
