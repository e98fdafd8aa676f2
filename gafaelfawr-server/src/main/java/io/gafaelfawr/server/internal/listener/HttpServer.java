package io.gafaelfawr.server.internal.listener;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Throwables;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.adapters.netty.DecisionPort;
import io.gafaelfawr.internal.Ledger;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.site.ConfigException;
import io.gafaelfawr.site.internal.WiredSite;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.http.HandlerType;
import java.io.IOException;
import java.net.SocketException;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.eclipse.jetty.http.HttpException;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.MimeTypes;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.EndPoint;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.io.SocketChannelEndPoint;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;

/**
 * Javalin's server with the gateway as its one plugin, on a connector with limits, and beside it
 * the decision port if there is one.
 */
public final class HttpServer implements AutoCloseable {
  static final int MAX_HEADERS = 64 << 10;
  static final int MAX_LINES = 500;

  /** Longer than proxies keep idle connections, so that they, not we, close them. */
  private static final Duration IDLE = Duration.ofMinutes(2);

  /** Four times what an idle connection takes. */
  private static final int HEAP_PER_CONNECTION = 24 << 10;

  private final Javalin javalin;
  private final Optional<DecisionPort> decisions;

  /** Where to listen. */
  public record Address(String host, int port) {}

  /** Starts to listen, or throws {@link ConfigException} if an address cannot be used. */
  public HttpServer(WiredSite site, LogSink sink, Address main, Optional<Address> forDecisions) {
    var metrics = new Metrics(site, sink);
    Guard guard = site.guard().toBuilder().observer(new DecisionLog(sink, metrics)).build();
    GafaelfawrPlugin.Builder gateway =
        GafaelfawrPlugin.builder(guard).wholeServer(true).ingress(forDecisions.isEmpty());
    site.settings().web().bootstrapToken().ifPresent(gateway::bootstrapToken);
    javalin =
        Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.startup.startupWatcherEnabled = false;

              config.http.compressionStrategy = CompressionStrategy.NONE;
              config.jetty.threadPool = new QueuedThreadPool(16, 2);
              config.jetty.modifyServer(
                  server -> {
                    server.setDynamic(false);

                    server.setErrorHandler(HttpServer::refuseMalformed);
                    server.setStopTimeout(Duration.ofSeconds(10).toMillis());
                  });
              config.jetty.addConnector(
                  (server, unused) -> connector(server, main.host, main.port));
              config.registerPlugin(gateway.build());
              for (HandlerType method : List.of(HandlerType.GET, HandlerType.HEAD)) {
                config.routes.addHttpHandler(
                    method,
                    "/metrics",
                    context ->
                        context
                            .contentType("text/plain; version=0.0.4; charset=utf-8")
                            .result(metrics.scrape()));
              }
            });
    // First, since a probe that finds the main port open takes the whole server to be ready.
    decisions = forDecisions.map(address -> listen(guard, address));
    try {
      javalin.start();
    } catch (RuntimeException e) {
      decisions.ifPresent(DecisionPort::close);
      Throwable cause = Throwables.getRootCause(e);
      throw cause instanceof SocketException || cause instanceof UnresolvedAddressException
          ? unusable(main, "--", cause)
          : e;
    }
  }

  private static DecisionPort listen(Guard guard, Address address) {
    try {
      return DecisionPort.builder(guard).host(address.host).port(address.port).start();
    } catch (IOException e) {
      throw unusable(address, "--decision-", e);
    }
  }

  private static ConfigException unusable(Address address, String flags, Throwable cause) {
    return new ConfigException(
        "Cannot listen on %s:%s: %s. Choose another address with %shost or %sport."
            .formatted(
                address.host,
                address.port,
                requireNonNullElse(cause.getMessage(), "unknown host"),
                flags,
                flags));
  }

  private static Connector connector(Server server, String host, int port) {
    var http = new HttpConfiguration();
    http.setRequestHeaderSize(MAX_HEADERS);
    http.setResponseHeaderSize(4 << 10);
    // The client's cookies come back, with our own headers besides.
    http.setMaxResponseHeaderSize(2 * MAX_HEADERS);
    http.setSendServerVersion(false);
    // Envoy appends whatever path the client sent. Front refuses ambiguous ones for other routes.
    http.setUriCompliance(UriCompliance.UNSAFE);
    // A proxy's connection carries many users' credentials, which the cache would only churn
    // through.
    http.setHeaderCacheSize(0);
    http.setHeaderCacheCaseSensitive(true);
    http.addCustomizer(
        (request, unused) -> {
          if (request.getHeaders().size() > MAX_LINES) {
            throw new HttpException.RuntimeException(
                HttpStatus.REQUEST_HEADER_FIELDS_TOO_LARGE_431);
          }
          return request;
        });
    long heap = Runtime.getRuntime().maxMemory();
    var ledger = new Ledger<EndPoint>(heap / 4, System::nanoTime, EndPoint::close);
    var connector =
        new ServerConnector(
            server,
            0,
            Math.min(4, Runtime.getRuntime().availableProcessors()),
            new HttpConnectionFactory(http)) {
          @Override
          protected SocketChannelEndPoint newEndPoint(
              SocketChannel channel, ManagedSelector selector, SelectionKey key) {
            var link = new MeteredEndPoint(channel, selector, key, getScheduler(), ledger);
            link.setIdleTimeout(getIdleTimeout());
            return link;
          }
        };
    // At the limit, idle connections make way for new ones.
    var limit =
        new NetworkConnectionLimit((int) Math.min(50_000, heap / HEAP_PER_CONNECTION), connector);
    limit.setEndPointIdleTimeout(1000);
    server.addBean(limit);
    connector.setHost(host);
    connector.setPort(port);
    connector.setAcceptQueueSize(1024);
    connector.setIdleTimeout(IDLE.toMillis());
    return connector;
  }

  /** Answers what Jetty refuses before any route sees it, such as headers over the limit. */
  private static boolean refuseMalformed(Request request, Response response, Callback callback) {
    int status = response.getStatus();
    String message =
        status == 431 || status == 414
            ? "Headers are limited to 64 KiB in " + MAX_LINES + " lines"
            : HttpStatus.getMessage(status);
    if (status == 431) {
      response.getHeaders().put(HttpFields.CONNECTION_CLOSE);
    }
    response.getHeaders().put(MimeTypes.Type.APPLICATION_JSON.getContentTypeField());
    Content.Sink.write(
        response,
        true,
        "{\"detail\":[{\"msg\":\"%s\",\"type\":\"%s\"}]}"
            .formatted(message, status >= 500 ? "internal_error" : "invalid_request"),
        callback);
    return true;
  }

  /** Returns each of Javalin's routes as its method and path. */
  List<String> routes() {
    return javalin.unsafe.internalRouter.allHttpHandlers().stream()
        .map(route -> route.endpoint.method + " " + route.endpoint.path)
        .toList();
  }

  /** Stops listening, and waits for the requests under way. */
  @Override
  public void close() {
    CompletableFuture<?> drained =
        CompletableFuture.runAsync(
            () -> decisions.ifPresent(DecisionPort::close),
            task -> new Thread(task, "drain").start());
    javalin.stop();
    drained.join();
  }
}
