package io.gafaelfawr.site;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Splitter;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.user.Username;
import java.io.File;
import java.io.IOException;
import java.net.ProxySelector;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SiteTest {
  private static final String OPTIONAL =
      "adapters-(events|firestore|kubernetes|mail|passkeys)|angus|jakarta.mail|webauthn4j|kafka-clients|avro-|sentry-|google-cloud";
  private static final String SLACK = "slackAlerts: true\nslackWebhook: http://127.0.0.1:1/hook";
  private static final String SENTRY = "sentry: {enabled: true, dsn: 'http://key@127.0.0.1:1/2'}";
  private static final String METRICS =
      "metrics: {enabled: true, kafka: {bootstrapServers: '127.0.0.1:1'}, schemaManager: {registryUrl: 'http://127.0.0.1:1'}}";

  @TempDir Path folder;

  private Path file(String yaml) throws IOException {
    return Files.writeString(folder.resolve("site.yaml"), "dataDir: data\n" + yaml);
  }

  /** Opens and closes a site, on a class path that lacks the entries which a pattern finds. */
  private void openWithout(String missing, String yaml) throws Exception {
    var urls = new ArrayList<URL>();
    for (String entry :
        Splitter.on(File.pathSeparator).split(System.getProperty("java.class.path"))) {
      if (!entry.matches(".*(" + missing + ").*")) {
        urls.add(Path.of(entry).toUri().toURL());
      }
    }
    Thread thread = Thread.currentThread();
    ClassLoader before = thread.getContextClassLoader();
    try (var loader =
        new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader())) {
      thread.setContextClassLoader(loader);
      Class<?> type = loader.loadClass(Site.class.getName());
      // Frameworks look at every method of an object that they are given.
      assertThat(type.getDeclaredMethods()).isNotEmpty();
      try (var site = (AutoCloseable) type.getMethod("open", Path.class).invoke(null, file(yaml))) {
        assertThat(type.getMethod("guard").invoke(site)).isNotNull();
      }
    } finally {
      thread.setContextClassLoader(before);
    }
  }

  @Test
  void settingsThatAreOffOrAreTheOperatorsNeedNoOptionalArtifact() throws Exception {
    openWithout(
        OPTIONAL,
        "kubernetes: {controller: traefik}\nslackAlerts: false\nmetrics: {enabled: false}\nsentry: {enabled: false}\nfirestore: {project: ''}");
  }

  @Test
  void slackNeedsNeitherKafkaNorSentry() throws Exception {
    openWithout("kafka-clients|avro-|sentry-", SLACK);
  }

  @ParameterizedTest
  @CsvSource({
    OPTIONAL + ",firestore,io.gafaelfawr:gafaelfawr-adapters-firestore",
    OPTIONAL + ",slackAlerts,io.gafaelfawr:gafaelfawr-adapters-events",
    OPTIONAL + ",sentry,io.gafaelfawr:gafaelfawr-adapters-events",
    OPTIONAL + ",metrics,io.gafaelfawr:gafaelfawr-adapters-events",
    OPTIONAL + ",mail,io.gafaelfawr:gafaelfawr-adapters-mail",
    "kafka-clients,metrics,org.apache.kafka:kafka-clients",
    "avro-,metrics,org.apache.avro:avro",
    "sentry-,sentry,io.sentry:sentry"
  })
  void aMissingArtifactIsNamedBeforeAnythingIsOpened(
      String missing, String setting, String artifact) {
    Map<String, String> settings =
        Map.of(
            "firestore",
            "firestore: {project: p}",
            "slackAlerts",
            SLACK,
            "mail",
            "mail: {url: 'smtp://127.0.0.1:1', from: a@example.org}",
            "sentry",
            SENTRY,
            "metrics",
            METRICS);
    assertThatThrownBy(() -> openWithout(missing, settings.get(setting)))
        .cause()
        .hasMessageEndingWith(
            "line 2: %s: needs %s; add that to the application's dependencies", setting, artifact)
        .hasMessageNotContaining("unknown");
    assertThat(folder.resolve("data")).doesNotExist();
  }

  @Test
  void theProcessKeepsItsProxy() throws IOException {
    ProxySelector before = ProxySelector.getDefault();
    Site.builder(file("github: {clientId: id, clientSecret: secret}"))
        .environment(Map.of("HTTPS_PROXY", "http://127.0.0.1:" + Daemon.freePort()))
        .open()
        .close();
    assertThat(ProxySelector.getDefault()).isSameAs(before);
  }

  @Test
  void aSiteThatNoServerHasRunGetsItsFirstAdministrators() throws IOException {
    Site.open(file("")).close();
    try (Site site =
        Site.open(file("github: {clientId: id, clientSecret: secret}\ninitialAdmins: [olga]"))) {
      assertThat(site.gate().admins().isAdmin(Username.of("olga"))).isTrue();
      assertThat(site.gate().admins().isAdmin(Username.of("admin"))).isFalse();
    }
  }

  @Test
  void theEnvironmentAndTheFolderOverrideTheFile() throws IOException {
    try (Site site =
        Site.builder(file("baseUrl: https://file.example"))
            .environment(Map.of("GAFAELFAWR_BASE_URL", "https://variable.example"))
            .dataDir(folder.resolve("elsewhere"))
            .open()) {
      assertThat(site.gate().baseUrl().host()).isEqualTo("variable.example");
      assertThat(folder.resolve("elsewhere/gafaelfawr.db")).exists();
    }
  }
}
