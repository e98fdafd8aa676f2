package io.gafaelfawr.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.server.internal.cli.Cli;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.FakeGitHub;
import io.gafaelfawr.testing.Servers;
import io.gafaelfawr.token.Token;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * A site's folder and environment, with commands and servers run in this JVM or by the launcher.
 */
public final class TestSite implements AutoCloseable {
  public static final String API = "/auth/api/v1";
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  public static final String BOOTSTRAP = "gt-" + "B".repeat(22) + "." + "b".repeat(22);

  /** How a command ended. */
  public record Result(int status, String out, String err) {}

  public final Path folder;
  public final int port = Daemon.freePort();
  public final String url = "http://127.0.0.1:" + port;
  public final Map<String, String> environment = new HashMap<>();
  private final ByteArrayOutputStream log = new ByteArrayOutputStream();
  private final Deque<AutoCloseable> owned = new ArrayDeque<>();
  public Servers.Redis redis;
  public Servers.Postgres postgres;

  /** Describes a standalone site with this configuration. */
  public TestSite(Path folder, String yaml) {
    this.folder = folder;
    set("CONFIG_PATH", write("gafaelfawr.yaml", yaml.isEmpty() ? "{}" : yaml))
        .set("DATA_DIR", folder.resolve("data"))
        .set("BOOTSTRAP_TOKEN", BOOTSTRAP);
  }

  public Path write(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public TestSite set(String variable, Object value) {
    environment.put("GAFAELFAWR_" + variable, value.toString());
    return this;
  }

  public <T extends AutoCloseable> T own(T resource) {
    owned.push(resource);
    return resource;
  }

  /** Moves the site to a Redis and a PostgreSQL database of its own. */
  public TestSite shared() {
    redis = own(new Servers.Redis());
    postgres = Servers.postgres();
    environment.putIfAbsent("GAFAELFAWR_BASE_URL", url);
    set("DATABASE_URL", postgres.url())
        .set("REDIS_PERSISTENT_URL", redis.url())
        .set("SESSION_SECRET", Storage.generateSessionSecret().reveal());
    assertThat(cli("init")).extracting(Result::err).asString().contains("initialized");
    return this;
  }

  public TestSite sharedIf(boolean shared) {
    return shared ? shared() : this;
  }

  /** Gives the site a stand-in GitHub, for a configuration whose client ID is {@code client-id}. */
  public FakeGitHub gitHub() {
    FakeGitHub github = own(new FakeGitHub());
    set("GITHUB_URL", github.url).set("GITHUB_CLIENT_SECRET", "client-secret");
    return github;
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

  /** Runs the server in this JVM. */
  public TestSite start() {
    var server =
        new Thread(
            () -> new Cli(environment, log, log).run("run", "--port", Integer.toString(port)));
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

  public Client client() {
    return new Client(url).with("X-Original-URL", url + "/app");
  }

  public Client admin() {
    return client().bearer(BOOTSTRAP);
  }

  /** Returns a new token for a bot, or for a person with UID 77. */
  public String token(String username, String... scopes) {
    String kind =
        username.startsWith("bot-")
            ? "'service'"
            : "'user','uid':77,'token_name':'" + UUID.randomUUID() + "'";
    Reply reply =
        admin()
            .send(
                "POST",
                API + "/tokens",
                "{'username':'%s','token_type':%s,'scopes':%s}"
                    .formatted(username, kind, Json.strings(List.of(scopes))));
    assertThat(reply.status()).as(reply.text()).isEqualTo(201);
    return reply.json().get("token").asText();
  }

  public static String key(String token) {
    return Token.parse(token).key().value();
  }

  /** Logs a browser in through the stand-in GitHub, and returns it with its CSRF token. */
  public static Client logIn(Client browser, String base, String username) {
    String state =
        browser.get("/login?" + Client.query("rd", base + "/app")).redirectQuery().get("state");
    Client.Reply back = browser.get("/login?" + Client.query("code", username, "state", state));
    assertThat(back.header("Location")).as(back.text()).isEqualTo(base + "/app");
    return browser.with("X-CSRF-Token", browser.get(API + "/login").json().get("csrf").asText());
  }

  public Client logIn(String username) {
    return logIn(client(), url, username);
  }

  @Override
  public void close() throws Exception {
    while (!owned.isEmpty()) {
      owned.pop().close();
    }
  }
}
