package io.gafaelfawr.adapters.javalin.internal.intake;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Strings;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.internal.InfoRoutes;
import io.gafaelfawr.adapters.http.internal.QuickRoutes;
import io.gafaelfawr.adapters.http.internal.RawPath;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.adapters.http.internal.Spellings;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.internal.Futures;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.http.HttpURI;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.component.LifeCycle;

/**
 * Stands before Javalin, and hands our requests to bounded pools once their body is in. In a whole
 * server it takes every request and never blocks, so that decisions are made on the selector's
 * thread.
 */
public final class Front extends Handler.Wrapper {

  /** A request that has waited this long for a thread is shed. */
  private static final long MAX_WAIT_NANOS = Duration.ofMillis(1500).toNanos();

  /** Parsing can take a hundred times a body's size, so those over this have two threads. */
  private static final int SMALL_BODY = 4 << 10;

  private static final String SCHEME = "X-Forwarded-Proto";

  private final Guard guard;
  private final Router router;
  private final QuickRoutes quick;
  private final boolean wholeServer;
  private final ExecutorService workers = Futures.boundedPool("http", 32, 256);
  private final ExecutorService largeBodies = Futures.boundedPool("http-large", 2, 16);

  /** Anyone can make a login wait for the provider, so logins wait only for one another. */
  private final ExecutorService logins = Futures.boundedPool("http-login", 32, 256);

  private final Semaphore longReplies = new Semaphore(16);

  public Front(Guard guard, Router router, QuickRoutes quick, boolean wholeServer) {
    super(true);
    this.quick = quick;
    this.guard = guard;
    this.router = router;
    this.wholeServer = wholeServer;
  }

  /** Wraps whatever handlers an application's server has by the time that it starts. */
  public void standBefore(Server server) {
    server.addEventListener(
        new LifeCycle.Listener() {
          @Override
          public void lifeCycleStarting(LifeCycle starting) {
            server.insertHandler(Front.this);
          }
        });
  }

  @Override
  protected void doStop() throws Exception {
    super.doStop();
    List.of(workers, largeBodies, logins).forEach(ExecutorService::shutdown);
  }

  @Override
  public InvocationType getInvocationType() {
    return wholeServer ? InvocationType.NON_BLOCKING : super.getInvocationType();
  }

  @Override
  public boolean handle(Request request, Response response, Callback callback) throws Exception {
    var exchange = new JettyExchange(request);
    if (!wholeServer && !isOurs(exchange)) {
      return super.handle(request, response, callback);
    }
    Optional<CompletionStage<WebReply>> answer =
        !wholeServer
                || request.getHttpURI().getFragment() != null
                || (InfoRoutes.has(exchange.path()) && hasBody(request))
            ? Optional.empty()
            : quick.answer(exchange);
    if (answer.isPresent()) {
      Futures.whenDone(
          answer.get(),
          (reply, failure) ->
              JettyExchange.send(
                  reply != null ? reply : Refusal.of(requireNonNull(failure)).reply(),
                  response,
                  callback));
    } else if (!guard.isFromProxy(exchange) && exchange.header(SCHEME).isPresent()) {
      admit(withoutScheme(request), response, callback);
    } else {
      admit(request, response, callback);
    }
    return true;
  }

  private boolean isOurs(JettyExchange exchange) {
    String method = exchange.header(Router.OVERRIDE).orElse(exchange.method());
    String path = exchange.path();
    return router.serves(method, path)
        || (path.contains("%") && router.serves(method, Spellings.plain(path)));
  }

  /** Keeps our routes from making links with a scheme that the client itself has claimed. */
  private static Request withoutScheme(Request request) {
    HttpFields kept = HttpFields.build(request.getHeaders()).remove(SCHEME).asImmutable();
    return new Request.Wrapper(request) {
      @Override
      public HttpFields getHeaders() {
        return kept;
      }
    };
  }

  private static boolean hasBody(Request request) {
    return request.getLength() > 0 || request.getHeaders().contains(HttpHeader.TRANSFER_ENCODING);
  }

  private void admit(Request request, Response response, Callback callback) {
    objection(request.getHttpURI())
        .ifPresentOrElse(
            refusal -> JettyExchange.send(refusal.reply(), response, callback),
            () ->
                Upload.read(
                    request,
                    response,
                    callback,
                    body -> enqueue(request, body, response, callback)));
  }

  private static Optional<Refusal> objection(HttpURI uri) {
    String path = Strings.nullToEmpty(uri.getPath());
    if (RawPath.hasDotSegment(path)) {
      return Optional.of(Refusal.AMBIGUOUS_PATH);
    }
    if (RawPath.hasEmptySegment(path)) {
      return Optional.of(Refusal.NO_ROUTE);
    }
    return Optional.of(Refusal.AMBIGUOUS_PATH)
        .filter(unused -> uri.hasViolations() || uri.getFragment() != null);
  }

  private void enqueue(Request request, byte[] body, Response response, Callback callback) {
    request.setAttribute(Call.BODY, body);
    ExecutorService pool =
        body.length > SMALL_BODY
            ? largeBodies
            : request.getHttpURI().getPath().matches("(?!.*/auth/).*/log(in|out)")
                ? logins
                : workers;
    long queued = System.nanoTime();
    try {
      pool.execute(
          () -> {
            if (System.nanoTime() - queued > MAX_WAIT_NANOS) {
              JettyExchange.send(Refusal.OVERLOADED.reply(), response, callback);
            } else {
              handleBlocking(request, new HeldReply(request, response, callback, longReplies));
            }
          });
    } catch (RejectedExecutionException e) {
      JettyExchange.send(Refusal.OVERLOADED.reply(), response, callback);
    }
  }

  private void handleBlocking(Request request, HeldReply reply) {
    try {
      if (!getHandler().handle(request, reply, reply)) {
        JettyExchange.send(Refusal.NO_ROUTE.reply(), reply, reply);
      }
    } catch (Exception | Error e) {
      reply.failed(e);
    }
  }
}
