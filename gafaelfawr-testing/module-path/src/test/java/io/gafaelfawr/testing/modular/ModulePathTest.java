package io.gafaelfawr.testing.modular;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.site.internal.config.Settings;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.SiteFixture;
import io.gafaelfawr.testing.Stub;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs programs with every library on the module path, and no option that would help them. */
class ModulePathTest {
  private static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");
  private static final String QUICKLY = "-XX:TieredStopAtLevel=1";
  private static final String LINKAGE =
      "NoClassDefFound|ClassNotFound|IllegalAccess|InaccessibleObject|ServiceConfiguration";

  @TempDir Path folder;

  private static String libraries() throws IOException {
    return Files.readString(Path.of("target/libraries")).strip();
  }

  private static final class ModularSite extends SiteFixture<ModularSite> {
    ModularSite(Path folder, String yaml) {
      super(folder, yaml);
      set("BASE_URL", url).environment.put("KUBECONFIG", "");
    }

    @Override
    protected ModularSite self() {
      return this;
    }

    @Override
    protected void initialize() {
      Settings settings = Settings.load(Optional.empty(), Optional.empty(), environment);
      settings.storage().builder().createSchema(true).open().close();
    }

    Daemon start() throws IOException {
      return own(
          new Daemon(
              port,
              folder.resolve("log"),
              environment,
              JAVA,
              QUICKLY,
              "--module-path=target/classes" + File.pathSeparator + libraries(),
              "--module=io.gafaelfawr.testing.modular/" + Application.class.getName(),
              folder.resolve("gafaelfawr.yaml"),
              port));
    }
  }

  /** With no other module of ours, which might require what this one forgot. */
  @Test
  void storageWorksAlone() throws IOException {
    Path program =
        Files.writeString(
            folder.resolve("Alone.java"),
            """
            class Alone {
              public static void main(String[] file) {
                try (var storage = %s.sqlite(java.nio.file.Path.of(file[0]))) {
                  System.out.println(storage.getClass().getModule());
                }
              }
            }
            """
                .formatted(Storage.class.getName()));
    assertThat(
            Daemon.run(
                JAVA,
                QUICKLY,
                "--module-path",
                libraries(),
                "--add-modules",
                "io.gafaelfawr.storage",
                program,
                folder.resolve("data.db")))
        .contains("module io.gafaelfawr.storage");
  }

  /** Both adapters load their libraries only when they are used. */
  @Test
  void mailAndPasskeysFindTheirLibraries() throws IOException {
    Path program =
        Files.writeString(
            folder.resolve("Lazy.java"),
            """
            class Lazy {
              public static void main(String[] url) {
                System.out.println(
                    io.gafaelfawr.adapters.mail.SmtpSender.builder(url[0]).from("a@b").build().probe());
                try {
                  io.gafaelfawr.adapters.passkeys.WebAuthnVerifier.create().credentialId("{}");
                } catch (io.gafaelfawr.error.RefusedException e) {
                  System.out.println(e.reason());
                }
              }
            }
            """);
    assertThat(
            Daemon.run(
                JAVA,
                QUICKLY,
                "--module-path",
                libraries(),
                "--add-modules",
                "io.gafaelfawr.mail,io.gafaelfawr.passkeys",
                program,
                "smtp://127.0.0.1:" + Daemon.freePort()))
        .contains("Connection refused", "PERMISSION_DENIED");
  }

  @Test
  void aStandaloneSiteLogsPeopleInAndServesItsPages() throws IOException {
    try (var site =
        new ModularSite(folder, SiteFixture.GITHUB_SITE + "oidcServer: {enabled: true}")) {
      site.gitHub();
      Daemon application = site.start();
      assertThat(site.client().send("POST", "/ask", site.token("bot-asked")).text())
          .contains("bot-asked");
      Client root = site.logIn("root");
      assertThat(root.get("/app").text()).isEqualTo("root in module io.gafaelfawr.site");
      assertThat(
              root.send(
                      "POST",
                      API + "/oidc-clients",
                      "{'description':'a','return_uri':'https://a.example/b'}")
                  .status())
          .as(application.log())
          .isEqualTo(201);
      for (String path :
          new String[] {
            "/auth/tokens",
            "/auth/openapi.json",
            "/auth/docs/swagger-ui-bundle.js",
            "/.well-known/jwks.json"
          }) {
        assertThat(root.get(path).status()).as(path).isEqualTo(200);
      }
      assertThat(application.log()).doesNotContainPattern(LINKAGE);
    }
  }

  @Test
  void aSharedSiteReachesEachOfItsServices() throws Exception {
    var ldap = new InMemoryDirectoryServerConfig("dc=example");
    ldap.setSchema(null);
    ldap.setListenerConfigs(
        InMemoryListenerConfig.createLDAPConfig(
            "plain", InetAddress.getLoopbackAddress(), 0, null));
    try (var directory = new InMemoryDirectoryServer(ldap);
        var services = new Stub(ModulePathTest::answer)) {
      directory.add("dn: dc=example", "objectClass: top");
      directory.add("dn: uid=ada,dc=example", "uid: ada", "mail: ada@example.org");
      directory.startListening();
      String yaml =
          """
          ldap: {url: "ldap://127.0.0.1:%2$s", userBaseDn: dc=example, groupBaseDn: dc=example}
          oidc: {issuer: "%1$s", clientId: a, clientSecret: b, loginUrl: "%1$s/in", tokenUrl: "%1$s/token"}
          slackAlerts: true
          slackWebhook: %1$s/slack
          sentry: {enabled: true, dsn: "http://key@127.0.0.1:%3$s/1"}
          metrics: {enabled: true, kafka: {bootstrapServers: "127.0.0.1:%4$s"}, schemaManager: {registryUrl: "%1$s"}}
          """
              .formatted(services.url, directory.getListenPort(), services.port, Daemon.freePort());
      try (var site = new ModularSite(folder, yaml).shared()) {
        String cluster =
            "current-context: a\ncontexts: [{name: a, context: {cluster: a}}]\nclusters: [{name: a, cluster: {server: '%s'}}]";
        site.environment.put(
            "KUBECONFIG", site.write("kubeconfig", cluster.formatted(services.url)).toString());
        Daemon application = site.start();
        Client ada = site.client().bearer(site.token("ada", "read:all", "admin:token"));
        assertThat(ada.get("/app").text()).startsWith("ada in");
        assertThat(ada.get(API + "/user-info").text()).contains("ada@example.org");
        ada.send("PUT", API + "/users/bea/account", "{'frozen':true,'reason':'left'}");
        Client browser = site.client();
        String state =
            browser.get("/login?" + Client.query("rd", site.url)).redirectQuery().get("state");
        browser.get("/login?" + Client.query("code", "c", "state", state));

        await()
            .untilAsserted(
                () ->
                    assertThat(services.requests.stream().map(seen -> seen.uri().getPath()))
                        .as(application.log())
                        .contains("/token", "/slack", "/api/v1/secrets")
                        .anyMatch(path -> path.startsWith("/subjects/")));
        assertThat(application.log()).contains("KafkaProducer").doesNotContainPattern(LINKAGE);
      }
    }
  }

  /** An empty list for Kubernetes, and for the others what the schema registry would say. */
  private static Stub.Answer answer(Stub.Seen request) {
    if (!request.uri().getPath().matches("/apis?/(?!1/).*")) {
      return Stub.Answer.ok(Map.of("id", 1));
    }
    return Stub.Answer.ok(
        request.query().containsKey("watch")
            ? ""
            : Map.of("metadata", Map.of("resourceVersion", "1"), "items", new int[0]));
  }
}
