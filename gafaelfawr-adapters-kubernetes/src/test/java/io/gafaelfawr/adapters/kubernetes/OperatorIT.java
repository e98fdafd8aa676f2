package io.gafaelfawr.adapters.kubernetes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.IngressBuilder;
import io.fabric8.kubernetes.api.model.networking.v1.NetworkPolicy;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.testing.KubeCluster;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Token;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against a real API server, as the service account of {@code deploy/kubernetes}. */
class OperatorIT extends OperatorContract {
  private static final String RULE = "{scopes: {all: [a]}}";
  private static final String OWNER = "gafaelfawr.lsst.io/token-owner";
  private static KubeCluster cluster;

  private boolean narrowed;

  @BeforeAll
  static void startCluster(@TempDir Path folder) throws IOException, GeneralSecurityException {
    cluster = KubeCluster.start(folder);
    cluster.kubectl("create", "namespace", "other");
  }

  @AfterAll
  static void stopCluster() {
    cluster.close();
  }

  private static KubernetesClient admin(String userAgent) {
    return new KubernetesClientBuilder()
        .withConfig(
            new ConfigBuilder(Config.fromKubeconfig(cluster.adminConfig().toFile()))
                .withUserAgent(userAgent)
                .build())
        .build();
  }

  @Test
  void theComponentOpensTheDecisionPortToTheControllerAlone(@TempDir Path folder)
      throws IOException {
    Path overlay = folder.toRealPath();
    Path base = overlay.relativize(Path.of("../deploy/kubernetes").toRealPath());
    Files.writeString(
        overlay.resolve("kustomization.yaml"),
        "{namespace: gafaelfawr, resources: ['%s'], components: ['%s/decision-port']}"
            .formatted(base, base));
    cluster.kubectl("apply", "--dry-run=server", "--validate=strict", "-k", overlay.toString());
    String manifests = cluster.kubectl("kustomize", overlay.toString());
    assertThat(manifests)
        .containsIgnoringWhitespaces("- --decision-host - 0.0.0.0 - --decision-port - \"8081\"")
        .containsIgnoringWhitespaces("containerPort: 8081 name: decisions")
        .containsIgnoringWhitespaces("port: 8081 targetPort: decisions");
    assertThat(
            client.resourceList(manifests).items().stream()
                .filter(NetworkPolicy.class::isInstance)
                .flatMap(policy -> ((NetworkPolicy) policy).getSpec().getIngress().stream())
                .filter(
                    rule ->
                        rule.getPorts().stream()
                            .anyMatch(port -> port.getPort().getIntVal() == 8081))
                .flatMap(rule -> rule.getFrom().stream())
                .map(peer -> peer.getNamespaceSelector().getMatchLabels()))
        .containsExactly(Map.of("gafaelfawr.lsst.io/controller", "true"));
  }

  @Override
  KubernetesClient connect() {
    return admin("someone-else");
  }

  @Override
  Config operatorConfig() {
    return Config.fromKubeconfig(cluster.operatorConfig().toFile());
  }

  @Override
  void cleanUp() {
    for (Resources kind : List.of(ingresses, serviceTokens)) {
      for (GenericKubernetesResource resource : kind.api.inAnyNamespace().list().getItems()) {
        kind.api.resource(resource).delete();
        if (!resource.getFinalizers().isEmpty()) {
          kind.patch(resource, Map.of("finalizers", List.of()));
        }
      }
    }
    for (String namespace : List.of("apps", "other")) {
      client.secrets().inNamespace(namespace).delete();
      client.network().v1().ingresses().inNamespace(namespace).delete();
    }
    if (narrowed) {
      cluster.restoreRights();
    }
  }

  private void narrowRights() {
    operator.close();
    narrowed = true;
    cluster.narrowRights();
    operator = builder().recheckUnwatched(Duration.ofMillis(200)).start();
  }

  private static void patch(String object, String json) {
    cluster.kubectl("patch", object, "--type=merge", "-p", json.replace('\'', '"'));
  }

  private boolean works(Token token) {
    return gate.access().check(token, AccessRule.allOf("a")) instanceof Decision.Allowed;
  }

  private void deleteToken(String namespace, String name) {
    serviceTokens.api.inNamespace(namespace).withName(name).delete();
    eventually(() -> assertThat(serviceTokens.get(namespace, name)).isEmpty());
  }

  /** Returns once the operator has seen all earlier changes to the token resources. */
  private void catchUp(String marker) {
    createToken(marker, "bot-marker");
    awaitStatus(serviceTokens, marker, "Created", "");
  }

  @Test
  void othersKeepTheirMarksButCannotWidenAnIngress() {
    createIngress("app", RULE, "site.example");
    awaitStatus(ingresses, "app", "Created", "");
    Ingress before = ingress("app").get();
    patch(
        "ingress/app",
        """
        {'metadata': {'labels': {'theirs': ''}, 'annotations': {'theirs': 'x', '%1$sauth-tls-secret': 'ca',
           '%1$sauth-url': 'https://site.example/ingress/anonymous', '%1$sauth-cache-key': 'x', '%1$ssatisfy': 'any'}},
         'spec': {'defaultBackend': {'service': {'name': 'app', 'port': {'number': 80}}}}}
        """
            .formatted(NGINX));
    var annotations = new HashMap<>(before.getMetadata().getAnnotations());
    annotations.putAll(Map.of("theirs", "x", NGINX + "auth-tls-secret", "ca"));
    eventually(
        () ->
            assertThat(ingress("app").get().getMetadata().getAnnotations()).isEqualTo(annotations));
    assertThat(ingress("app").get().getSpec()).isEqualTo(before.getSpec());

    patch(
        "gafaelfawringress/app",
        "{'template': {'metadata': {'labels': null, 'annotations': null}}}");
    annotations.remove("note");
    eventually(
        () ->
            assertThat(ingress("app").get().getMetadata().getAnnotations()).isEqualTo(annotations));
    assertThat(ingress("app").get().getMetadata().getLabels())
        .containsOnlyKeys("theirs", IngressRenderer.MANAGED_BY);
  }

  @Test
  void othersKeepTheirPartOfASecret() {
    createToken("app", "bot-app");
    Token token = awaitSoleToken("app", "a");
    patch(
        "secret/app", "{'metadata': {'annotations': {'theirs': 'x'}}, 'data': {'extra': 'eA=='}}");
    patch(
        "gafaelfawrservicetoken/app",
        "{'metadata': {'annotations': {'note': null, 'kubectl.kubernetes.io/last-applied-configuration': '{}'}}}");
    eventually(
        () ->
            assertThat(secret("app").get().getMetadata().getAnnotations())
                .containsOnlyKeys("theirs"));
    assertThat(secret("app").get().getData()).containsOnlyKeys("token", "extra");
    assertThat(tokenIn("app")).isEqualTo(token);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fabric8-kubernetes-client/8.0.0", "OpenAPI-Generator/32.0.0/python"})
  void whatAnEarlierOperatorWroteGoesWhenItIsNoLongerWanted(String userAgent) {
    operator.close();
    GenericKubernetesResource resource =
        createIngress("app", "{scopes: {anonymous: true}}", "site.example");
    Map<String, String> old =
        Map.of(
            "note",
            "old",
            "left",
            "x",
            NGINX + "auth-signin",
            "x",
            NGINX + "configuration-snippet",
            "x;");
    try (KubernetesClient earlier = admin(userAgent)) {
      earlier
          .resource(
              new IngressBuilder()
                  .withMetadata(Ownership.metadata(resource, "app", Map.of("left", "x"), old))
                  .withNewSpec()
                  .addNewRule()
                  .withHost("site.example")
                  .endRule()
                  .endSpec()
                  .build())
          .create();
      patch("ingress/app", "{'metadata': {'annotations': {'theirs': 'x'}}}");
      startOperator();
      awaitStatus(ingresses, "app", "Updated", "");
      earlier
          .resource(ingress("app").get())
          .edit(
              edited ->
                  new IngressBuilder(edited)
                      .editMetadata()
                      .addToLabels("same-library", "x")
                      .endMetadata()
                      .build());
    }
    patch("gafaelfawringress/app", "{'template': {'metadata': {'annotations': null}}}");
    awaitStatus(ingresses, "app", "Updated", "");
    ObjectMeta metadata = ingress("app").get().getMetadata();
    assertThat(metadata.getLabels())
        .containsOnlyKeys("team", "same-library", IngressRenderer.MANAGED_BY);
    assertThat(metadata.getAnnotations())
        .containsKey("theirs")
        .doesNotContainKeys(old.keySet().toArray(String[]::new));
  }

  @Test
  void aRestartWritesOnlyWhatASettingHasChanged() {
    createIngress("app", RULE, "site.example");
    createToken("app", "bot-app");
    awaitStatus(ingresses, "app", "Created", "");
    awaitStatus(serviceTokens, "app", "Created", "");
    operator.close();
    int before = cluster.writes().size();
    operator = builder().internalUrl(WebUrl.parse("http://gate:8080")).start();
    awaitStatus(ingresses, "app", "Updated", "");
    assertThat(ingress("app").get().getMetadata().getAnnotations())
        .containsEntry(NGINX + "auth-url", "http://gate:8080/ingress/auth?scope=a");
    createIngress("later", RULE, "site.example");
    awaitStatus(ingresses, "later", "Created", "");
    catchUp("later");
    List<String> writes = cluster.writes();
    assertThat(writes.subList(before, writes.size()))
        .filteredOn(write -> write.contains("\"name\":\"app\""))
        .satisfiesExactly(
            write -> assertThat(write).contains("/ingresses/app"),
            write -> assertThat(write).contains("/gafaelfawringresses/app/status"));
  }

  @Test
  void aRenamedIngressIsDeleted() {
    createIngress("app", RULE, "site.example");
    awaitStatus(ingresses, "app", "Created", "");
    patch("gafaelfawringress/app", "{'template': {'metadata': {'name': 'new'}}}");
    awaitStatus(ingresses, "app", "", "");
    assertThat(ingress("new").get()).isNotNull();
    assertThat(ingress("app").get()).isNull();
  }

  @Test
  void withNarrowRightsDriftIsRepairedAndRefusalsAreReported() {
    narrowRights();
    createIngress("app", RULE, "site.example");
    createToken("app", "bot-app", KOPF_FINALIZER);
    awaitStatus(ingresses, "app", "Created", "");
    Token first = awaitSoleToken("app", "a");
    ingress("app").delete();
    secret("app").delete();
    eventually(() -> assertThat(ingress("app").get()).isNotNull());
    assertThat(awaitSoleToken("app", "a")).isNotEqualTo(first);
    assertThat(operator.isRunning()).isTrue();

    patch("gafaelfawringress/app", "{'template': {'metadata': {'name': 'new'}}}");
    awaitStatus(ingresses, "app", "Failed", "Delete it by hand: app");
    assertThat(ingress("new").get()).isNotNull();
    ingress("app").delete();
    awaitStatus(ingresses, "app", "Updated", "");

    deleteToken("apps", "app");
    assertThat(gate.tokens().listServiceTokens(Caller.internal())).isEmpty();
    cluster.kubectl(
        "patch",
        "clusterrole/gafaelfawr-operator",
        "--type=json",
        "-p",
        "[{\"op\": \"remove\", \"path\": \"/rules/1\"}]");
    createToken("refused", "bot-app");
    awaitStatus(serviceTokens, "refused", "Failed", "forbidden");
    awaitStatus(ingresses, "app", "Failed", "forbidden");
  }

  private static String rules(String path, String type) {
    return "'spec': {'rules': [{'host': 'site.example', 'http': {'paths': [{'path': '%s', 'pathType': '%s', 'backend': {'service': {'name': 'app', 'port': {'number': 80}}}}]}}]}"
        .formatted(path, type);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNewcomerCannotTakeAGuardedRoutesRequests(boolean narrow) {
    createIngress("private", RULE, "site.example");
    createIngress("open", "{scopes: {anonymous: true}}", "site.example");
    awaitStatus(ingresses, "private", "Created", "");
    awaitStatus(ingresses, "open", "Created", "");
    operator.close();
    patch(
        "gafaelfawringress/open",
        "{'template': {%s}}".formatted(rules("/private", "ImplementationSpecific")));
    if (narrow) {
      narrowRights();
    } else {
      startOperator();
    }
    awaitStatus(ingresses, "open", "Failed", "of the Ingress apps/private");
    assertThat(ingress("open").get().getSpec().toString()).doesNotContain("/private");

    ingresses.api.inNamespace("apps").withName("private").delete();
    eventually(
        () -> {
          ingress("private").delete();
          assertThat(ingresses.get("apps", "open").orElseThrow()).matches(Resources::hasSucceeded);
        });
  }

  @Test
  void anIngressWrittenByHandIsReportedAndHoldsBackNoRule() {
    createIngress("app", RULE, "site.example");
    awaitStatus(ingresses, "app", "Created", "");
    cluster.apply(
        """
        apiVersion: networking.k8s.io/v1
        kind: Ingress
        metadata: {name: wide, namespace: other, annotations: {%suse-regex: 'true'}}
        %s
        """
            .formatted(NGINX, rules("/(.*)", "ImplementationSpecific"))
            .replace("{'rules'", "{ingressClassName: nginx, rules"));
    awaitStatus(ingresses, "app", "Failed", "/(.*) of the Ingress other/wide");
    change(ingresses, "app", "config", Map.of("scopes", Map.of("all", List.of("b"))));
    awaitStatus(ingresses, "app", "Failed", "other/wide");
    assertThat(ingress("app").get().getMetadata().getAnnotations().get(NGINX + "auth-url"))
        .endsWith("?scope=b");
  }

  private static <T extends HasMetadata> T copy(T object, String namespace, String name) {
    ObjectMeta metadata = object.getMetadata();
    metadata.setNamespace(namespace);
    metadata.setName(name);
    metadata.setResourceVersion(null);
    metadata.setUid(null);
    return object;
  }

  @ParameterizedTest
  @CsvSource({"apps, copy, all", "apps, copy, unsigned", "other, app, all", "other, app, none"})
  void aCopyNeverRevokesTheOriginalsToken(String namespace, String name, String notes) {
    createToken("app", "bot-app");
    Token original = awaitSoleToken("app", "a");
    if (namespace.equals("other")) {
      client.resource(copy(secret("app").get(), namespace, name)).create();
    }
    GenericKubernetesResource copy =
        copy(serviceTokens.get("apps", "app").orElseThrow(), namespace, name);
    copy.getMetadata()
        .getAnnotations()
        .keySet()
        .removeIf(key -> notes.equals("none") || (notes.equals("unsigned") && key.equals(OWNER)));
    serviceTokens.api.inNamespace(namespace).resource(copy).create();
    eventually(
        () ->
            assertThat(serviceTokens.get(namespace, name).orElseThrow())
                .matches(Resources::hasSucceeded));
    assertThat(gate.tokens().listServiceTokens(Caller.internal())).hasSize(2);
    deleteToken(namespace, name);
    assertThat(awaitSoleToken("app", "a")).isEqualTo(original);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void anOrphanedSecretKeepsItsToken(boolean collectorFirst) {
    createToken("app", "bot-app");
    Token token = awaitSoleToken("app", "a");
    operator.close();
    cluster.kubectl("delete", "gafaelfawrservicetoken/app", "--cascade=orphan", "--wait=false");
    if (!collectorFirst) {
      startOperator();
      eventually(
          () ->
              assertThat(serviceTokens.get("apps", "app").orElseThrow().getFinalizers())
                  .containsExactly("orphan"));
    }
    patch("secret/app", "{'metadata': {'ownerReferences': null}}");
    GenericKubernetesResource going = serviceTokens.get("apps", "app").orElseThrow();
    going.removeFinalizer("orphan");
    serviceTokens.patch(going, Map.of("finalizers", going.getFinalizers()));
    if (collectorFirst) {
      startOperator();
    }
    eventually(() -> assertThat(serviceTokens.get("apps", "app")).isEmpty());
    catchUp("later");
    assertThat(works(token)).isTrue();
    assertThat(secret("app").get().getMetadata().getOwnerReferences()).isEmpty();
  }

  @Test
  void aNamespaceThatIsGoingIsRecognized() {
    cluster.kubectl("create", "namespace", "going");
    cluster.kubectl("delete", "namespace", "going", "--wait=false");
    Secret secret =
        new SecretBuilder()
            .withNewMetadata()
            .withGenerateName("app")
            .withNamespace("going")
            .endMetadata()
            .build();
    eventually(
        () ->
            assertThatThrownBy(client.resource(secret)::create)
                .matches(e -> ApiErrors.isNamespaceGoing((RuntimeException) e)));
  }

  @Test
  void nothingOfASecretsDataStaysInMemory() {
    cluster.apply(
        "{apiVersion: v1, kind: Secret, metadata: {name: theirs}, data: {password: aHVudGVyMg==}}");
    assertThat(secret("theirs").get().getMetadata().toString()).contains("aHVudGVyMg==");
    try (var watch = new Watch<Secret>(client.secrets().inNamespace("apps"), secret -> List.of())) {
      watch.start();
      assertThat(watch.all().toString())
          .contains("theirs")
          .doesNotContain("aHVudGVyMg==", "password");
    }
  }
}
