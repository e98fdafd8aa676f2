package io.gafaelfawr.adapters.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Scopes;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** Answers the two questions that every service asks about a token, without blocking. */
public final class InfoRoutes {
  private static final String USER_INFO = "/auth/api/v1/user-info";
  private static final String TOKEN_INFO = "/auth/api/v1/token-info";
  private static final List<Header> HEADERS = List.of(Refusal.JSON);

  private final Gafaelfawr gate;
  private final Function<WebRequest, Optional<InetAddress>> addresses;
  private final SessionCookie cookie;
  private final Challenge challenge;

  /** By the identity of a profile or listing, and for as long as the core keeps that. */
  private final Cache<Object, WebReply> replies =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().build();

  public InfoRoutes(Guard guard) {
    this.gate = guard.gate();
    this.addresses = guard::addressOf;
    this.cookie = new SessionCookie(gate);
    this.challenge = new Challenge(gate.baseUrl().host(), false, Scopes.of());
  }

  public static boolean has(String path) {
    return path.equals(USER_INFO) || path.equals(TOKEN_INFO);
  }

  /** Returns the reply to a GET of one of those paths. The stage never fails. */
  public CompletionStage<WebReply> answer(WebRequest request) {
    Presented presented = Presented.in(request.headers());
    Optional<InetAddress> address = addresses.apply(request);
    return (presented.sessionCookies().size() < 2
            ? answer(request, presented, cookie.credentials(presented), address)
            : cookie
                .choose(presented)
                .thenCompose(session -> answer(request, presented, session, address)))
        .exceptionally(failure -> failed(request, Optional.empty(), address, failure));
  }

  private CompletionStage<WebReply> answer(
      WebRequest request,
      Presented presented,
      Optional<Credentials> session,
      Optional<InetAddress> address) {
    Optional<Credentials> credentials =
        session.or(() -> presented.authorization().token().map(Credentials::of));
    if (credentials.isEmpty()) {
      return refused(
          presented.objection(challenge).orElse(challenge.refusal(Decision.Reason.NO_CREDENTIALS)));
    }
    return gate.access()
        .identify(credentials.get(), address)
        .thenCompose(
            decision ->
                decision instanceof Decision.Denied denied
                    ? refused(challenge.refusal(denied.reason()))
                    : describe(request, decision.token().orElseThrow(), address));
  }

  /** The API words its refusals as the route for nginx does. */
  private static CompletionStage<WebReply> refused(Refusal refusal) {
    return completedFuture(refusal.reply(true, List.of()));
  }

  private CompletionStage<WebReply> describe(
      WebRequest request, TokenData token, Optional<InetAddress> address) {
    return (request.path().equals(USER_INFO)
            ? gate.profiles().lookUp(token).thenApply(profile -> reply(profile, InfoViews::profile))
            : gate.tokens().describeRecent(token).thenApply(info -> reply(info, InfoViews::token)))
        .exceptionally(failure -> failed(request, Optional.of(token), address, failure));
  }

  private <T> WebReply reply(T value, Function<T, JsonNode> view) {
    return replies.get(
        value,
        unused -> new WebReply(200, HEADERS, new String(Json.bytes(view.apply(value)), UTF_8)));
  }

  private static WebReply failed(
      WebRequest request,
      Optional<TokenData> token,
      Optional<InetAddress> address,
      Throwable failure) {
    LogContext.begin(request.method(), Links.origin(request) + request.path(), address);
    try {
      token.ifPresent(LogContext::identify);
      return Refusal.of(failure).reply();
    } finally {
      LogContext.end();
    }
  }
}
