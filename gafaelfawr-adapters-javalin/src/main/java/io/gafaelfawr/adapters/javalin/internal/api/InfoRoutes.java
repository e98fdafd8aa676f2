package io.gafaelfawr.adapters.javalin.internal.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.adapters.http.internal.Links;
import io.gafaelfawr.adapters.http.internal.LogContext;
import io.gafaelfawr.adapters.http.internal.Presented;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.adapters.http.internal.SessionCookie;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.adapters.javalin.internal.intake.Shortcut;
import io.gafaelfawr.token.TokenData;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/**
 * Answers the two questions that every service asks about a token, with no servlet and without
 * blocking. Whatever is unusual, a refusal included, is left to the ordinary routes.
 */
public final class InfoRoutes implements Shortcut {
  private static final String USER_INFO = Router.API + "/user-info";
  private static final String TOKEN_INFO = Router.API + "/token-info";
  private static final List<Header> HEADERS = List.of(Refusal.JSON);
  private static final CompletionStage<Optional<WebReply>> DECLINED =
      completedFuture(Optional.empty());
  private final Guard guard;
  private final SessionCookie cookie;

  /** By the identity of a profile or listing, and for as long as the core keeps that. */
  private final Cache<Object, Optional<WebReply>> replies =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().build();

  public InfoRoutes(Guard guard) {
    this.guard = guard;
    this.cookie = new SessionCookie(guard.gate());
  }

  @Override
  public boolean takes(WebRequest request) {
    return (request.path().equals(USER_INFO) || request.path().equals(TOKEN_INFO))
        && request.method().equals("GET");
  }

  @Override
  public CompletionStage<Optional<WebReply>> answer(WebRequest request) {
    Presented presented = Presented.in(request.headers());
    Optional<Credentials> credentials =
        cookie
            .credentials(presented)
            .or(() -> presented.authorization().token().map(Credentials::of));
    if (credentials.isEmpty() || presented.sessionCookies().size() > 1) {
      return DECLINED;
    }
    Optional<InetAddress> address = guard.addressOf(request);
    return guard
        .gate()
        .access()
        .identify(credentials.get(), address)
        .thenCompose(
            decision ->
                decision instanceof Decision.Allowed
                    ? describe(request, decision.token().orElseThrow(), address)
                    : DECLINED)
        .exceptionally(failure -> failed(request, Optional.empty(), address, failure));
  }

  private CompletionStage<Optional<WebReply>> describe(
      WebRequest request, TokenData token, Optional<InetAddress> address) {
    return (request.path().equals(USER_INFO)
            ? guard
                .gate()
                .profiles()
                .lookUp(token)
                .thenApply(profile -> reply(profile, Views::profile))
            : guard
                .gate()
                .tokens()
                .describeRecent(token)
                .thenApply(info -> reply(info, Views::token)))
        .exceptionally(failure -> failed(request, Optional.of(token), address, failure));
  }

  private <T> Optional<WebReply> reply(T value, Function<T, JsonNode> view) {
    return replies.get(
        value,
        unused ->
            Optional.of(
                new WebReply(200, HEADERS, new String(Json.bytes(view.apply(value)), UTF_8))));
  }

  private static Optional<WebReply> failed(
      WebRequest request,
      Optional<TokenData> token,
      Optional<InetAddress> address,
      Throwable failure) {
    LogContext.begin(request.method(), Links.origin(request) + request.path(), address);
    try {
      token.ifPresent(LogContext::identify);
      return Optional.of(Refusal.of(failure).reply());
    } finally {
      LogContext.end();
    }
  }
}
