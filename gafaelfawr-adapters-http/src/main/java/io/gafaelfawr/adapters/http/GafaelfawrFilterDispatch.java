package io.gafaelfawr.adapters.http;

import io.gafaelfawr.adapters.http.internal.RawPath;
import io.gafaelfawr.adapters.http.internal.Servlets;
import io.gafaelfawr.adapters.http.internal.Spellings;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

/** One run of the filter, within those that have not yet returned for the same request. */
final class GafaelfawrFilterDispatch implements AutoCloseable {
  private static final String CURRENT = GafaelfawrFilterDispatch.class.getName();

  private final HttpServletRequest request;
  private final @Nullable GafaelfawrFilterDispatch outer;
  private final DispatcherType type;
  private final String target;
  private final int depth;

  GafaelfawrFilterDispatch(HttpServletRequest request) {
    this.request = request;
    this.outer = request.getAttribute(CURRENT) instanceof GafaelfawrFilterDispatch run ? run : null;
    this.type = request.getDispatcherType();
    this.target =
        Spellings.resolved(Servlets.targetPath(request))
            + "?"
            + (Servlets.ofInclude(request, RequestDispatcher.INCLUDE_QUERY_STRING)
                    instanceof String query
                ? query
                : request.getQueryString());
    this.depth = depth(request);
    request.setAttribute(CURRENT, this);
  }

  /** A container wraps the request for each dispatch, and may run the filter twice in one. */
  private static int depth(ServletRequest request) {
    if (!(request instanceof ServletRequestWrapper wrapper)) {
      return 0;
    }
    String name = wrapper.getClass().getName();
    boolean containers =
        name.startsWith("org.eclipse.jetty.") || name.startsWith("org.apache.catalina.core.");
    return depth(wrapper.getRequest()) + (containers ? 1 : 0);
  }

  /** A dispatch by name shows where it came from, so we cannot tell where it goes. */
  boolean isByName() {
    if (type != DispatcherType.FORWARD && type != DispatcherType.INCLUDE) {
      return false;
    }
    // After a dispatch by path, it shows that one's attributes as well.
    for (var run = outer; run != null; run = run.outer) {
      if (run.type != DispatcherType.REQUEST && run.depth < depth && run.target.equals(target)) {
        return true;
      }
    }
    return request.getAttribute(
            type == DispatcherType.FORWARD
                ? RequestDispatcher.FORWARD_REQUEST_URI
                : RequestDispatcher.INCLUDE_REQUEST_URI)
        == null;
  }

  /**
   * Returns the request without the dot segments of a relative dispatch. The container chooses the
   * servlet without them, but leaves them for a framework to route by.
   */
  HttpServletRequest resolved() {
    if (type == DispatcherType.REQUEST || !RawPath.hasDotSegment(Servlets.targetPath(request))) {
      return request;
    }
    return new HttpServletRequestWrapper(request) {
      @Override
      public String getRequestURI() {
        return Spellings.resolved(super.getRequestURI());
      }

      @Override
      public @Nullable Object getAttribute(String name) {
        Object value = super.getAttribute(name);
        return RequestDispatcher.INCLUDE_REQUEST_URI.equals(name) && value instanceof String path
            ? Spellings.resolved(path)
            : value;
      }
    };
  }

  @Override
  public void close() {
    request.setAttribute(CURRENT, outer);
  }
}
