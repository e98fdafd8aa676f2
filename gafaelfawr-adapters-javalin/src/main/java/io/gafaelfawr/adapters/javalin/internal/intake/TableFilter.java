package io.gafaelfawr.adapters.javalin.internal.intake;

import io.gafaelfawr.adapters.http.GafaelfawrFilter;
import io.gafaelfawr.adapters.http.internal.GuardedRequest;
import io.gafaelfawr.adapters.http.internal.Servlets;
import io.gafaelfawr.adapters.http.internal.Spellings;
import io.gafaelfawr.adapters.http.internal.StrictReading;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.EnumSet;
import org.eclipse.jetty.ee10.servlet.FilterHolder;
import org.eclipse.jetty.ee10.servlet.FilterMapping;
import org.eclipse.jetty.ee10.servlet.ServletContextHandler;

/**
 * Enforces a table of routes ahead of Javalin's servlet, through which go its handlers, WebSockets,
 * events and static files alike.
 */
public final class TableFilter implements Filter {
  private final GafaelfawrFilter table;
  private final Router router;

  public TableFilter(GafaelfawrFilter table, Router router) {
    this.table = table;
    this.router = router;
  }

  /** Puts this before the application's own filters. */
  public void addTo(ServletContextHandler context) {
    var holder = new FilterHolder(this);
    holder.setAsyncSupported(true);
    var mapping = new FilterMapping();
    mapping.setFilterName(holder.getName());
    mapping.setPathSpec("/*");
    mapping.setDispatcherTypes(EnumSet.allOf(DispatcherType.class));
    context.getServletHandler().prependFilter(holder);
    context.getServletHandler().prependFilterMapping(mapping);
    var byName = new FilterMapping();
    byName.setFilterName(holder.getName());
    byName.setServletName("*");
    byName.setDispatcherTypes(EnumSet.of(DispatcherType.FORWARD, DispatcherType.INCLUDE));
    context.getServletHandler().prependFilterMapping(byName);
  }

  @Override
  public void init(FilterConfig config) {
    table.init(config);
  }

  @Override
  public void doFilter(ServletRequest in, ServletResponse response, FilterChain chain)
      throws IOException, ServletException {
    // Javalin matches paths undecoded, so it would give /%68ealth to a route other than /health.
    var request =
        new HttpServletRequestWrapper((HttpServletRequest) in) {
          @Override
          public String getRequestURI() {
            String sent = super.getRequestURI();
            return StrictReading.isClear(sent) ? Spellings.plain(sent) : sent;
          }
        };
    if (isOurs(request)) {
      chain.doFilter(GuardedRequest.of(request, (HttpServletResponse) response, false), response);
    } else {
      table.doFilter(request, response, chain);
    }
  }

  /** Our routes guard themselves, and need no row. */
  private boolean isOurs(HttpServletRequest request) {
    return request.getDispatcherType() == DispatcherType.REQUEST
        && router.serves(request)
        && StrictReading.objection(Servlets.view(request)).isEmpty()
        && request.getHttpServletMapping().getPattern().equals("/*");
  }
}
