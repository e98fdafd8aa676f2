package io.gafaelfawr.server.internal.listener;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Throwables;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.site.ConfigException;
import io.gafaelfawr.site.internal.WiredSite;
import io.javalin.Javalin;
import io.javalin.compression.CompressionStrategy;
import io.javalin.http.HandlerType;
import java.io.Closeable;
import java.net.SocketException;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.nio.channels.UnresolvedAddressException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executor;
import org.eclipse.jetty.http.HttpStatus;
import org.eclipse.jetty.http.MimeTypes;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.io.ManagedSelector;
import org.eclipse.jetty.io.SelectorManager;
import org.eclipse.jetty.io.SocketChannelEndPoint;
import org.eclipse.jetty.server.Connector;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.eclipse.jetty.util.thread.Scheduler;

/** Javalin's server with the gateway as its one plugin, on a connector with limits. */
public final class HttpServer implements AutoCloseable {
  static final int MAX_HEADERS = 64 << 10;

  /** Longer than proxies keep idle connections, so that they, not we, close them. */
  private static final Duration IDLE = Duration.ofMinutes(2);

  /** Four times what an idle connection takes. */
  private static final int HEAP_PER_CONNECTION = 24 << 10;

  private final Javalin javalin;

  /** Starts to listen, or throws {@link ConfigException} if the address cannot be used. */
  public HttpServer(WiredSite site, LogSink sink, String host, int port) {
    var metrics = new Metrics(site, sink);
    Guard guard = site.guard().toBuilder().observer(new DecisionLog(sink, metrics)).build();
    GafaelfawrPlugin.Builder gateway = GafaelfawrPlugin.builder(guard).wholeServer(true);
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
              config.jetty.addConnector((server, unused) -> connector(server, host, port));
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
    try {
      javalin.start();
    } catch (RuntimeException e) {
      Throwable cause = Throwables.getRootCause(e);
      if (!(cause instanceof SocketException || cause instanceof UnresolvedAddressException)) {
        throw e;
      }
      throw new ConfigException(
          "Cannot listen on %s:%s: %s. Choose another address with --host or --port."
              .formatted(host, port, requireNonNullElse(cause.getMessage(), "unknown host")));
    }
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
    long heap = Runtime.getRuntime().maxMemory();
    var ledger = new Ledger(heap / 4, System::nanoTime);
    var connector =
        new ServerConnector(
            server,
            0,
            Math.min(4, Runtime.getRuntime().availableProcessors()),
            new CountedHeaders(http)) {
          @Override
          protected SocketChannelEndPoint newEndPoint(
              SocketChannel channel, ManagedSelector selector, SelectionKey key) {
            var link = new MeteredEndPoint(channel, selector, key, getScheduler(), ledger);
            link.setIdleTimeout(getIdleTimeout());
            return link;
          }

          @Override
          protected SelectorManager newSelectorManager(
              Executor executor, Scheduler scheduler, int selectors) {
            return new ServerConnectorManager(executor, scheduler, selectors) {
              /**
               * Opening and ending a connection, the tasks that are closeable, cost less than
               * waking a thread. Ending waits its turn, since the request that closed it is still
               * under way.
               */
              @Override
              protected void execute(Runnable task) {
                if (!(task instanceof Closeable) || !isRunning()) {
                  super.execute(task);
                } else if (task instanceof ManagedSelector.SelectorUpdate) {
                  task.run();
                } else {
                  chooseSelector().submit(unused -> task.run());
                }
              }
            };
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
            ? "Headers are limited to 64 KiB in " + CountedHeaders.MAX_LINES + " lines"
            : HttpStatus.getMessage(status);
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
    javalin.stop();
  }
}
