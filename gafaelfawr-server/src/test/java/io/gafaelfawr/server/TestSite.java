package io.gafaelfawr.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.server.internal.cli.Cli;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.SiteFixture;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.nio.file.Path;
import java.time.Duration;

/** A site whose commands and servers run in this JVM, or by the launcher. */
public final class TestSite extends SiteFixture<TestSite> {
  /** How a command ended. */
  public record Result(int status, String out, String err) {}

  private final ByteArrayOutputStream log = new ByteArrayOutputStream();

  private int decisionPort = port;

  public TestSite(Path folder, String yaml) {
    super(folder, yaml);
  }

  @Override
  protected TestSite self() {
    return this;
  }

  @Override
  protected void initialize() {
    assertThat(cli("init")).extracting(Result::err).asString().contains("initialized");
  }

  public Result cli(String... arguments) {
    return cliReading("", arguments);
  }

  /** Runs a command with this text on its standard input. */
  public Result cliReading(String input, String... arguments) {
    var out = new ByteArrayOutputStream();
    var err = new ByteArrayOutputStream();
    int status =
        new Cli(environment, new ByteArrayInputStream(input.getBytes(UTF_8)), out, err)
            .run(arguments);
    return new Result(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Gives the server that {@link #start} runs a decision port. */
  public TestSite withDecisionPort() {
    decisionPort = Daemon.freePort();
    return this;
  }

  /** Returns the port that answers the proxy, which is the main one unless it has its own. */
  public int decisionPort() {
    return decisionPort;
  }

  /** Returns a client of that port. */
  public Client proxy() {
    return new Client("http://127.0.0.1:" + decisionPort).with("X-Original-URL", url + "/app");
  }

  /** Runs the server in this JVM. */
  public TestSite start() {
    String arguments =
        "run --port " + port + (decisionPort == port ? "" : " --decision-port " + decisionPort);
    var server = new Thread(() -> new Cli(environment, log, log).run(arguments.split(" ", -1)));
    server.start();
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(20))
        .until(() -> log().contains("\"Listening\"") || !server.isAlive());
    assertThat(server.isAlive()).as(log()).isTrue();
    own(
        () -> {
          server.interrupt();
          server.join();
        });
    return this;
  }

  /** Runs a server as its own process, through the launcher. */
  public Daemon launch(int onPort) {
    return launch("run", onPort);
  }

  /** Runs a command that listens on a port as its own process, through the launcher. */
  public Daemon launch(String command, int onPort) {
    return own(
        new Daemon(
            onPort,
            folder.resolve("server-" + onPort + ".log"),
            environment,
            ROOT.resolve("gafaelfawr"),
            command,
            "--port",
            onPort));
  }

  public String log() {
    return log.toString(UTF_8);
  }
}
