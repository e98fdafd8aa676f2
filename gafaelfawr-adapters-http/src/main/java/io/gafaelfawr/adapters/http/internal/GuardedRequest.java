package io.gafaelfawr.adapters.http.internal;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.adapters.http.Header;
import jakarta.servlet.AsyncContext;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import jakarta.servlet.http.HttpServletResponse;
import java.security.Principal;
import java.util.Arrays;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A request that has passed, as the application sees it. */
public final class GuardedRequest extends HttpServletRequestWrapper {
  private final HttpServletResponse response;
  private volatile List<Header> shown;
  private volatile Optional<GafaelfawrPrincipal> principal;

  /** Whether the rule was chosen by the method, which a field of a form must then not change. */
  private volatile boolean methodIsFixed;

  public GuardedRequest(
      HttpServletRequest request, HttpServletResponse response, boolean methodIsFixed) {
    super(request);
    Passes passes = Servlets.passes(request);
    this.response = response;
    this.shown = passes.shown();
    this.principal = passes.principal();
    this.methodIsFixed = methodIsFixed;
  }

  /**
   * Returns a request that shows what it has passed by now. One that we have wrapped is brought up
   * to date instead, since a second wrapper would undo those of the application's later filters.
   */
  public static HttpServletRequest of(
      HttpServletRequest request, HttpServletResponse response, boolean methodIsFixed) {
    ServletRequest layer = request;
    while (layer instanceof ServletRequestWrapper wrapper) {
      if (wrapper instanceof GuardedRequest ours) {
        Passes passes = Servlets.passes(request);
        ours.shown = passes.shown();
        ours.principal = passes.principal();
        if (methodIsFixed) {
          ours.methodIsFixed = true;
        }
        return request;
      }
      layer = wrapper.getRequest();
    }
    return new GuardedRequest(request, response, methodIsFixed);
  }

  @Override
  public @Nullable Principal getUserPrincipal() {
    return principal.isPresent() ? principal.get() : super.getUserPrincipal();
  }

  @Override
  public @Nullable String getRemoteUser() {
    return principal.isPresent() ? principal.get().getName() : super.getRemoteUser();
  }

  @Override
  public @Nullable String getAuthType() {
    return principal.isPresent() ? "GAFAELFAWR" : super.getAuthType();
  }

  @Override
  public boolean isUserInRole(String scope) {
    return principal.isPresent() ? principal.get().hasScope(scope) : super.isUserInRole(scope);
  }

  /** Looking for the field in order to refuse it would use up the body, so it is hidden. */
  private boolean isHidden(String parameter) {
    return methodIsFixed && "_method".equalsIgnoreCase(parameter);
  }

  @Override
  public @Nullable String getParameter(String name) {
    return isHidden(name) ? null : super.getParameter(name);
  }

  @Override
  public String @Nullable [] getParameterValues(String name) {
    return isHidden(name) ? null : super.getParameterValues(name);
  }

  @Override
  public Map<String, String[]> getParameterMap() {
    return Maps.filterKeys(super.getParameterMap(), name -> !isHidden(name));
  }

  @Override
  public Enumeration<String> getParameterNames() {
    return Collections.enumeration(getParameterMap().keySet());
  }

  @Override
  public @Nullable String getHeader(String name) {
    return Iterables.getFirst(values(name), null);
  }

  @Override
  public Enumeration<String> getHeaders(String name) {
    return Collections.enumeration(values(name));
  }

  @Override
  public Enumeration<String> getHeaderNames() {
    return Collections.enumeration(shown.stream().map(Header::name).distinct().toList());
  }

  @Override
  public int getIntHeader(String name) {
    return values(name).isEmpty() ? -1 : super.getIntHeader(name);
  }

  @Override
  public long getDateHeader(String name) {
    return values(name).isEmpty() ? -1 : super.getDateHeader(name);
  }

  @Override
  public Cookie @Nullable [] getCookies() {
    Cookie[] kept =
        Stream.ofNullable(super.getCookies())
            .flatMap(Arrays::stream)
            .filter(cookie -> !SessionCookie.isOurs(cookie.getName()))
            .toArray(Cookie[]::new);
    return kept.length == 0 ? null : kept;
  }

  /** The container would otherwise go on with the request as it came. */
  @Override
  public AsyncContext startAsync() {
    return startAsync(this, response);
  }

  private List<String> values(String name) {
    return shown.stream().filter(header -> header.is(name)).map(Header::value).toList();
  }
}
