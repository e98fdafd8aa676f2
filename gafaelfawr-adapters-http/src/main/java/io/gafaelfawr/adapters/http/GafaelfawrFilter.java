package io.gafaelfawr.adapters.http;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.http.internal.Disguises;
import io.gafaelfawr.adapters.http.internal.GuardedRequest;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.adapters.http.internal.Servlets;
import io.gafaelfawr.adapters.http.internal.StrictReading;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Guards a servlet application in its own process. A request that passes has a {@link
 * GafaelfawrPrincipal} as its user and its scopes as roles, and no longer shows our cookie or
 * token. Forwards, includes and error pages are guarded like requests.
 */
public final class GafaelfawrFilter implements Filter {
  private static final Logger log = LoggerFactory.getLogger(GafaelfawrFilter.class);
  private static final Refusal NO_ROW =
      Refusal.of(403, "permission_denied", "No rule admits anyone to this path with this method");

  private final RequestGuard guard;
  private final Routes routes;

  /** Whether paths choose the rule. A lone rule applies wherever the filter was mapped. */
  private final boolean table;

  private final GafaelfawrFilterMapping mapping = new GafaelfawrFilterMapping();

  private GafaelfawrFilter(RequestGuard guard, Routes routes, boolean table) {
    routes.rules().forEach(guard::validate);
    this.guard = guard;
    this.routes = routes;
    this.table = table;
  }

  /**
   * Returns a filter that enforces a table on every path, or throws if no session could satisfy one
   * of its rules. It refuses with 400 a request that could be routed in two ways.
   */
  public static GafaelfawrFilter of(Guard guard, Routes routes) {
    return new GafaelfawrFilter(guard, routes, true);
  }

  /**
   * Returns a filter that enforces a rule on the paths to which it is mapped, however they are
   * spelt, or throws if no session could satisfy the rule.
   */
  public static GafaelfawrFilter of(Guard guard, AccessRule rule) {
    return of((RequestGuard) guard, rule);
  }

  /**
   * Returns the filter for a table with any guard, or throws if that cannot enforce one of the
   * rules.
   */
  public static GafaelfawrFilter of(RequestGuard guard, Routes routes) {
    return new GafaelfawrFilter(guard, routes, true);
  }

  /** Returns the filter for one rule with any guard, or throws if that cannot enforce it. */
  public static GafaelfawrFilter of(RequestGuard guard, AccessRule rule) {
    return new GafaelfawrFilter(guard, Routes.builder().otherwise(rule).build(), false);
  }

  /** Maps this filter to every path and every type of dispatch, so that none goes round it. */
  @Override
  public void init(FilterConfig config) {
    mapping.widen(config, table);
    try {
      GafaelfawrFilterOrder.putSocketsLast(config.getServletContext());
    } catch (ReflectiveOperationException | RuntimeException e) {
      String advice =
          "The container's WebSocket filter could not be moved behind GafaelfawrFilter, so sockets"
              + " may be open to anyone; remove that filter, and open them from a servlet";
      if (table) {
        throw new IllegalStateException(advice, e);
      }
      log.warn(advice, e);
    }
  }

  @Override
  public void doFilter(ServletRequest in, ServletResponse out, FilterChain chain)
      throws IOException, ServletException {
    if (!(in instanceof HttpServletRequest request
        && out instanceof HttpServletResponse response)) {
      throw new ServletException("Only HTTP requests can be guarded");
    }
    try (var dispatch = new GafaelfawrFilterDispatch(request)) {
      filter(table ? dispatch.resolved() : request, response, chain, dispatch.isByName());
    }
  }

  private void filter(
      HttpServletRequest request, HttpServletResponse response, FilterChain chain, boolean byName)
      throws IOException, ServletException {
    if (!table && !mapping.includes(request, byName)) {
      // The error page of a guarded request is given that request as it came.
      boolean passed =
          Servlets.hasPasses(request) && request.getDispatcherType() != DispatcherType.REQUEST;
      chain.doFilter(passed ? GuardedRequest.of(request, response, false) : request, response);
      return;
    }
    WebRequest target = Servlets.target(request);
    Optional<WebReply> refusal =
        table && !byName
            ? byTable(request, response, target)
            : admit(routes.rulesForAnyPath(), request, response);
    if (refusal.isPresent()) {
      refuse(refusal.get(), request, response);
    } else if (Disguises.isPreflight(target) && (table || Servlets.passes(request).wasGuarded())) {
      var blank = new GafaelfawrFilterPreflight.Reply(response);
      chain.doFilter(
          request instanceof ServletRequestWrapper wrapper
                  && wrapper.isWrapperFor(GafaelfawrFilterPreflight.Request.class)
              ? GuardedRequest.of(request, blank, table)
              : new GuardedRequest(new GafaelfawrFilterPreflight.Request(request), blank, table),
          blank);
    } else {
      chain.doFilter(GuardedRequest.of(request, response, table), response);
    }
  }

  private Optional<WebReply> admit(
      Optional<List<AccessRule>> rules, HttpServletRequest request, HttpServletResponse response) {
    return rules.isPresent()
        ? Servlets.admit(guard, rules.get(), request, response)
        : Optional.of(NO_ROW.reply());
  }

  private Optional<WebReply> byTable(
      HttpServletRequest request, HttpServletResponse response, WebRequest target) {
    Optional<Refusal> objection = StrictReading.objection(target);
    Optional<String> path = StrictReading.within(request.getContextPath(), target.path());
    if (objection.isPresent() || path.isEmpty()) {
      return Optional.of(objection.orElse(Refusal.AMBIGUOUS_PATH).reply());
    }
    // The two differ where the container has chosen a folder's welcome file.
    for (String routed :
        Stream.concat(path.stream(), GafaelfawrFilterMapping.mappedPath(request).stream())
            .distinct()
            .toList()) {
      Optional<WebReply> refusal = admit(routes.rulesFor(target, routed), request, response);
      if (refusal.isPresent()) {
        return refusal;
      }
    }
    return Optional.empty();
  }

  /** An include is left out of its page, and an error keeps its status but loses its page. */
  private static void refuse(
      WebReply reply, HttpServletRequest request, HttpServletResponse response) throws IOException {
    DispatcherType type = request.getDispatcherType();
    if (type == DispatcherType.INCLUDE) {
      log.info(
          "An include was refused with status {}, and is left out of its page", reply.status());
    } else if (type != DispatcherType.ERROR) {
      Servlets.send(reply, response);
    }
  }
}
