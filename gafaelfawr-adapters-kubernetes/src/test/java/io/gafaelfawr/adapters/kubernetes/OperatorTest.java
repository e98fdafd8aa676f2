package io.gafaelfawr.adapters.kubernetes;

import static io.gafaelfawr.adapters.kubernetes.IngressRendererTest.NGINX;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.GenericKubernetesResourceBuilder;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.PodSpec;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import io.fabric8.kubernetes.api.model.apps.Deployment;
import io.fabric8.kubernetes.api.model.batch.v1.CronJob;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.IngressBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.server.mock.KubernetesCrudDispatcher;
import io.fabric8.kubernetes.client.server.mock.KubernetesMockServer;
import io.fabric8.mockwebserver.MockWebServer;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Against fabric8's mock API server, loaded with {@code deploy/kubernetes}. */
class OperatorTest {
  private static final WebUrl BASE = WebUrl.parse("https://site.example");
  private static final Path DEPLOY = Path.of("../deploy/kubernetes");
  private static final String KOPF_FINALIZER = "kopf.zalando.org/KopfFinalizerMarker";

  private final KubernetesMockServer server =
      new KubernetesMockServer(
          new io.fabric8.mockwebserver.Context(),
          new MockWebServer(),
          new HashMap<>(),
          new KubernetesCrudDispatcher(),
          false);
  private KubernetesClient client;
  private Resources ingresses;
  private Resources serviceTokens;
  private Storage storage;
  private Gafaelfawr gate;
  private KubernetesOperator operator;

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    server.init(InetAddress.getLoopbackAddress(), 0);
    client = server.createClient();
    client.resourceList(Files.readString(DEPLOY.resolve("crds.yaml"))).create();
    ingresses = new Resources(client, "GafaelfawrIngress", "gafaelfawringresses");
    serviceTokens = new Resources(client, "GafaelfawrServiceToken", "gafaelfawrservicetokens");
    storage = Storage.sqlite(folder.resolve("state.db"));
    gate = Gafaelfawr.builder().storage(storage).baseUrl(BASE).scopes(Scopes.of("a", "b")).build();
    startOperator();
  }

  private void startOperator() {
    operator = KubernetesOperator.builder(gate, BASE).client(server::createClient).start();
  }

  @AfterEach
  void stop() {
    operator.close();
    gate.close();
    storage.close();
    client.close();
    server.destroy();
  }

  private void createIngress(String name, String config, String host) {
    ingresses
        .api
        .inNamespace("apps")
        .resource(IngressRendererTest.resource(name, config, host, ""))
        .create();
  }

  private GenericKubernetesResource createToken(String name, String bot, String... finalizers) {
    return serviceTokens
        .api
        .inNamespace("apps")
        .resource(
            new GenericKubernetesResourceBuilder()
                .withApiVersion("gafaelfawr.lsst.io/v1alpha1")
                .withKind(serviceTokens.kind)
                .withNewMetadata()
                .withName(name)
                .addToLabels("team", "a")
                .addToAnnotations("note", "kept")
                .addToAnnotations("kopf.zalando.org/last-handled-configuration", "{}")
                .withFinalizers(finalizers)
                .endMetadata()
                .addToAdditionalProperties("spec", Map.of("service", bot, "scopes", List.of("a")))
                .build())
        .create();
  }

  private static void eventually(Runnable check) {
    await()
        .atMost(Duration.ofSeconds(30))
        .pollInterval(Duration.ofMillis(50))
        .ignoreExceptions()
        .untilAsserted(check::run);
  }

  private static void awaitStatus(Resources kind, String name, String reason, String message) {
    eventually(
        () -> {
          GenericKubernetesResource resource = kind.get("apps", name).orElseThrow();
          Spec status = Spec.of(resource).at("status").at("create");
          assertThat(status.requiredText("reason") + " " + status.requiredText("message"))
              .startsWith(reason)
              .contains(message);
          assertThat(status.number("observedGeneration"))
              .contains(resource.getMetadata().getGeneration());
        });
  }

  private static void change(Resources kind, String name, String field, Object value) {
    eventually(
        () ->
            kind.api
                .inNamespace("apps")
                .withName(name)
                .edit(
                    resource -> {
                      resource.setAdditionalProperty(field, value);
                      return resource;
                    }));
  }

  private Resource<Ingress> ingress(String name) {
    return client.network().v1().ingresses().inNamespace("apps").withName(name);
  }

  private Resource<Secret> secret(String name) {
    return client.secrets().inNamespace("apps").withName(name);
  }

  private Token tokenIn(String name) {
    return Token.parse(
        new String(Base64.getDecoder().decode(secret(name).get().getData().get("token")), UTF_8));
  }

  /** Waits until the bot's only token is the one in the Secret, and has this scope. */
  private Token awaitSoleToken(String name, String scope) {
    eventually(
        () -> {
          assertThat(gate.access().check(tokenIn(name), AccessRule.allOf(scope)))
              .isInstanceOf(Decision.Allowed.class);
          assertThat(gate.tokens().listServiceTokens(Caller.internal())).hasSize(1);
          assertThat(serviceTokens.get("apps", name).orElseThrow().getMetadata().getAnnotations())
              .containsValue("bot-app/" + tokenIn(name).key());
        });
    return tokenIn(name);
  }

  @Test
  void anIngressIsCreatedChangedRepairedAndLeftAlone() {
    createIngress("app", "{scopes: {all: [a]}}", "site.example");
    awaitStatus(ingresses, "app", "Created", "");
    assertThat(ingress("app").get().getMetadata().getOwnerReferences())
        .extracting(OwnerReference::getName)
        .containsExactly("app");
    change(ingresses, "app", "config", Map.of("scopes", Map.of("all", List.of("b"))));
    awaitStatus(ingresses, "app", "Updated", "");
    Runnable isRight =
        () ->
            assertThat(ingress("app").get().getMetadata().getAnnotations())
                .containsEntry(NGINX + "auth-url", BASE + "/ingress/auth?scope=b");
    ingress("app")
        .edit(
            edited ->
                new IngressBuilder(edited)
                    .editMetadata()
                    .removeFromAnnotations(NGINX + "auth-url")
                    .withOwnerReferences(List.of())
                    .endMetadata()
                    .build());
    eventually(isRight);
    ingress("app").delete();
    eventually(isRight);
    awaitStatus(ingresses, "app", "Created", "");
    operator.close();
    Supplier<List<String>> versions =
        () ->
            Stream.of(ingress("app").get(), ingresses.get("apps", "app").orElseThrow())
                .map(object -> object.getMetadata().getResourceVersion())
                .toList();
    List<String> before = versions.get();
    startOperator();
    createIngress("later", "{scopes: {anonymous: true}}", "other.example");
    awaitStatus(ingresses, "later", "Created", "");
    assertThat(versions.get()).isEqualTo(before);
  }

  @Test
  void eachBadResourceFailsInItsOwnStatus() {
    List<Map.Entry<String, String>> cases =
        List.of(
            Map.entry("{scopes: {all: [nope]}}", "Unknown scopes: nope"),
            Map.entry("{scopes: {all: []}, loginRedirect: true, authType: basic}", "loginRedirect"),
            Map.entry(
                "{scopes: {all: []}, loginRedirect: true, allowCookies: false}", "loginRedirect"),
            Map.entry(
                "{scopes: {all: []}, service: x, delegate: {internal: {service: z, scopes: []}}}",
                "must be the same"),
            Map.entry("{scopes: {anonymous: true}, username: ada}", "anonymous"),
            Map.entry(
                "{scopes: {all: []}, authCacheDuration: '5m; return 200'}", "authCacheDuration"),
            Map.entry("{scopes: {all: a}}", "must be a list"));
    for (int i = 0; i < cases.size(); i++) {
      createIngress("bad" + i, cases.get(i).getKey(), "site.example");
    }
    createIngress("foreign", "{scopes: {all: []}}", "other.example");
    createIngress("good", "{scopes: {all: []}, allowCookies: false}", "other.example");
    createToken("person", "ada");
    for (int i = 0; i < cases.size(); i++) {
      awaitStatus(ingresses, "bad" + i, "Failed", cases.get(i).getValue());
    }
    awaitStatus(ingresses, "foreign", "Failed", "other.example is not allowed");
    awaitStatus(serviceTokens, "person", "Failed", "bot-");
    awaitStatus(ingresses, "good", "Created", "");
    assertThat(client.network().v1().ingresses().inNamespace("apps").list().getItems()).hasSize(1);
  }

  @Test
  void aTokenIsReplacedWhenNeededAndEachOldOneRevoked() {
    client
        .secrets()
        .inNamespace("apps")
        .resource(
            new SecretBuilder()
                .withNewMetadata()
                .withName("app")
                .endMetadata()
                .addToData("other", "eA==")
                .build())
        .create();
    createToken("app", "bot-app");
    awaitStatus(serviceTokens, "app", "Failed", "holds other data");
    secret("app").delete();
    Token first = awaitSoleToken("app", "a");
    assertThat(secret("app").get().getMetadata().getAnnotations())
        .isEqualTo(Map.of("note", "kept"));
    change(serviceTokens, "app", "spec", Map.of("service", "bot-app", "scopes", List.of("b")));
    Token second = awaitSoleToken("app", "b");
    secret("app").delete();
    Token third = awaitSoleToken("app", "b");
    operator.close();
    gate.tokens().revoke(Caller.internal(), Username.of("bot-app"), third.key());
    startOperator();
    assertThat(List.of(first, second, third, awaitSoleToken("app", "b"))).doesNotHaveDuplicates();
    operator.close();
    serviceTokens.api.inNamespace("apps").withName("app").delete();
    startOperator();
    eventually(() -> assertThat(serviceTokens.get("apps", "app")).isEmpty());
    assertThat(gate.tokens().listServiceTokens(Caller.internal())).isEmpty();
  }

  @Test
  void whatTheReferencesOperatorLeftIsTakenOver() {
    operator.close();
    Token inherited = gate.tokens().createService(Username.of("bot-app"), Scopes.of("a"));
    ObjectMeta metadata =
        Ownership.metadata(
            createToken("app", "bot-app", KOPF_FINALIZER), "app", Map.of(), Map.of());
    client
        .resource(
            new SecretBuilder()
                .withMetadata(metadata)
                .addToData(
                    "token", Base64.getEncoder().encodeToString(inherited.reveal().getBytes(UTF_8)))
                .build())
        .create();
    startOperator();
    assertThat(awaitSoleToken("app", "a")).isEqualTo(inherited);
    assertThat(serviceTokens.get("apps", "app").orElseThrow().getMetadata().getFinalizers())
        .hasSize(1)
        .doesNotContain(KOPF_FINALIZER);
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
