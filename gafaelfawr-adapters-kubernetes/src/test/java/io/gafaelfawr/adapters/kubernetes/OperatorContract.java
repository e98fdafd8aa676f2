package io.gafaelfawr.adapters.kubernetes;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.GenericKubernetesResourceBuilder;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.api.model.SecretBuilder;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.api.model.networking.v1.IngressBuilder;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the operator does on any API server, in the namespace {@code apps}. */
abstract class OperatorContract {
  static final WebUrl BASE = WebUrl.parse("https://site.example");
  static final String NGINX = "nginx.ingress.kubernetes.io/";
  static final String KOPF_FINALIZER = "kopf.zalando.org/KopfFinalizerMarker";

  KubernetesClient client;
  Resources ingresses;
  Resources serviceTokens;
  Gafaelfawr gate;
  KubernetesOperator operator;
  private Storage storage;

  /**
   * Returns an administrator's client of a cluster that has our CRDs and none of their resources.
   */
  abstract KubernetesClient connect() throws IOException;

  abstract Config operatorConfig();

  abstract void cleanUp();

  @BeforeEach
  void start(@TempDir Path folder) throws IOException {
    client = connect();
    ingresses = new Resources(client, "GafaelfawrIngress", "gafaelfawringresses");
    serviceTokens = new Resources(client, "GafaelfawrServiceToken", "gafaelfawrservicetokens");
    storage = Storage.sqlite(folder.resolve("state.db"));
    gate =
        Gafaelfawr.builder()
            .storage(storage)
            .baseUrl(BASE)
            .scopes(Scopes.of("a", "b"))
            .usernames(UsernamePolicy.POSIX)
            .build();
    startOperator();
  }

  KubernetesOperator.Builder builder() {
    return KubernetesOperator.builder(gate, BASE).cluster(operatorConfig());
  }

  void startOperator() {
    operator = builder().start();
  }

  @AfterEach
  void stop() {
    operator.close();
    gate.close();
    storage.close();
    cleanUp();
    client.close();
  }

  GenericKubernetesResource createIngress(String name, String config, String host) {
    GenericKubernetesResource resource =
        client
            .getKubernetesSerialization()
            .unmarshal(
                """
        apiVersion: gafaelfawr.lsst.io/v1alpha1
        kind: GafaelfawrIngress
        metadata: {name: %1$s}
        config: %2$s
        template:
          metadata: {name: %1$s, labels: {team: a}, annotations: {note: old}}
          spec:
            tls: [{hosts: [%3$s], secretName: ""}]
            rules: [{host: %3$s, http: {paths: [{path: /%1$s, backend: {service: {name: app, port: {number: 80}}}}]}}]
        """
                    .formatted(name, config, host),
                GenericKubernetesResource.class);
    return ingresses.api.inNamespace("apps").resource(resource).create();
  }

  GenericKubernetesResource createToken(String name, String bot, String... finalizers) {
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

  static void eventually(Runnable check) {
    await()
        .atMost(Duration.ofSeconds(30))
        .pollInterval(Duration.ofMillis(50))
        .ignoreExceptions()
        .untilAsserted(check::run);
  }

  static void awaitStatus(Resources kind, String name, String reason, String message) {
    eventually(
        () -> {
          GenericKubernetesResource resource = kind.get("apps", name).orElseThrow();
          Spec status = Spec.status(resource).at("create");
          assertThat(status.requiredText("reason") + " " + status.requiredText("message"))
              .startsWith(reason)
              .contains(message);
          assertThat(status.number("observedGeneration"))
              .contains(resource.getMetadata().getGeneration());
        });
  }

  static void change(Resources kind, String name, String field, Object value) {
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

  Resource<Ingress> ingress(String name) {
    return client.network().v1().ingresses().inNamespace("apps").withName(name);
  }

  Resource<Secret> secret(String name) {
    return client.secrets().inNamespace("apps").withName(name);
  }

  Token tokenIn(String name) {
    return Token.parse(
        new String(Base64.getDecoder().decode(secret(name).get().getData().get("token")), UTF_8));
  }

  /** Waits until the bot's only token is the one in the Secret, and has this scope. */
  Token awaitSoleToken(String name, String scope) {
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
                "{scopes: {all: []}, authCacheDuration: '5m; return 200'}", "authCacheDuration"));
    for (int i = 0; i < cases.size(); i++) {
      createIngress("bad" + i, cases.get(i).getKey(), "site.example");
    }
    createIngress("foreign", "{scopes: {all: []}}", "other.example");
    createIngress("good", "{scopes: {all: []}, allowCookies: false}", "other.example");
    for (int i = 0; i < cases.size(); i++) {
      awaitStatus(ingresses, "bad" + i, "Failed", cases.get(i).getValue());
    }
    awaitStatus(ingresses, "foreign", "Failed", "other.example is not allowed");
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
  void aBotWithDotsInItsNameGetsATokenAndLosesIt() {
    createToken("app", "bot-data.ingest_2");
    awaitStatus(serviceTokens, "app", "Created", "");
    assertThat(
            gate.tokens().list(Caller.internal(), UsernamePolicy.POSIX.parse("bot-data.ingest_2")))
        .hasSize(1);
    operator.close();
    secret("app").delete();
    serviceTokens.api.inNamespace("apps").withName("app").delete();
    startOperator();
    eventually(() -> assertThat(serviceTokens.get("apps", "app")).isEmpty());
    assertThat(gate.tokens().listServiceTokens(Caller.internal())).isEmpty();
  }
}
