package io.gafaelfawr.adapters.kubernetes;

import static java.util.Objects.requireNonNullElse;

import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.GenericKubernetesResourceList;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.dsl.MixedOperation;
import io.fabric8.kubernetes.client.dsl.Resource;
import io.fabric8.kubernetes.client.dsl.base.PatchContext;
import io.fabric8.kubernetes.client.dsl.base.PatchType;
import io.fabric8.kubernetes.client.dsl.base.ResourceDefinitionContext;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One kind of custom resource, and the writes that the operator makes to it. */
final class Resources {
  /** Begins the annotations and the finalizer that the reference's operator leaves behind. */
  static final String KOPF = "kopf.zalando.org/";

  final String kind;
  final MixedOperation<
          GenericKubernetesResource,
          GenericKubernetesResourceList,
          Resource<GenericKubernetesResource>>
      api;
  private final KubernetesClient client;

  Resources(KubernetesClient client, String kind, String plural) {
    this.client = client;
    this.kind = kind;
    this.api =
        client.genericKubernetesResources(
            new ResourceDefinitionContext.Builder()
                .withGroup("gafaelfawr.lsst.io")
                .withVersion("v1alpha1")
                .withKind(kind)
                .withPlural(plural)
                .withNamespaced(true)
                .build());
  }

  Optional<GenericKubernetesResource> get(String namespace, String name) {
    return Optional.ofNullable(api.inNamespace(namespace).withName(name).get());
  }

  /** Merges fields into a resource's metadata. */
  void patch(GenericKubernetesResource resource, Map<String, Object> metadata) {
    named(resource)
        .patch(
            PatchContext.of(PatchType.JSON_MERGE),
            client.getKubernetesSerialization().asJson(Map.of("metadata", metadata)));
  }

  /** Drops Kopf's finalizer, which nothing would ever remove, and adds or removes our own. */
  void setFinalizers(GenericKubernetesResource resource, List<String> ours, boolean present) {
    List<String> before = resource.getMetadata().getFinalizers();
    List<String> after =
        Stream.concat(
                before.stream()
                    .filter(name -> !name.startsWith(KOPF) && (present || !ours.contains(name))),
                present ? ours.stream() : Stream.empty())
            .distinct()
            .toList();
    if (!after.equals(before)) {
      resource.getMetadata().setFinalizers(new ArrayList<>(after));
      api.inNamespace(resource.getMetadata().getNamespace()).resource(resource).update();
    }
  }

  void reportSuccess(GenericKubernetesResource resource, Outcome outcome) {
    Spec old = Spec.of(resource).at("status").at("create");
    if (outcome != Outcome.UNCHANGED
        || !isCurrent(resource, old)
        || !old.text("status").equals(Optional.of("True"))) {
      report(
          resource,
          "True",
          outcome == Outcome.CREATED ? "Created" : "Updated",
          outcome == Outcome.CREATED ? "The object was created" : "The object is up to date");
    }
  }

  /** Returns whether this is news. */
  boolean reportFailure(GenericKubernetesResource resource, String message) {
    Spec old = Spec.of(resource).at("status").at("create");
    boolean news = !isCurrent(resource, old) || !old.text("message").equals(Optional.of(message));
    if (news) {
      report(resource, "False", "Failed", message);
    }
    return news;
  }

  private static boolean isCurrent(GenericKubernetesResource resource, Spec status) {
    return status
        .number("observedGeneration")
        .equals(Optional.ofNullable(resource.getMetadata().getGeneration()));
  }

  private void report(
      GenericKubernetesResource resource, String status, String reason, String message) {
    Map<String, Object> condition =
        Map.of(
            "type",
            "ResourceCreated",
            "status",
            status,
            "reason",
            reason,
            "message",
            message,
            "observedGeneration",
            requireNonNullElse(resource.getMetadata().getGeneration(), 0L),
            "lastTransitionTime",
            Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    named(resource)
        .editStatus(
            latest -> {
              latest.setAdditionalProperty("status", Map.of("create", condition));
              return latest;
            });
  }

  private Resource<GenericKubernetesResource> named(GenericKubernetesResource resource) {
    return api.inNamespace(resource.getMetadata().getNamespace())
        .withName(resource.getMetadata().getName());
  }
}
