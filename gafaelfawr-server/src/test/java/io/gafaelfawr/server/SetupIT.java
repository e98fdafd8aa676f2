package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.testing.Certificates;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Programs;
import io.gafaelfawr.testing.Stub;
import java.io.IOException;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.openqa.selenium.By;
import org.openqa.selenium.chrome.ChromeDriver;

/** From {@code setup} to a browser that sees the application, on each real proxy. */
class SetupIT {
  private static final boolean ROOT = System.getProperty("user.name").equals("root");
  private static ChromeDriver browser;

  @TempDir Path folder;
  private final int proxyPort = Daemon.freePort();

  @BeforeAll
  static void openBrowser(@TempDir Path profile) {
    browser = Chromium.start(profile, options -> options.setAcceptInsecureCerts(true));
  }

  @AfterAll
  static void quit() {
    browser.quit();
  }

  @ParameterizedTest
  @CsvSource({
    "caddy,http",
    "caddy,https",
    "nginx,http",
    "nginx,https",
    "traefik,http",
    "traefik,https"
  })
  void thePrintedCommandStartsAProxyThatGuardsTheApplication(String proxy, String scheme)
      throws Exception {
    try (var site = new TestSite(folder, "");
        var app =
            new Stub(
                request ->
                    Stub.Answer.ok(
                        "Hello, " + request.headers().getFirst("X-Auth-Request-User")))) {
      Path home = folder.resolve("my site %h $HOME {{x}} 'q'");
      String url = scheme + "://127.0.0.1:" + proxyPort;
      var arguments =
          new ArrayList<>(
              List.of(
                  "setup",
                  home.toString(),
                  "--url",
                  url,
                  "--app",
                  app.url,
                  "--proxy",
                  proxy,
                  "--port",
                  Integer.toString(site.port)));
      var client = new Client(url);
      if (scheme.equals("http")) {
        // The other half of the cases has one port.
        arguments.add("--decision-port=" + site.withDecisionPort().decisionPort());
      } else {
        Certificates tls =
            Certificates.make(Files.createDirectory(folder.resolve("my keys; #1")), "ip:127.0.0.1");
        arguments.addAll(
            List.of("--tls-cert", tls.certificate().toString(), "--tls-key", tls.key().toString()));
        client = new Client(url, HttpClient.newBuilder().sslContext(tls.trust()).build());
      }
      site.environment.clear();
      String printed = site.cli(arguments.toArray(String[]::new)).out();
      String command =
          printed
              .lines()
              .dropWhile(line -> !line.contains(" run --config-path "))
              .skip(1)
              .findFirst()
              .orElseThrow();
      // nginx alone is built to write to folders of root's.
      if (ROOT && proxy.equals("nginx")) {
        Daemon.run("chown", "-R", "65534", folder);
        command = "setpriv --reuid=65534 --regid=65534 --clear-groups " + command;
      }
      site.set("CONFIG_PATH", home.resolve("gafaelfawr.yaml")).start();
      site.own(daemon(proxyPort, command));

      Client stranger = client;
      await().ignoreExceptions().until(() -> stranger.get("/auth/api/v1/login").status() == 401);
      for (String path : List.of("/", "/public/a", "/metrics", "/ingress/anonymous")) {
        assertThat(stranger.with("X-Auth-Request-User", "admin").get(path).status())
            .as(path)
            .isIn(302, 401);
      }
      assertThat(
              stranger.bearer(site.cli("create-token", "bot-none").out().strip()).get("/").status())
          .isEqualTo(403);
      if (scheme.equals("http")) {
        assertThat(new Client("http://localhost:" + proxyPort).get("/auth/api/v1/login").status())
            .as("where passkeys work")
            .isEqualTo(401);
      }
      assertThat(app.requests).isEmpty();

      signInAndSee(link(site::log), url, "Hello, admin");
      assertThat(app.requests)
          .allSatisfy(
              request ->
                  assertThat(String.valueOf(request.headers().get("Cookie")))
                      .doesNotContain("gafaelfawr="));
      Client bot =
          stranger.bearer(site.cli("create-token", "bot-a", "--scope", "read:all").out().strip());
      assertThat(
              bot.with("X-Auth-Request-User", "admin").send("POST", "/", new byte[2 << 20]).text())
          .contains("Hello, bot-a");
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void gettingStartedEndsInTheApplication(boolean fromArchive) throws Exception {
    if (fromArchive) {
      Daemon.run(
          "tar",
          "-xzf",
          "target/gafaelfawr-" + GafaelfawrPlugin.version() + ".tar.gz",
          "--strip-components=1",
          "-C",
          folder);
    } else {
      Files.createSymbolicLink(folder.resolve("gafaelfawr"), TestSite.ROOT.resolve("gafaelfawr"));
    }
    int appPort = Daemon.freePort();
    int port = Daemon.freePort();
    int wikiPort = Daemon.freePort();
    Map<String, Integer> ports =
        Map.of(
            "3000",
            appPort,
            "3001",
            wikiPort,
            "8080",
            port,
            "8081",
            Daemon.freePort(),
            "8000",
            proxyPort);
    String page =
        Pattern.compile("3000|3001|8080|8081|8000")
            .matcher(
                Files.readString(
                    (fromArchive ? folder : TestSite.ROOT).resolve("docs/getting-started.md")))
            .replaceAll(found -> ports.get(found.group()).toString());
    List<String> commands =
        blocks(page, "sh").stream()
            .map(
                block ->
                    block.replace("./gafaelfawr", fromArchive ? "bin/gafaelfawr" : "./gafaelfawr"))
            .toList();
    assertThat(commands).hasSize(11);
    String url = "http://localhost:" + proxyPort;
    String wiki = url + "/wiki/";

    try (Daemon app = daemon(appPort, commands.get(0));
        Daemon second = daemon(wikiPort, commands.get(4))) {
      assertThat(run(commands.get(1))).as(app.log()).contains("caddy run --config");
      try (Daemon server = daemon(port, commands.get(2));
          Daemon proxy = daemon(proxyPort, commands.get(3))) {
        assertThat(new Client(url).get("/").status()).as(proxy.log()).isEqualTo(401);
        signInAndSee(link(server::log), url, "Hello, admin");
      }
      // The rest of the page does not depend on how the program was installed.
      if (!fromArchive) {
        replace("site/gafaelfawr.yaml", "knownScopes:", blocks(page, "yaml").get(0));
        run(commands.get(5));
        // The log has the first link, which is spent.
        Files.delete(folder.resolve(port + ".log"));
        replace(
            "site/Caddyfile",
            "\t# Everything else",
            blocks(page, "caddy").get(0) + "\n\t# Everything else");
        try (Daemon server = daemon(port, commands.get(2));
            Daemon proxy = daemon(proxyPort, commands.get(3))) {
          assertThat(new Client(url).get("/wiki/").status())
              .as(proxy.log() + second.log())
              .isEqualTo(401);
          signInAndSee(link(server::log), wiki, "Wiki for admin");
          run(commands.get(6));
          String invitation = run(commands.get(7));
          browser.executeCdpCommand("Network.clearBrowserCookies", Map.of());
          browser.get(link(() -> invitation));
          browser.findElement(By.tagName("button")).click();
          await().until(() -> !String.valueOf(browser.getCurrentUrl()).contains("invitation"));
          awaitPage(url, "Hello, alice", true);
          awaitPage(wiki, "Wiki for", false);
          run(commands.get(8));
          awaitPage(wiki, "Wiki for alice", true);
          run(commands.get(9));
          awaitPage(wiki, "Wiki for", false);
          awaitPage(url, "Hello, alice", true);
          run(commands.get(10));
          awaitPage(url, "Hello, alice", false);
          browser.get("about:blank");
        }
      }
    }
    assertThat(folder.resolve("site/data/gafaelfawr.db")).exists();
    assertThat(folder.resolve("gafaelfawr-data")).doesNotExist();
  }

  @Test
  void onATerminalItAsksForWhatIsMissing() throws IOException {
    Files.createSymbolicLink(folder.resolve("gafaelfawr"), TestSite.ROOT.resolve("gafaelfawr"));
    Files.writeString(
        folder.resolve("answers"),
        "site\nnonsense\nhttp://localhost:8000\nhttp://127.0.0.1:3000\nnginx\ngithub\nmy-id\nAda\nhunter2\n");
    assertThat(
            Daemon.run(
                environment(),
                shell("timeout 200 script -qec './gafaelfawr setup' /dev/null <answers")))
        .contains("not an absolute http", "log in as ada");
    assertThat(folder.resolve("site/client-secret")).hasContent("hunter2");
    assertThat(folder.resolve("site/gafaelfawr.yaml"))
        .content()
        .contains("my-id")
        .doesNotContain("hunter2");
  }

  private static List<String> blocks(String page, String language) {
    return Pattern.compile("(?s)```" + language + "\n(.*?)\n```")
        .matcher(page)
        .results()
        .map(block -> block.group(1))
        .toList();
  }

  private String run(String command) {
    return Daemon.run(environment(), shell(command));
  }

  private void replace(String name, String old, String text) throws IOException {
    Path file = folder.resolve(name);
    Files.writeString(file, Files.readString(file).replace(old, text));
  }

  private static void awaitPage(String url, String text, boolean shown) {
    await()
        .until(
            () -> {
              browser.get("about:blank");
              browser.get(url);
              return String.valueOf(browser.getPageSource()).contains(text) == shown;
            });
  }

  private static String link(Supplier<String> output) {
    Pattern link = Pattern.compile("(?m)^ *(https?://\\S+\\?\\S+)$");
    return await()
        .until(() -> link.matcher(output.get()).results().findFirst(), Optional::isPresent)
        .orElseThrow()
        .group(1);
  }

  private static void signInAndSee(String link, String url, String greeting) {
    browser.executeCdpCommand("Network.clearBrowserCookies", Map.of());
    browser.get(url);
    assertThat(browser.getPageSource()).doesNotContain("Hello");
    browser.get(link);
    browser.get(url);
    assertThat(browser.getPageSource()).contains(greeting);
    browser.get("about:blank");
  }

  private Daemon daemon(int port, String command) {
    return new Daemon(port, folder.resolve(port + ".log"), environment(), shell(command));
  }

  private Object[] shell(String command) {
    return new Object[] {
      "sh", "-c", "cd \"$0\" && " + command.replaceFirst("^( *cd .* && )?", "$0exec "), folder
    };
  }

  private Map<String, String> environment() {
    return Map.of(
        "PATH",
        System.getenv("PATH") + ":/usr/sbin:" + Programs.release("traefik", "3.7").getParent(),
        "XDG_CONFIG_HOME",
        folder.toString(),
        "XDG_DATA_HOME",
        folder.toString());
  }
}
