package io.gafaelfawr.adapters.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.batch.v1.CronJob;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.server.mock.KubernetesCrudDispatcher;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.mockwebserver.MockWebServer;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** Against fabric8's mock API server, which needs no installed program and checks no schema. */
class OperatorTest extends OperatorContract {
  private static final Path DEPLOY = Path.of("../deploy/kubernetes");

  private final KubernetesMockServer server =
      new KubernetesMockServer(
          new io.fabric8.mockwebserver.Context(),
          new MockWebServer(),
          new HashMap<>(),
          new KubernetesCrudDispatcher(),
          false);

  @Override
  KubernetesClient connect() throws IOException {
    server.init(InetAddress.getLoopbackAddress(), 0);
    KubernetesClient admin = server.createClient();
    admin.resourceList(Files.readString(DEPLOY.resolve("crds.yaml"))).create();
    return admin;
  }

  @Override
  Config operatorConfig() {
    return client.getConfiguration();
  }

  @Override
  void cleanUp() {
    server.destroy();
  }

  @Test
  void whatOnlyALooseSchemaAdmitsFailsInTheStatus() {
    createIngress("app", "{scopes: {all: a}}", "site.example");
    createToken("person", "ada");
    awaitStatus(ingresses, "app", "Failed", "must be a list");
    awaitStatus(serviceTokens, "person", "Failed", "bot-");
  }

  @Test
  void aPodsOwnLabelDoesNotAdmitItToTheServer() throws IOException {
    NetworkPolicy policy =
        client
            .getKubernetesSerialization()
            .unmarshal(
                Files.readString(DEPLOY.resolve("network-policy.yaml")), NetworkPolicy.class);
    assertThat(policy.getSpec().getIngress())
        .singleElement()
        .satisfies(
            rule ->
                assertThat(rule.getFrom())
                    .extracting(peer -> peer.getNamespaceSelector().getMatchLabels())
                    .containsExactly(Map.of("gafaelfawr.lsst.io/ingress", "true")));
  }

  @Test
  void everyPodOfTheBaseIsLockedDown() throws IOException {
    Map<?, ?> kustomization =
        client
            .getKubernetesSerialization()
            .unmarshal(Files.readString(DEPLOY.resolve("kustomization.yaml")), Map.class);
    var pods = new ArrayList<PodSpec>();
    for (Object file : (List<?>) kustomization.get("resources")) {
      for (HasMetadata object :
          client.resourceList(Files.readString(DEPLOY.resolve((String) file))).items()) {
        if (object instanceof Deployment deployment) {
          pods.add(deployment.getSpec().getTemplate().getSpec());
        }
        if (object instanceof CronJob job) {
          pods.add(job.getSpec().getJobTemplate().getSpec().getTemplate().getSpec());
        }
      }
    }
    assertThat(pods)
        .hasSize(4)
        .allSatisfy(
            pod -> {
              assertThat(pod.getSecurityContext().getRunAsNonRoot()).isTrue();
              assertThat(pod.getContainers())
                  .allMatch(
                      container ->
                          container.getSecurityContext().getReadOnlyRootFilesystem()
                              && container.getResources().getLimits().containsKey("memory")
                              && container.getAdditionalProperties().isEmpty());
            });
  }
}
