package io.gafaelfawr.adapters.javalin.internal.intake;

import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.Trailers;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.BufferUtil;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.Invocable;

/** Collects a request's body as it arrives, holding no thread meanwhile. */
final class Upload implements Invocable.Task {

  private static final Duration DEADLINE = Duration.ofSeconds(15);

  /** A request keeps these while it waits for a thread, at thirty times their size. */
  private static final int MAX_TRAILERS = 100;

  private static final Refusal TOO_SLOW =
      Refusal.of(
          408,
          "body_too_slow",
          "A request's body must arrive within " + DEADLINE.toSeconds() + " seconds");
  private static final Refusal BROKEN =
      Refusal.of(400, "invalid_request", "The request's body did not arrive whole");

  private final Request request;
  private final EndPoint link;
  private final long usualTimeout;
  private final long began = System.nanoTime();
  private final Consumer<byte[]> arrived;
  private final Response response;
  private final Callback done;
  private final ByteArrayOutputStream body = new ByteArrayOutputStream(0);
  private boolean refused;

  private Upload(Request request, Response response, Callback done, Consumer<byte[]> arrived) {
    this.request = request;
    this.link = request.getConnectionMetaData().getConnection().getEndPoint();
    this.usualTimeout = link.getIdleTimeout();
    this.arrived = arrived;
    this.response = response;
    this.done = done;
  }

  /** Passes the whole body to an action that must not block, or else refuses the request. */
  static void read(Request request, Response response, Callback done, Consumer<byte[]> arrived) {
    var upload = new Upload(request, response, done, arrived);
    if (request.getLength() > Call.MAX_BODY) {
      upload.refuseAndDrain();
    } else {
      upload.run();
    }
  }

  @Override
  public void run() {
    for (Content.Chunk chunk = request.read(); chunk != null; chunk = request.read()) {
      if (chunk instanceof Trailers end && end.getTrailers().size() > MAX_TRAILERS) {
        giveUp(BROKEN);
        return;
      }
      if (Content.Chunk.isFailure(chunk)) {
        giveUp(chunk.getFailure() instanceof TimeoutException ? TOO_SLOW : BROKEN);
        return;
      }
      boolean last = chunk.isLast();
      if (!refused) {
        body.writeBytes(BufferUtil.toArray(chunk.getByteBuffer()));
      }
      chunk.release();
      if (!refused && body.size() > Call.MAX_BODY) {
        refuseAndDrain();
        return;
      }
      if (last) {
        link.setIdleTimeout(usualTimeout);
        if (refused) {
          done.succeeded();
        } else {
          arrived.accept(body.toByteArray());
        }
        return;
      }
    }
    // Each byte restarts the idle timeout, so it is cut to what is left of the deadline.
    long left = DEADLINE.minusNanos(System.nanoTime() - began).toMillis();
    if (left <= 0) {
      giveUp(TOO_SLOW);
    } else {
      link.setIdleTimeout(left);
      request.demand(this);
    }
  }

  /** Many clients read no reply until they have sent everything, so the rest is discarded. */
  private void refuseAndDrain() {
    refused = true;
    response.getHeaders().put(HttpFields.CONNECTION_CLOSE);
    JettyExchange.send(
        Call.TOO_LARGE.reply(),
        response,
        Callback.from(InvocationType.NON_BLOCKING, this, done::failed));
  }

  private void giveUp(Refusal refusal) {
    link.setIdleTimeout(usualTimeout);
    if (refused) {
      done.succeeded();
    } else {
      JettyExchange.send(refusal.reply(), response, done);
    }
  }

  @Override
  public InvocationType getInvocationType() {
    return InvocationType.NON_BLOCKING;
  }
}
