package io.gafaelfawr.adapters.kubernetes;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.api.model.OwnerReference;
import io.fabric8.kubernetes.api.model.OwnerReferenceBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Ties a generated object to its resource, and brings it in line. */
final class Ownership {
  private Ownership() {}

  static ObjectMeta metadata(
      HasMetadata owner, String name, Map<String, String> labels, Map<String, String> annotations) {
    OwnerReference reference =
        new OwnerReferenceBuilder()
            .withApiVersion(owner.getApiVersion())
            .withKind(owner.getKind())
            .withName(owner.getMetadata().getName())
            .withUid(owner.getMetadata().getUid())
            .withController(true)
            .withBlockOwnerDeletion(true)
            .build();
    return new ObjectMetaBuilder()
        .withName(name)
        .withNamespace(owner.getMetadata().getNamespace())
        .withLabels(labels)
        .withAnnotations(annotations)
        .withOwnerReferences(reference)
        .build();
  }

  /** The name counts and not the UID, so that a resource that is made again takes over. */
  static boolean owns(HasMetadata owner, HasMetadata object) {
    return object.getMetadata().getOwnerReferences().stream()
        .anyMatch(
            reference ->
                reference.getKind().equals(owner.getKind())
                    && reference.getName().equals(owner.getMetadata().getName()));
  }

  /** Throws if an object of the wanted name is something else's. */
  static void checkFree(HasMetadata owner, @Nullable HasMetadata existing) {
    if (existing != null
        && !existing.getMetadata().getOwnerReferences().isEmpty()
        && !owns(owner, existing)) {
      OwnerReference other = existing.getMetadata().getOwnerReferences().get(0);
      throw new IllegalArgumentException(
          "The %s %s belongs to the %s %s"
              .formatted(
                  existing.getKind(),
                  existing.getMetadata().getName(),
                  other.getKind(),
                  other.getName()));
    }
  }

  /** Creates or replaces an object, unless its metadata and content are already right. */
  static <T extends HasMetadata> Outcome apply(
      KubernetesClient client, T wanted, @Nullable T existing, Function<T, Object> content) {
    if (existing == null) {
      client.resource(wanted).create();
      return Outcome.CREATED;
    }
    if (ours(wanted).equals(ours(existing))
        && content.apply(wanted).equals(content.apply(existing))) {
      return Outcome.UNCHANGED;
    }
    wanted.getMetadata().setResourceVersion(existing.getMetadata().getResourceVersion());
    wanted.getMetadata().setFinalizers(existing.getMetadata().getFinalizers());
    client.resource(wanted).update();
    return Outcome.UPDATED;
  }

  private static List<Object> ours(HasMetadata object) {
    ObjectMeta metadata = object.getMetadata();
    return List.of(metadata.getLabels(), metadata.getAnnotations(), metadata.getOwnerReferences());
  }
}
