package io.gafaelfawr.adapters.kubernetes;

import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.client.KubernetesClient;

/** Keeps the Ingress of each {@code GafaelfawrIngress}. */
record IngressReconciler(KubernetesClient client, IngressRenderer renderer) implements Reconciler {
  @Override
  public Outcome reconcile(GenericKubernetesResource resource) {
    Ingress wanted = renderer.render(resource);
    String name = wanted.getMetadata().getName();
    var ingresses =
        client.network().v1().ingresses().inNamespace(resource.getMetadata().getNamespace());
    Ingress existing = ingresses.withName(name).get();
    Ownership.checkFree(resource, existing);
    // One under an earlier name goes first, since nginx refuses two with the same host and path.
    for (Ingress other :
        ingresses
            .withLabel(IngressRenderer.MANAGED_BY, IngressRenderer.MANAGER)
            .list()
            .getItems()) {
      if (Ownership.owns(resource, other) && !other.getMetadata().getName().equals(name)) {
        client.resource(other).delete();
      }
    }
    return Ownership.apply(client, wanted, existing, Ingress::getSpec);
  }
}
