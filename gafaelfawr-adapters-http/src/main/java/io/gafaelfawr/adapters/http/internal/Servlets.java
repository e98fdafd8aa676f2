package io.gafaelfawr.adapters.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.RequestGuard;
import io.gafaelfawr.adapters.http.Verdict;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.history.IpNetwork;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.RequestDispatcher;
import jakarta.servlet.ServletRequestWrapper;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** Translates between the servlet API and our own requests and replies. */
public final class Servlets {
  /** The attribute of a request that holds its user. */
  public static final String PRINCIPAL = GafaelfawrPrincipal.class.getName();

  private static final String PASSES = Passes.class.getName();

  private Servlets() {}

  /** Returns the first refusal by any of the rules, or nothing once the request has passed all. */
  public static Optional<WebReply> admit(
      RequestGuard guard,
      List<AccessRule> rules,
      HttpServletRequest request,
      HttpServletResponse response) {
    Passes passes = passes(request);
    for (AccessRule rule : rules) {
      Verdict verdict =
          passes.decide(guard, view(request, passes.asSent(), request.getRequestURI()), rule);
      if (verdict instanceof Verdict.Refuse refuse) {
        return Optional.of(refuse.reply());
      }
      ((Verdict.Pass) verdict)
          .replyHeaders()
          .forEach(header -> response.setHeader(header.name(), header.value()));
    }
    passes.principal().ifPresent(user -> request.setAttribute(PRINCIPAL, user));
    return Optional.empty();
  }

  public static boolean hasPasses(HttpServletRequest request) {
    return request.getAttribute(PASSES) != null;
  }

  /** Returns what a request has passed, which lasts through all its dispatches. */
  public static Passes passes(HttpServletRequest request) {
    if (request.getAttribute(PASSES) instanceof Passes known) {
      return known;
    }
    var passes = new Passes(headers(request));
    request.setAttribute(PASSES, passes);
    return passes;
  }

  /** Returns the request with the path that this dispatch is for. */
  public static WebRequest target(HttpServletRequest request) {
    return view(request, passes(request).asSent(), targetPath(request));
  }

  /** During an include, the request itself still shows the path of the page around it. */
  public static String targetPath(HttpServletRequest request) {
    return ofInclude(request, RequestDispatcher.INCLUDE_REQUEST_URI) instanceof String included
        ? included
        : request.getRequestURI();
  }

  /** Returns an attribute of the current include. Jetty keeps them for a later async dispatch. */
  public static @Nullable Object ofInclude(HttpServletRequest request, String attribute) {
    return request.getDispatcherType() == DispatcherType.INCLUDE
        ? request.getAttribute(attribute)
        : null;
  }

  private static List<Header> headers(HttpServletRequest request) {
    var names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    names.addAll(Collections.list(request.getHeaderNames()));
    return names.stream()
        .flatMap(name -> values(request, name).stream().map(value -> new Header(name, value)))
        .toList();
  }

  /** An application's wrapper often replaces a header in {@code getHeader} alone. */
  private static List<String> values(HttpServletRequest request, String name) {
    List<String> all = Collections.list(request.getHeaders(name));
    String first = request instanceof ServletRequestWrapper ? request.getHeader(name) : null;
    return first == null || all.contains(first) ? all : List.of(first);
  }

  public static WebRequest view(HttpServletRequest request) {
    return view(request, headers(request), request.getRequestURI());
  }

  /** Returns a client's request with the credentials that are hidden from the application. */
  public static WebRequest asSent(HttpServletRequest request) {
    return hasPasses(request) && request.getDispatcherType() == DispatcherType.REQUEST
        ? target(request)
        : view(request);
  }

  /** Returns a copy, since a decision may end on another thread. */
  private static WebRequest view(HttpServletRequest request, List<Header> headers, String path) {
    record Copy(
        @Override String method,
        @Override String origin,
        @Override String path,
        @Override Optional<String> query,
        @Override List<Header> headers,
        @Override Optional<InetAddress> peer)
        implements WebRequest {}
    String host =
        requireNonNullElse(
            request.getHeader("Host"), request.getServerName() + ":" + request.getServerPort());
    return new Copy(
        request.getMethod(),
        request.getScheme() + "://" + host,
        path,
        Optional.ofNullable(request.getQueryString()),
        headers,
        IpNetwork.parseAddress(request.getRemoteAddr().replaceAll("%.*|[\\[\\]]", "")));
  }

  /** Sets a reply's status and headers, and leaves its body to the caller. */
  public static void begin(WebReply reply, HttpServletResponse response) {
    response.setStatus(reply.status());
    reply.headers().forEach(header -> response.setHeader(header.name(), header.value()));
  }

  public static void send(WebReply reply, HttpServletResponse response) throws IOException {
    begin(reply, response);
    try {
      response.getOutputStream().write(reply.body().getBytes(UTF_8));
    } catch (IllegalStateException writerTaken) {
      // The servlet that forwarded this request had already asked for the writer.
      response.getWriter().write(reply.body());
    }
  }
}
