package io.gafaelfawr.testing;

import io.gafaelfawr.testing.Client.Reply;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.ArrayDeque;
import java.util.Base64;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.UUID;

/** A site's folder, environment and clients. A subclass says how it is run. */
public abstract class SiteFixture<S extends SiteFixture<S>> implements AutoCloseable {
  public static final String API = "/auth/api/v1";
  public static final Path ROOT = Path.of("..").toAbsolutePath().normalize();
  public static final String BOOTSTRAP = "gt-" + "B".repeat(22) + "." + "b".repeat(22);

  /** A site whose people log in through {@link #gitHub}. */
  public static final String GITHUB_SITE =
      """
      github: {clientId: client-id}
      initialAdmins: [root]
      errorFooter: <b>Ask the desk</b>
      groupMapping: {"read:all": [{github: {organization: Lab, team: science}}]}
      quota: {default: {api: {scarce: 1, demo: 1000}}}
      """;

  public final Path folder;
  public final int port = Daemon.freePort();
  public final String url = "http://127.0.0.1:" + port;
  public final Map<String, String> environment = new HashMap<>();
  private final Deque<AutoCloseable> owned = new ArrayDeque<>();
  public Servers.Redis redis;
  public Servers.Postgres postgres;

  /** Describes a standalone site with this configuration. */
  protected SiteFixture(Path folder, String yaml) {
    this.folder = folder;
    environment.put(
        "GAFAELFAWR_CONFIG_PATH",
        write("gafaelfawr.yaml", yaml.isEmpty() ? "{}" : yaml).toString());
    environment.put("GAFAELFAWR_DATA_DIR", folder.resolve("data").toString());
    environment.put("GAFAELFAWR_BOOTSTRAP_TOKEN", BOOTSTRAP);
  }

  protected abstract S self();

  /** Creates the tables and the first administrators. */
  protected abstract void initialize();

  public final Path write(String name, String text) {
    try {
      return Files.writeString(folder.resolve(name), text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public S set(String variable, Object value) {
    environment.put("GAFAELFAWR_" + variable, value.toString());
    return self();
  }

  public <T extends AutoCloseable> T own(T resource) {
    owned.push(resource);
    return resource;
  }

  /** Moves the site to a Redis and a PostgreSQL database of its own. */
  public S shared() {
    redis = own(new Servers.Redis());
    postgres = Servers.postgres();
    environment.putIfAbsent("GAFAELFAWR_BASE_URL", url);
    set("DATABASE_URL", postgres.url())
        .set("REDIS_PERSISTENT_URL", redis.url())
        .set(
            "SESSION_SECRET",
            Base64.getUrlEncoder().encodeToString(new SecureRandom().generateSeed(32)));
    initialize();
    return self();
  }

  public S sharedIf(boolean shared) {
    return shared ? shared() : self();
  }

  /** Gives the site a stand-in GitHub, for a configuration whose client ID is {@code client-id}. */
  public FakeGitHub gitHub() {
    FakeGitHub github = own(new FakeGitHub());
    set("GITHUB_URL", github.url).set("GITHUB_CLIENT_SECRET", "client-secret");
    return github;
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
                    .formatted(username, kind, Client.JSON.valueToTree(scopes).toString()));
    require(reply.status() == 201, reply);
    return reply.json().get("token").asText();
  }

  public static String key(String token) {
    return token.substring("gt-".length(), token.indexOf('.'));
  }

  /** Logs a browser in through the stand-in GitHub, and returns it with its CSRF token. */
  public static Client logIn(Client browser, String base, String username) {
    String state =
        browser.get("/login?" + Client.query("rd", base + "/app")).redirectQuery().get("state");
    Client.Reply back = browser.get("/login?" + Client.query("code", username, "state", state));
    require((base + "/app").equals(back.header("Location")), back);
    return browser.with("X-CSRF-Token", browser.get(API + "/login").json().get("csrf").asText());
  }

  public Client logIn(String username) {
    return logIn(client(), url, username);
  }

  private static void require(boolean expected, Reply reply) {
    if (!expected) {
      throw new AssertionError("Unexpected " + reply);
    }
  }

  @Override
  public void close() {
    while (!owned.isEmpty()) {
      try {
        owned.pop().close();
      } catch (Exception e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
