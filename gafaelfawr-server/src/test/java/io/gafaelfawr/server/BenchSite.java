package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkState;
import static io.gafaelfawr.testing.SiteFixture.API;
import static java.util.stream.Collectors.joining;

import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.adapters.http.internal.CookieCodec;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Servers;
import io.gafaelfawr.testing.Slapd;
import io.gafaelfawr.token.Token;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * One release's stores, with 2,000 tokens of 500 users. Only that release touches them, since
 * another might store a different format.
 */
final class BenchSite implements AutoCloseable {
  static final int USERS = 500;
  static final int TOKENS = 4 * USERS;
  private static final int WRITERS = 4;

  final TestSite site;

  private BenchSite(
      Path parent,
      String name,
      Path launcher,
      Daemon directory,
      String moreYaml,
      Map<String, String> moreEnvironment)
      throws IOException {
    site =
        new TestSite(
            Files.createDirectory(parent.resolve(name)),
            """
            ldap: {url: 'ldap://127.0.0.1:%d', userBaseDn: '%s', groupBaseDn: '%s'}
            quota: {default: {api: {bulk: 1000000000}}}
            %s
            """
                .formatted(directory.port, Slapd.PEOPLE, Slapd.GROUPS, moreYaml));
    site.set("SESSION_SECRET", Storage.generateSessionSecret().reveal());
    Map<String, String> standalone = Map.copyOf(site.environment);
    site.environment.putAll(moreEnvironment);
    site.set("BASE_URL", site.url)
        .set("DATABASE_URL", Servers.postgres().url())
        .set("REDIS_PERSISTENT_URL", site.own(new Servers.Redis()).url());
    Daemon.run(site.environment, "taskset", "-c", 0, launcher, "init");
    writeCredentials(createTokens(launcher), standalone);
  }

  /** Sets up stores for each build. Builds of this checkout share theirs. */
  static Map<BenchBuild, BenchSite> forEach(
      List<BenchBuild> builds, TestSite owner, String moreYaml, Map<String, String> moreEnvironment)
      throws IOException {
    Daemon directory = owner.own(directory(owner.folder));
    Map<String, BenchSite> byRelease = new HashMap<>();
    Map<BenchBuild, BenchSite> sites = new HashMap<>();
    for (BenchBuild build : builds) {
      boolean earlier = build.name().equals(BenchBuild.RELEASE);
      String name = earlier ? "release" : "checkout";
      if (!byRelease.containsKey(name)) {
        Path launcher = earlier ? build.launcher() : BenchBuild.checkout();
        String yaml = moreYaml.replace("PROJECT", name);
        byRelease.put(
            name,
            owner.own(
                new BenchSite(owner.folder, name, launcher, directory, yaml, moreEnvironment)));
      }
      sites.put(build, byRelease.get(name));
    }
    return sites;
  }

  /** Starts an LDAP directory that has the users. */
  private static Daemon directory(Path folder) throws IOException {
    return Slapd.start(
        folder,
        "ldap",
        "",
        Map.of(),
        IntStream.range(0, USERS)
                .mapToObj(i -> Slapd.user("user" + i, 10_000 + i, 6001))
                .collect(joining())
            + Slapd.group("science", 6001));
  }

  /** Returns the file of {@code bearer}, {@code cookie} or {@code unknown} credentials. */
  Path credentials(String kind) {
    return site.folder.resolve(kind);
  }

  private List<Token> createTokens(Path launcher) {
    ExecutorService writers = Executors.newFixedThreadPool(WRITERS);
    // So short a job is done sooner without the optimizing compiler.
    var build =
        new BenchBuild("setup", launcher, false, BenchBuild.javaOptions("-XX:TieredStopAtLevel=1"));
    try (BenchProcess server = build.start(site)) {
      Client admin = new Client(server.url()).bearer(TestSite.BOOTSTRAP);
      List<CompletableFuture<Token>> tokens =
          IntStream.range(0, TOKENS)
              .mapToObj(i -> CompletableFuture.supplyAsync(() -> createToken(admin, i), writers))
              .toList();
      return tokens.stream().map(CompletableFuture::join).toList();
    } finally {
      writers.shutdownNow();
    }
  }

  private static Token createToken(Client admin, int number) {
    Reply reply =
        admin.send(
            "POST",
            API + "/tokens",
            "{'username':'user%d','token_type':'user','token_name':'token %d','scopes':['read:all']}"
                .formatted(number % USERS, number));
    checkState(reply.status() == 201, "No token was created: %s", reply);
    return Token.parse(reply.json().get("token").asText());
  }

  /** Cookies are sealed by a standalone site that has the same session secret. */
  private void writeCredentials(List<Token> tokens, Map<String, String> standalone) {
    var random = new Random(1);
    write("bearer", tokens, token -> "Authorization Bearer " + token.reveal());
    write("unknown", tokens, token -> "Authorization Bearer " + Token.random(random).reveal());
    try (Storage storage =
        Settings.load(Optional.empty(), Optional.empty(), standalone).storage().builder().open()) {
      var cookies = new CookieCodec(storage.sealer());
      write(
          "cookie",
          tokens,
          token ->
              "Cookie a=1; gafaelfawr=%s; b=2"
                  .formatted(
                      cookies.seal(
                          BrowserSession.EMPTY
                              .withCredentials(Credentials.of(token))
                              .withCsrf(token.secret()))));
    }
  }

  private void write(String kind, List<Token> tokens, Function<Token, String> header) {
    site.write(kind, tokens.stream().map(header).collect(joining("\n")));
  }

  @Override
  public void close() throws Exception {
    site.close();
  }
}
