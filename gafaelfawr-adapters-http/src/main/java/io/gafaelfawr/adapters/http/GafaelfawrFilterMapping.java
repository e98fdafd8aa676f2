package io.gafaelfawr.adapters.http;

import static com.google.common.base.Preconditions.checkState;

import com.google.common.base.Strings;
import io.gafaelfawr.adapters.http.internal.Servlets;
import io.gafaelfawr.adapters.http.internal.Spellings;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.FilterConfig;
import jakarta.servlet.FilterRegistration;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.http.HttpServletMapping;
import jakarta.servlet.http.HttpServletRequest;
import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where an application mapped a filter. A container matches that against its own reading of a path,
 * and by default for no forward, include or error page. So the filter asks for everything, and the
 * matching is done here.
 */
final class GafaelfawrFilterMapping {
  private static final Logger log = LoggerFactory.getLogger(GafaelfawrFilter.class);
  private static final String EVERYTHING = "/*";

  private final Set<String> registrations = ConcurrentHashMap.newKeySet();
  private final Set<String> patterns = ConcurrentHashMap.newKeySet();
  private final Set<String> servlets = ConcurrentHashMap.newKeySet();

  void widen(FilterConfig config, boolean table) {
    // A second start would take our own mapping for the application's.
    if (!registrations.add(String.valueOf(config.getFilterName()))) {
      return;
    }
    try {
      FilterRegistration own =
          config.getServletContext().getFilterRegistration(config.getFilterName());
      // Inside another filter, it is that one which chooses when to call ours.
      if (own == null || !GafaelfawrFilter.class.getName().equals(own.getClassName())) {
        patterns.add(EVERYTHING);
        return;
      }
      patterns.addAll(own.getUrlPatternMappings());
      // To Tomcat this pattern is the root alone, and to Jetty it is every path.
      if (patterns.contains("/")
          && !config.getServletContext().getServerInfo().contains("Tomcat")) {
        patterns.add(EVERYTHING);
      }
      servlets.addAll(own.getServletNameMappings());
      if (own instanceof FilterRegistration.Dynamic dynamic) {
        dynamic.setAsyncSupported(true);
      }
      own.addMappingForUrlPatterns(EnumSet.allOf(DispatcherType.class), true, EVERYTHING);
      if (table) {
        // A dispatch by name has no path, so no pattern matches it.
        own.addMappingForServletNames(
            EnumSet.of(DispatcherType.FORWARD, DispatcherType.INCLUDE), true, "*");
      }
    } catch (IllegalStateException | UnsupportedOperationException e) {
      checkState(
          !table || patterns.isEmpty() || patterns.contains(EVERYTHING),
          "A filter with a table of routes must be mapped to /*");
      log.warn(
          "This container does not let the filter map itself; map it to /* for every dispatcher"
              + " type, or forwards, includes and error pages are not guarded",
          e);
    }
  }

  /** Returns whether any reader could take a request for one that the filter was mapped to. */
  boolean includes(HttpServletRequest request, boolean byName) {
    if (patterns.contains(EVERYTHING) || (patterns.isEmpty() && servlets.isEmpty())) {
      return true;
    }
    return reachesServlet(request, byName)
        || Stream.concat(
                mappedPath(request).stream(),
                Spellings.readings(request.getContextPath(), Servlets.targetPath(request)).stream())
            .anyMatch(path -> patterns.stream().anyMatch(pattern -> matches(pattern, path)));
  }

  private boolean reachesServlet(HttpServletRequest request, boolean byName) {
    if (servlets.isEmpty()) {
      return false;
    }
    HttpServletMapping target =
        Servlets.ofInclude(request, RequestDispatcher.INCLUDE_MAPPING)
                instanceof HttpServletMapping included
            ? included
            : request.getHttpServletMapping();
    return byName || servlets.contains("*") || servlets.contains(target.getServletName());
  }

  /** Matches by the servlet specification. A container's own form of pattern matches everything. */
  private static boolean matches(String pattern, String path) {
    if (pattern.endsWith("/*")) {
      return (path + "/").startsWith(pattern.substring(0, pattern.length() - 1));
    }
    if (pattern.startsWith("*.")) {
      return path.endsWith(pattern.substring(1));
    }
    if (pattern.isEmpty()) {
      return path.equals("/");
    }
    return !pattern.matches("/[^*]*") || path.equals(pattern) || path.equals(pattern + "/");
  }

  /** Returns the path by which the container chose the servlet. */
  static Optional<String> mappedPath(HttpServletRequest request) {
    String path;
    try {
      path =
          Servlets.ofInclude(request, RequestDispatcher.INCLUDE_SERVLET_PATH)
                  instanceof String included
              ? included
                  + Strings.nullToEmpty(
                      (String) request.getAttribute(RequestDispatcher.INCLUDE_PATH_INFO))
              : request.getServletPath() + Strings.nullToEmpty(request.getPathInfo());
    } catch (RuntimeException ambiguous) {
      // Jetty may be set to take a path such as /100%25, and yet not to decode it.
      return Optional.empty();
    }
    return Optional.of(path).filter(text -> text.startsWith("/"));
  }
}
