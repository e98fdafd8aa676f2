package io.gafaelfawr.server.internal.cli;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.server.internal.listener.HttpServer;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.server.internal.log.Logs;
import io.gafaelfawr.server.internal.setup.FirstGroup;
import io.gafaelfawr.site.ConfigException;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.site.internal.config.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.ScheduledExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Runs the server until it is told to stop. */
@Command(name = "run", description = "Start the server. With no configuration, it runs standalone.")
final class RunCommand extends SiteCommand {
  private static final Logger log = LoggerFactory.getLogger(RunCommand.class);

  @Option(names = "--port", description = "The port to listen on (default 8080).")
  int port = 8080;

  @Option(names = "--host", description = "The address to listen on (default 127.0.0.1).")
  String host = "127.0.0.1";

  @Option(
      names = "--decision-port",
      paramLabel = "<port>",
      description =
          "A second, private port for the proxy's questions. The main port then has no /ingress.")
  Optional<Integer> decisionPort = Optional.empty();

  @Option(
      names = "--decision-host",
      paramLabel = "<host>",
      description = "The address of that port (default 127.0.0.1).")
  Optional<String> decisionHost = Optional.empty();

  @Override
  void run() {
    checkArgument(port >= 1 && port <= 65_535, "--port must be between 1 and 65535");
    decisionPort.ifPresent(
        second ->
            checkArgument(
                second >= 1 && second <= 65_535 && second != port,
                "--decision-port must be between 1 and 65535, and not the same as --port"));
    checkArgument(
        decisionHost.isEmpty() || decisionPort.isPresent(),
        "--decision-host needs --decision-port");
    Settings settings = settings();
    LogSink sink = Logs.start(cli().out, settings.logLevel());
    try (var shutdown = new Shutdown();
        sink;
        WiredSite site = open(settings, Optional.of(ownUrl()), sink)) {
      site.storage().checkTokenStore();
      FirstGroup.create(site);
      FirstGroup.admitAdministrators(site);
      ScheduledExecutorService housekeeping = Futures.scheduler("maintenance");
      var server =
          new HttpServer(
              site,
              sink,
              new HttpServer.Address(host, port),
              decisionPort.map(
                  second -> new HttpServer.Address(decisionHost.orElse("127.0.0.1"), second)));
      try (server) {
        log.atInfo()
            .addKeyValue("host", host)
            .addKeyValue("port", port)
            .addKeyValue("decision_port", decisionPort.orElse(null))
            .addKeyValue("version", GafaelfawrPlugin.version())
            .log("Listening");
        if (site.isStandalone()) {
          site.rememberServerUrl(ownUrl());
          Futures.repeat(housekeeping, Duration.ofHours(1), () -> maintain(site));
          cli().err.print(Welcome.text(site, ownUrl(), configFile()));
        }
        shutdown.await();
        log.info("Stopping");
      } finally {
        housekeeping.shutdown();
      }
    }
  }

  /** Another terminal may lack the variable, so its file counts as given too. */
  private Optional<Path> configFile() {
    return configPath.or(
        () ->
            Optional.ofNullable(cli().environment.get("GAFAELFAWR_CONFIG_PATH"))
                .filter(name -> !name.isEmpty())
                .map(Path::of));
  }

  private WebUrl ownUrl() {
    String name =
        host.equals("0.0.0.0") || host.equals("::")
            ? "127.0.0.1"
            : host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    return WebUrl.tryParse("http://" + name + ":" + port)
        .orElseThrow(() -> new ConfigException("--host must be a host name or an IP address"));
  }

  /** A standalone site has no cron job to do this. */
  private static void maintain(WiredSite site) {
    try {
      log.info(site.maintain());
    } catch (RuntimeException e) {
      log.error("Maintenance failed", e);
    }
  }
}
