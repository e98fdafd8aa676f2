package io.gafaelfawr.server.internal.cli;

import com.sun.net.httpserver.HttpServer;
import io.gafaelfawr.adapters.kubernetes.IngressController;
import io.gafaelfawr.adapters.kubernetes.KubernetesOperator;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.server.internal.log.Logs;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.site.internal.config.Settings;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the Kubernetes operator until it is told to stop. */
@Command(
    name = "operator",
    description = "Reconcile GafaelfawrIngress and GafaelfawrServiceToken resources.")
final class OperatorCommand extends SiteCommand {
  @Option(names = "--port", description = "A port on which to answer probes (default: none).")
  Optional<Integer> port = Optional.empty();

  @Option(names = "--host", description = "The address for that (default 127.0.0.1).")
  String host = "127.0.0.1";

  @Override
  void run() throws IOException {
    Settings settings = settings();
    LogSink sink = Logs.start(cli().out, settings.logLevel());
    try (var shutdown = new Shutdown();
        sink;
        WiredSite site = open(settings, Optional.empty(), sink);
        var operator = start(site)) {
      Optional<HttpServer> probes =
          port.isPresent()
              ? Optional.of(answerProbes(port.get(), operator::isRunning))
              : Optional.empty();
      shutdown.await();
      probes.ifPresent(server -> server.stop(0));
    }
  }

  private static KubernetesOperator start(WiredSite site) {
    try {
      return KubernetesOperator.builder(site.gate(), site.baseUrl())
          .internalUrl(site.settings().web().internalUrl().orElse(site.baseUrl()))
          .controller(
              Text.constant(
                  IngressController.class, site.settings().ingressController().replace('-', '_')))
          .start();
    } catch (IllegalStateException e) {
      throw new CommandFailedException(String.valueOf(e.getMessage()));
    }
  }

  private HttpServer answerProbes(int onPort, BooleanSupplier healthy) throws IOException {
    HttpServer server;
    try {
      server = HttpServer.create(new InetSocketAddress(host, onPort), 0);
    } catch (SocketException e) {
      throw new CommandFailedException(
          "Cannot listen on " + host + ":" + onPort + ": " + e.getMessage());
    }
    // This prefix covers /health, which the reference's chart probes, and /health/live.
    server.createContext(
        "/health",
        exchange -> {
          try (exchange) {
            exchange.sendResponseHeaders(healthy.getAsBoolean() ? 200 : 503, -1);
          }
        });
    server.start();
    return server;
  }
}
