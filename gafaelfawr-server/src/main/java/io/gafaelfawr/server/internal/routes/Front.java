package io.gafaelfawr.server.internal.routes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gafaelfawr.server.internal.http.Refusal;
import io.gafaelfawr.server.internal.ingress.IngressRoutes;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import org.eclipse.jetty.http.MimeTypes;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/**
 * The first handler of every request. It tells Jetty that it never blocks, so that decisions are
 * made on the selector thread, and hands all other requests to a bounded pool.
 */
final class Front extends Handler.Wrapper {
  /** Answered here, so that not even a full pool can get a working process killed. */
  static final String LIVE = "/health/live";

  /** A request that has waited this long for a thread is shed. */
  private static final long MAX_WAIT_NANOS = Duration.ofMillis(1500).toNanos();

  private final IngressRoutes ingress;
  private final Executor workers;

  Front(IngressRoutes ingress, Executor workers) {
    super(true);
    this.ingress = ingress;
    this.workers = workers;
  }

  @Override
  public InvocationType getInvocationType() {
    return InvocationType.NON_BLOCKING;
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) {
    if (LIVE.equals(request.getHttpURI().getPath())) {
      response.getHeaders().put(MimeTypes.Type.APPLICATION_JSON.getContentTypeField());
      response.write(true, ByteBuffer.wrap("{\"status\":\"alive\"}".getBytes(UTF_8)), callback);
    } else if (!ingress.handle(request, response, callback)) {
      long queued = System.nanoTime();
      try {
        workers.execute(() -> handleBlocking(request, response, callback, queued));
      } catch (RejectedExecutionException e) {
        Refusal.OVERLOADED.send(response, false, callback);
      }
    }
    return true;
  }

  private void handleBlocking(Request request, Response response, Callback callback, long queued) {
    try {
      if (System.nanoTime() - queued > MAX_WAIT_NANOS) {
        Refusal.OVERLOADED.send(response, false, callback);
      } else if (request.getHttpURI().hasViolations()) {
        Refusal.of(400, "invalid_request", "The path is ambiguous or has illegal characters")
            .send(response, false, callback);
      } else if (!getHandler().handle(request, response, callback)) {
        Response.writeError(request, response, callback, 404);
      }
    } catch (Exception | Error e) {
      callback.failed(e);
    }
  }
}
