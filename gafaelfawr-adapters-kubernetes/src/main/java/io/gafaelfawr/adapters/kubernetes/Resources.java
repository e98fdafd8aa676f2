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
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** One kind of custom resource, and the writes that the operator makes to it. */
final class Resources {
  /** Begins the annotations and the finalizer that the reference's operator leaves behind. */
  static final String KOPF = "kopf.zalando.org/";

  private static final String BUT = ", but ";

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
    named(resource).patch(PatchContext.of(PatchType.JSON_MERGE), json("metadata", metadata));
  }

  /** Merges fields into a resource's status, unless it has them already. */
  void patchStatus(GenericKubernetesResource resource, Map<String, Object> fields) {
    Map<?, ?> old = Spec.status(resource).fields();
    if (!fields.entrySet().stream()
        .allMatch(field -> field.getValue().equals(old.get(field.getKey())))) {
      named(resource)
          .subresource("status")
          .patch(PatchContext.of(PatchType.JSON_MERGE), json("status", fields));
    }
  }

  private String json(String section, Map<String, Object> fields) {
    return client.getKubernetesSerialization().asJson(Map.of(section, fields));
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
      // A patch replaces the whole list, so it must fail if someone has changed the resource.
      List<Map<String, Object>> steps =
          List.of(
              Map.of(
                  "op",
                  "replace",
                  "path",
                  "/metadata/resourceVersion",
                  "value",
                  resource.getMetadata().getResourceVersion()),
              Map.of("op", "add", "path", "/metadata/finalizers", "value", after));
      named(resource)
          .patch(
              PatchContext.of(PatchType.JSON), client.getKubernetesSerialization().asJson(steps));
    }
  }

  void reportSuccess(
      GenericKubernetesResource resource,
      Outcome outcome,
      Optional<String> caveat,
      Map<String, Object> notes) {
    var fields = new HashMap<>(notes);
    String ending = caveat.map(text -> BUT + text).orElse("");
    String old = Spec.status(resource).at("create").text("message").orElse("");
    boolean told = caveat.isPresent() ? old.endsWith(ending) : !old.contains(BUT);
    if (outcome != Outcome.UNCHANGED || !hasSucceeded(resource) || !told) {
      fields.put(
          "create",
          outcome == Outcome.CREATED
              ? condition(resource, "True", "Created", "The object was created" + ending)
              : condition(resource, "True", "Updated", "The object is up to date" + ending));
    }
    patchStatus(resource, fields);
  }

  /** Returns whether this is news. */
  boolean reportFailure(GenericKubernetesResource resource, String message) {
    Spec old = Spec.status(resource).at("create");
    boolean news = !isCurrent(resource, old) || !old.text("message").equals(Optional.of(message));
    if (news) {
      patchStatus(resource, Map.of("create", condition(resource, "False", "Failed", message)));
    }
    return news;
  }

  /** Returns whether the status reports success for the resource as it is now. */
  static boolean hasSucceeded(GenericKubernetesResource resource) {
    return resource.getAdditionalProperties().get("status") instanceof Map<?, ?> status
        && status.get("create") instanceof Map<?, ?> condition
        && "True".equals(condition.get("status"))
        && condition.get("observedGeneration") instanceof Number seen
        && Long.valueOf(seen.longValue()).equals(resource.getMetadata().getGeneration());
  }

  private static boolean isCurrent(GenericKubernetesResource resource, Spec status) {
    return status
        .number("observedGeneration")
        .equals(Optional.ofNullable(resource.getMetadata().getGeneration()));
  }

  private static Map<String, Object> condition(
      GenericKubernetesResource resource, String status, String reason, String message) {
    return Map.of(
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
  }

  private Resource<GenericKubernetesResource> named(GenericKubernetesResource resource) {
    return api.inNamespace(resource.getMetadata().getNamespace()).resource(resource);
  }
}
