package io.gafaelfawr.adapters.javalin.internal.call;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.CharMatcher;
import com.google.common.collect.Sets;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.internal.Challenge;
import io.gafaelfawr.adapters.http.internal.LogContext;
import io.gafaelfawr.adapters.http.internal.RawPath;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.adapters.http.internal.SessionCookie;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scopes;
import io.javalin.config.JavalinState;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import io.javalin.http.HandlerType;
import io.javalin.http.HttpResponseException;
import io.javalin.router.ParsedEndpoint;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Registers the blocking routes, and turns what they throw into replies. */
public final class Router {
  public static final String API = "/auth/api/v1";

  /** The header whose value Javalin routes by, in place of the request's method. */
  public static final String OVERRIDE = "X-HTTP-Method-Override";

  private static final Refusal OVERRIDDEN =
      Refusal.of(400, "invalid_request", "Only a POST may override its method", "header", OVERRIDE);

  private final JavalinState javalin;
  private final Guard guard;
  private final SessionCookie cookie;
  private final Doorkeeper door;
  private final Set<Handler> handlers = Sets.newIdentityHashSet();

  public Router(
      JavalinState javalin, Guard guard, SessionCookie cookie, Optional<Token> bootstrapToken) {
    this.javalin = javalin;
    this.guard = guard;
    this.cookie = cookie;
    this.door =
        new Doorkeeper(
            guard.gate().access(),
            guard.gate().hosts(),
            bootstrapToken,
            new Challenge(guard.gate().baseUrl().host(), false, Scopes.of()));
  }

  /**
   * Returns whether Javalin would give a request to one of our routes, and not to the
   * application's.
   */
  public boolean serves(HttpServletRequest request) {
    // Javalin looks only among the WebSockets for a request with this header.
    return request.getHeader("Sec-WebSocket-Version") == null
        && serves(
            requireNonNullElse(request.getHeader(OVERRIDE), request.getMethod()),
            request.getRequestURI());
  }

  /** Returns whether one of our routes is the first for a method and a path. */
  public boolean serves(String method, String path) {
    String context = CharMatcher.is('/').trimTrailingFrom(javalin.router.contextPath);
    ParsedEndpoint match =
        path.startsWith(context) && method.matches("GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS")
            ? javalin.internalRouter.findFirstHttpHandlerEntry(
                HandlerType.findOrCreate(method), path.substring(context.length()))
            : null;
    return match != null && handlers.contains(match.endpoint.handler);
  }

  /** Answers unknown paths and methods in the API's own form. */
  public void refuseTheRest() {
    javalin.http.prefer405over404 = true;
    javalin.routes.exception(
        HttpResponseException.class,
        (e, context) ->
            call(context).refuse(e.getStatus() == 405 ? Refusal.NO_METHOD : Refusal.NO_ROUTE));
  }

  public void get(String path, Consumer<Call> route) {
    add(HandlerType.GET, path, route);
    add(HandlerType.HEAD, path, route);
  }

  public void post(String path, Consumer<Call> route) {
    add(HandlerType.POST, path, route);
  }

  public void put(String path, Consumer<Call> route) {
    add(HandlerType.PUT, path, route);
  }

  public void patch(String path, Consumer<Call> route) {
    add(HandlerType.PATCH, path, route);
  }

  public void delete(String path, Consumer<Call> route) {
    add(HandlerType.DELETE, path, route);
  }

  public void options(String path, Consumer<Call> route) {
    add(HandlerType.OPTIONS, path, route);
  }

  private void add(HandlerType method, String path, Consumer<Call> route) {
    // What a route does not find is named by the parameter that ends its path.
    Object[] missing =
        path.endsWith("}")
            ? new Object[] {"path", path.substring(path.lastIndexOf('{') + 1, path.length() - 1)}
            : new Object[0];
    Handler handler =
        context -> {
          Call call = call(context);
          // The query is left out, since that of /login holds secrets.
          LogContext.begin(method.name(), call.origin() + context.path(), call.address());
          try {
            // Javalin would take a path with its last parameter missing for the route above it.
            if (RawPath.hasEmptySegment(context.path())) {
              throw Refusal.NO_ROUTE.thrown();
            }
            // A write that came as a GET would be spared the check of its CSRF token.
            String sent = context.req().getMethod();
            if (!sent.equals(method.name()) && !sent.equals("POST")) {
              throw OVERRIDDEN.thrown();
            }
            route.accept(call);
            call.checkReplyHeaders();
          } catch (RefusedException e) {
            call.refuse(door.lapse(e).orElseGet(() -> Refusal.byRule(e, missing)));
          } catch (RuntimeException e) {
            call.refuse(Refusal.of(e));
          } finally {
            LogContext.end();
          }
        };
    handlers.add(handler);
    javalin.routes.addHttpHandler(method, path, handler);
  }

  private Call call(Context context) {
    return new Call(context, guard, cookie, door);
  }
}
