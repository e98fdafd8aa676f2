package io.gafaelfawr.adapters.kubernetes;

import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.gafaelfawr.error.RefusedException;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Brings about what one kind of resource asks for. An {@link IllegalArgumentException} or a {@link
 * RefusedException} says why the resource is wrong.
 */
interface Reconciler {
  Outcome reconcile(GenericKubernetesResource resource);

  /** Returns fields to keep in the status of a resource that has just been reconciled. */
  default Map<String, Object> notes(GenericKubernetesResource resource) {
    return Map.of();
  }

  /** Returns what has no effect in a resource that has just been reconciled. */
  default Optional<String> caveat(GenericKubernetesResource resource) {
    return Optional.empty();
  }

  /** Undoes what Kubernetes cannot collect by itself, for a resource that is going or gone. */
  default void release(GenericKubernetesResource resource) {}

  /** Returns the finalizers that hold a resource back until {@link #release} has run. */
  default List<String> finalizers() {
    return List.of();
  }
}
