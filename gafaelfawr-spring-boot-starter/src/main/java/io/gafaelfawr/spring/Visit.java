package io.gafaelfawr.spring;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.http.GafaelfawrFilter;
import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.adapters.http.RequestGuard;
import io.gafaelfawr.adapters.http.Verdict;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.WebRequest;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What is known of one request, through all its dispatches. It finds the user and refuses nobody:
 * only Spring Security knows whether the path needs one, so a refusal is kept until that asks.
 */
final class Visit implements RequestGuard {
  private static final AccessRule ANY_USER = AccessRule.builder().build();
  private static final Pattern BEARER = Pattern.compile("(?i)Bearer\\s");
  private static final String ATTRIBUTE = Visit.class.getName();

  private final RequestGuard guard;
  private final boolean bearer;
  private final boolean replayable;
  private final Filter identifier;
  private volatile @Nullable WebReply refusal;

  /** The headers are read here, before the guard hides them. */
  private Visit(RequestGuard guard, HttpServletRequest request) {
    String authorization = request.getHeader("Authorization");
    this.guard = guard;
    bearer = authorization != null && BEARER.matcher(authorization).lookingAt();
    replayable = request.getHeader("Cookie") != null || (authorization != null && !bearer);
    identifier = GafaelfawrFilter.of(this, ANY_USER);
  }

  static Visit begin(RequestGuard guard, HttpServletRequest request) {
    Visit visit = of(request).orElseGet(() -> new Visit(guard, request));
    request.setAttribute(ATTRIBUTE, visit);
    return visit;
  }

  static Optional<Visit> of(ServletRequest request) {
    return Optional.ofNullable((Visit) request.getAttribute(ATTRIBUTE));
  }

  /** Returns the user whom the guard has found so far. */
  static Optional<GafaelfawrPrincipal> user(ServletRequest request) {
    return Optional.ofNullable(
        (GafaelfawrPrincipal) request.getAttribute(GafaelfawrPrincipal.class.getName()));
  }

  /** Returns a filter that finds the user, hides our credentials, and stops only for an outage. */
  Filter identifier() {
    return identifier;
  }

  /** Returns whether a bearer token, which no browser sends by itself, gave us this user. */
  boolean provedByBearer(GafaelfawrPrincipal user) {
    return bearer && !user.isFromCookie();
  }

  /** Returns whether the request has anything that a browser would add for another site's form. */
  boolean isReplayable() {
    return replayable;
  }

  Optional<WebReply> refusal() {
    return Optional.ofNullable(refusal);
  }

  @Override
  public void validate(AccessRule rule) {
    guard.validate(rule);
  }

  @Override
  public CompletionStage<Verdict> decide(WebRequest request, AccessRule rule) {
    return guard
        .decide(request, rule)
        .thenApply(
            verdict -> {
              // In an outage we do not know that there is no user, so nothing may go on as if we
              // did.
              if (verdict instanceof Verdict.Refuse refuse && refuse.reply().status() < 500) {
                refusal = refuse.reply();
                return new Verdict.Pass(Optional.empty(), List.of(), List.of());
              }
              return verdict;
            });
  }

  /** Sends a reply, except that an include is left out and an error keeps its own status. */
  static void send(WebReply reply, ServletRequest request, HttpServletResponse response)
      throws IOException {
    DispatcherType type = request.getDispatcherType();
    if (type == DispatcherType.INCLUDE || type == DispatcherType.ERROR) {
      return;
    }
    response.setStatus(reply.status());
    reply.headers().forEach(header -> response.setHeader(header.name(), header.value()));
    try {
      response.getOutputStream().write(reply.body().getBytes(UTF_8));
    } catch (IllegalStateException e) {
      // A view that forwarded the request has the writer already.
      response.getWriter().write(reply.body());
    }
  }
}
