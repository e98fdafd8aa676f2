package io.gafaelfawr.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.base.ResourceDefinitionContext;
import io.fabric8.kubernetes.client.server.mock.KubernetesCrudDispatcher;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.mockwebserver.Context;
import io.fabric8.mockwebserver.MockWebServer;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import java.io.ByteArrayInputStream;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.HashMap;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The operator as a process of its own, between fabric8's mock API server and a running site. */
class OperatorCommandIT {
  private static final String KUBECONFIG =
      """
      apiVersion: v1
      kind: Config
      current-context: mock
      contexts: [{name: mock, context: {cluster: mock, user: mock}}]
      clusters: [{name: mock, cluster: {server: "http://127.0.0.1:%d"}}]
      users: [{name: mock, user: {token: unchecked}}]
      """;
  private static final ResourceDefinitionContext SERVICE_TOKENS =
      new ResourceDefinitionContext.Builder()
          .withGroup("gafaelfawr.lsst.io")
          .withVersion("v1alpha1")
          .withKind("GafaelfawrServiceToken")
          .withPlural("gafaelfawrservicetokens")
          .withNamespaced(true)
          .build();
  private static final String RESOURCE =
      """
      apiVersion: gafaelfawr.lsst.io/v1alpha1
      kind: GafaelfawrServiceToken
      metadata: {name: ingest, namespace: apps}
      spec: {service: bot-ingest, scopes: ["read:all"]}
      """;

  @Test
  void theTokenInItsSecretPassesAtTheServer(@TempDir Path folder) throws Exception {
    try (var site = new TestSite(folder, "")) {
      var api =
          new KubernetesMockServer(
              new Context(),
              new MockWebServer(),
              new HashMap<>(),
              new KubernetesCrudDispatcher(),
              false);
      api.init(InetAddress.getLoopbackAddress(), 0);
      site.own(api::destroy);
      KubernetesClient cluster = site.own(api.createClient());
      cluster
          .resourceList(Files.readString(TestSite.ROOT.resolve("deploy/kubernetes/crds.yaml")))
          .create();
      cluster
          .genericKubernetesResources(SERVICE_TOKENS)
          .inNamespace("apps")
          .load(new ByteArrayInputStream(RESOURCE.getBytes(UTF_8)))
          .create();
      site.environment.put(
          "KUBECONFIG", site.write("kubeconfig", KUBECONFIG.formatted(api.getPort())).toString());
      site.environment.put("KUBERNETES_MASTER", "http://127.0.0.1:" + api.getPort());
      site.shared().start();

      int probes = Daemon.freePort();
      Daemon operator = site.launch("operator", probes);
      Secret secret =
          await()
              .atMost(Duration.ofSeconds(30))
              .until(
                  cluster.secrets().inNamespace("apps").withName("ingest")::get, Objects::nonNull);
      String token = new String(Base64.getDecoder().decode(secret.getData().get("token")), UTF_8);
      assertThat(
              site.client()
                  .bearer(token)
                  .get("/ingress/auth?scope=read:all")
                  .header("X-Auth-Request-User"))
          .isEqualTo("bot-ingest");
      assertThat(new Client("http://127.0.0.1:" + probes).get("/health/live").status())
          .isEqualTo(200);
      assertThat(operator.stop()).isZero();
      assertThat(operator.log()).contains("Created token").doesNotContain(token);
    }
  }
}
