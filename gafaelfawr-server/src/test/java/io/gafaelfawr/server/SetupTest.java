package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.FakeGitHub;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.yaml.snakeyaml.Yaml;

/** What {@code setup} writes and refuses. {@link SetupIT} runs the proxies. */
class SetupTest {
  private static final String LOCAL =
      "--url http://127.0.0.1:8000 --app http://127.0.0.1:3000 --proxy ";

  @AutoClose private TestSite site;
  private Path home;

  @BeforeEach
  void describe(@TempDir Path folder) {
    home = folder.resolve("a b%h$HOME{{.x}}@APP@'\"");
    site = new TestSite(folder, "");
    site.environment.clear();
    site.set("CONFIG_PATH", home.resolve("gafaelfawr.yaml"));
  }

  private TestSite.Result setup(String flags) {
    return site.cli(
        Stream.concat(Stream.of("setup", home.toString()), Stream.of(flags.split(" ", -1)))
            .toArray(String[]::new));
  }

  private String read(String name) throws IOException {
    return Files.readString(home.resolve(name));
  }

  private static JsonNode yaml(String text) {
    return Client.JSON.valueToTree(new Yaml().load(text));
  }

  @Test
  void theStateIsBesideTheSettingsUnlessAVariableOrFlagSaysOtherwise() {
    assertThat(setup(LOCAL + "caddy --admin Ada.L").status()).isZero();
    assertThat(site.cli("login-link", "ada.l").out()).startsWith("http://127.0.0.1:8000/");
    assertThat(home.resolve("data/gafaelfawr.db")).exists();
    site.set("DATA_DIR", site.folder.resolve("variable")).cli("init");
    assertThat(site.folder.resolve("variable/gafaelfawr.db")).exists();
    site.cli("init", "--data-dir", site.folder.resolve("flag").toString());
    assertThat(site.folder.resolve("flag/gafaelfawr.db")).exists();
  }

  @Test
  void aCommandLineCanAskForADeviceCode() {
    setup(LOCAL + "caddy");
    assertThat(site.cli("clients").out())
        .containsPattern("cli +public +settings +\\S*device\\S* +read:all +Command line");
    Client.Reply code =
        site.start().client().form("/auth/openid/device", "client_id", "cli", "scope", "read:all");
    assertThat(code.json().path("verification_uri").asText())
        .as(code.text())
        .isEqualTo("http://127.0.0.1:8000/auth/device");
  }

  @Test
  void nothingIsReplacedUnaskedAndTheSecretNever() throws IOException {
    Files.writeString(Files.createDirectories(home).resolve("Caddyfile"), "mine");
    Files.writeString(home.resolve("client-secret"), "kept");
    String flags = LOCAL + "caddy --github-client-id a --admin ada";
    assertThat(setup(flags).err()).contains("Caddyfile", "--force");
    assertThat(read("Caddyfile")).isEqualTo("mine");
    assertThat(home.resolve("gafaelfawr.yaml")).doesNotExist();
    assertThat(setup(flags + " --force").status()).isZero();
    assertThat(read("Caddyfile")).contains("reverse_proxy");
    assertThat(read("client-secret")).isEqualTo("kept");
  }

  @Test
  void onlyTheAdministratorLogsInAtGitHubWithTheSecretFromItsFile() throws IOException {
    assertThat(setup(LOCAL + "nginx --github-client-id client-id --admin Ada").out())
        .contains("http://127.0.0.1:8000/login", "GAFAELFAWR_GITHUB_CLIENT_SECRET");
    assertThat(Files.getPosixFilePermissions(home.resolve("client-secret")))
        .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    assertThat(site.cli("check-config").err()).contains("client-secret is empty");
    Files.writeString(home.resolve("client-secret"), "client-secret\n");
    assertThat(site.cli("check-config").err()).contains("Advice: Set github.organizations");
    FakeGitHub github = site.own(new FakeGitHub());
    site.set("GITHUB_URL", github.url).set("BASE_URL", site.url).start();

    assertThat(
            site.logIn("ada")
                .get("/ingress/auth?scope=read:all&scope=admin:token&scope=user:token")
                .status())
        .isEqualTo(200);
    github.id = 7;
    Client other = site.client();
    String state = other.get("/login?" + Client.query("rd", site.url)).redirectQuery().get("state");
    assertThat(other.get("/login?" + Client.query("code", "bob", "state", state)).status())
        .isEqualTo(403);

    assertThat(site.cli("people", "requests").out()).containsPattern("bob .* 7 at ");
    assertThat(site.cli("people", "logins", "bob").out()).contains("no_group");
    assertThat(site.cli("invite", "bob").err()).contains("groups add GROUP bob");
    assertThat(site.cli("people", "dismiss", "bob", "--json").out()).isEqualTo("[]\n");
    assertThat(site.cli("people", "admit", "bob", "Readers").err()).contains("has not asked");
    state = other.get("/login?" + Client.query("rd", site.url)).redirectQuery().get("state");
    other.get("/login?" + Client.query("code", "bob", "state", state));
    assertThat(site.cli("people", "admit", "bob", "Readers").out())
        .containsPattern("group +Readers");
    await()
        .untilAsserted(
            () ->
                assertThat(site.logIn("bob").get("/ingress/auth?scope=read:all").status())
                    .isEqualTo(200));
  }

  @Test
  void onlyTheAdministratorOfTheFirstStartJoinsTheGroupAndOnlyOnce() throws Exception {
    setup(LOCAL + "caddy");
    setup(LOCAL + "caddy --force --github-client-id a --admin mistyped");
    setup(LOCAL + "caddy --force --github-client-id a --admin ada");
    site.set("GITHUB_CLIENT_SECRET", "secret")
        .set("GITHUB_URL", site.own(new FakeGitHub()).url)
        .start();
    assertThat(yaml(site.cli("groups", "--json").out()).findValuesAsText("username"))
        .containsExactly("ada");
    site.cli("groups", "remove", "Readers", "ada");
    try (var again = new TestSite(site.folder, "")) {
      again.environment.clear();
      again.environment.putAll(site.environment);
      assertThat(again.start().cli("groups", "show", "Readers").out())
          .contains("read:all")
          .doesNotContain("ada");
    }
  }

  @ParameterizedTest
  @CsvSource({"lab/science-team, 307", "Lab/Science-Team, 307", "lab-science/team, 403"})
  void aTeamAdmitsItsOwnMembersAlone(String team, int status) throws IOException {
    setup(LOCAL + "nginx --github-client-id client-id --admin ada --github-team " + team);
    Files.writeString(home.resolve("client-secret"), "client-secret\n");
    TestSite.Result checked = site.cli("check-config");
    assertThat(checked.out()).contains("github.organizations[0]: " + team.replaceFirst("/.*", ""));
    assertThat(checked.err()).doesNotContain("Advice", "Warning");
    FakeGitHub github = site.own(new FakeGitHub());
    github.teams.add("science-team");
    site.set("GITHUB_URL", github.url).set("BASE_URL", site.url).start();

    Client bob = site.client();
    String state = bob.get("/login?" + Client.query("rd", site.url)).redirectQuery().get("state");
    assertThat(bob.get("/login?" + Client.query("code", "bob", "state", state)).status())
        .isEqualTo(status);
  }

  @Test
  void anIssuersSettingsAreValidAndAClientIdStaysText() throws IOException {
    String id = "a\"\\\n#{b}:@URL@\u00e9";
    setup(
        LOCAL
            + "caddy --oidc-issuer https://id.example/ --username-domain example.org --admin ada --oidc-client-id "
            + id);
    assertThat(yaml(read("gafaelfawr.yaml")).at("/oidc/clientId").asText()).isEqualTo(id);
    TestSite.Result check = site.set("OIDC_CLIENT_SECRET", "hunter2").cli("check-config");
    assertThat(check.status()).as(check.err()).isZero();
    assertThat(check.out())
        .contains("https://id.example/", "example.org")
        .doesNotContain("hunter2");
    assertThat(site.cli("groups", "show", "Readers").out()).containsPattern("GID +\\d+");
  }

  @Test
  void theFolderStaysTextInTheUnitAndForTraefik() throws IOException {
    setup(
        "--url https://Data.Example.org:443/ --app http://[::1]:3000 --proxy traefik --email a@example.org --port 8081 --decision-port 8082");
    assertThat(read("gafaelfawr.service"))
        .contains(
            "/a b%%h$$HOME{{.x}}@APP@'\\\"/gafaelfawr.yaml\" --port 8081 --decision-port 8082\n");
    assertThat(read("traefik.yaml")).doesNotContain("{{");
    JsonNode traefik = yaml(read("traefik.yaml"));
    assertThat(
            Stream.of(
                    "/providers/file/filename",
                    "/entryPoints/web/address",
                    "/entryPoints/web/http/tls/domains/0/main",
                    "/certificatesResolvers/acme/acme/email",
                    "/http/services/application/loadBalancer/servers/0/url")
                .map(place -> traefik.at(place).asText()))
        .containsExactly(
            home.resolve("traefik.yaml").toString(),
            ":443",
            "data.example.org",
            "a@example.org",
            "http://[::1]:3000");
  }

  @ParameterizedTest
  @CsvSource({"caddy, Caddyfile", "nginx, nginx.conf", "traefik, traefik.yaml"})
  void withoutTheFlagEverythingIsOnOnePort(String proxy, String file) throws IOException {
    assertThat(setup(LOCAL + proxy).out()).contains(" --port 8080\n");
    assertThat(read("gafaelfawr.service")).contains(" --port 8080\n");
    for (String text : List.of(read(file), site.cli("proxy-config", proxy).out())) {
      assertThat(text).contains("127.0.0.1:8080").doesNotContainPattern(":(?!8080|8000|3000)\\d");
    }
  }

  @Test
  void envoyAsksAClusterOfItsOwnOnlyWithADecisionPort() {
    assertThat(site.cli("proxy-config", "envoy", "--gateway=[::1]:80").out())
        .contains("//[::1]:80\", cluster: gafaelfawr,");
    assertThat(site.cli("proxy-config", "envoy", "--gateway=[::1]:80", "--decision-port=81").out())
        .contains("//[::1]:81\", cluster: gafaelfawr-decisions,");
    assertThat(site.cli("proxy-config", "envoy", "--decision-port=65536").err())
        .contains("between 1 and 65535");
  }

  @Test
  void caddyHasTheRulesOfTheExampleAndOfProxyConfig() throws IOException {
    setup(LOCAL + "caddy");
    String example = Files.readString(TestSite.ROOT.resolve("deploy/caddy/Caddyfile"));
    assertThat(read("Caddyfile"))
        .contains(
            example.substring(example.indexOf("@gafaelfawr {"), example.indexOf("# Likewise")))
        .containsIgnoringWhitespaces(
            site.cli("proxy-config", "caddy", "--scope", "read:all").out());
  }

  @Test
  void traefikHasTheRulesOfTheExampleAndOfProxyConfig() throws IOException {
    setup(LOCAL + "traefik --decision-port 8081");
    JsonNode written = yaml(read("traefik.yaml"));
    assertThat(written.at("/http/routers/gafaelfawr"))
        .isNotEmpty()
        .isEqualTo(
            yaml(Files.readString(TestSite.ROOT.resolve("deploy/traefik/routes.yaml")))
                .at("/http/routers/gafaelfawr"));
    assertThat(written.at("/http/middlewares"))
        .isNotEmpty()
        .isEqualTo(
            yaml(site.cli("proxy-config", "traefik", "--scope=read:all", "--decision-port=8081")
                    .out())
                .at("/http/middlewares"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--app http://a --proxy caddy|--url is missing",
        "--url https://a.example/data --app http://a --proxy caddy|no path",
        "--url https://a.example;b --app http://a --proxy caddy|Invalid value for --url",
        "--url https://a.example:70000 --app http://a --proxy caddy|between 1 and 65535",
        "--url http://a.example --app http://a --proxy caddy|must begin with https",
        "--url https://a.example --app https://a --proxy caddy|--app must begin with http://",
        "--url https://a.example --app http://a --proxy nginx|--tls-cert is missing",
        "--url https://a.example:8443 --app http://a --proxy caddy|--tls-cert is missing",
        "--url https://a.example --app http://a --proxy traefik|--email is missing",
        "--url https://a.example --app http://a --proxy nginx --tls-cert $a --tls-key b|cannot hold",
        "--url https://a.example --app http://a --proxy nginx --tls-cert a --tls-key b|There is no file",
        "--url http://localhost:8080 --app http://a --proxy caddy|proxy and Gafaelfawr",
        "--url http://localhost:3000 --app http://127.0.0.1:3000 --proxy caddy|application and the proxy",
        LOCAL + "caddy --port 3000|application and Gafaelfawr",
        LOCAL + "caddy --decision-port 3000|choose another with --decision-port",
        LOCAL + "caddy --decision-port 8000|proxy and Gafaelfawr",
        LOCAL + "caddy --decision-port 8080|must differ from --port",
        LOCAL + "caddy --decision-port 0|--decision-port must be between",
        LOCAL + "envoy|caddy, nginx, traefik",
        LOCAL + "caddy --admin bot-a|must be a person",
        LOCAL + "caddy --github-client-id a|--admin is missing",
        LOCAL + "caddy --github-team lab/science|--github-client-id is missing",
        LOCAL + "caddy --github-client-id a --github-team science|looks like my-org/science",
        LOCAL + "caddy --oidc-client-id a|--oidc-issuer is missing",
        LOCAL + "caddy --oidc-client-id a --github-client-id a|one provider"
      })
  void whatCannotWorkIsRefusedBeforeAnythingIsWritten(String flags, String cause) {
    TestSite.Result result = setup(flags);
    assertThat(result.err()).contains(cause);
    assertThat(result.status()).isEqualTo(2);
    assertThat(home).doesNotExist();
  }
}
