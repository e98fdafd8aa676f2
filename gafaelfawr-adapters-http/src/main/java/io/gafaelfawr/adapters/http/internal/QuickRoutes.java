package io.gafaelfawr.adapters.http.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.WebRequest;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** The routes that are answered on a listener's own thread, whichever listener that is. */
public final class QuickRoutes {
  /** Answered here, so that not even a full pool can get a working process killed. */
  public static final String LIVE = "/health/live";

  private static final Optional<CompletionStage<WebReply>> ALIVE =
      Optional.of(
          completedFuture(new WebReply(200, List.of(Refusal.JSON), "{\"status\":\"alive\"}")));

  private final Guard guard;
  private final InfoRoutes info;
  private final boolean ingress;

  /** Makes the routes, with or without {@code /ingress/*}. */
  public QuickRoutes(Guard guard, boolean ingress) {
    this.guard = guard;
    this.info = new InfoRoutes(guard);
    this.ingress = ingress;
  }

  /** Returns the reply without blocking, if the request is for one of them. */
  public Optional<CompletionStage<WebReply>> answer(WebRequest request) {
    String path = request.path();
    if (path.startsWith("/ingress/")) {
      return ingress ? guard.answerProxy(request) : Optional.empty();
    }
    if (InfoRoutes.has(path)
        && (request.method().equals("GET") || request.method().equals("HEAD"))) {
      return Optional.of(info.answer(request));
    }
    return path.equals(LIVE) ? ALIVE : Optional.empty();
  }
}
