package io.gafaelfawr.adapters.kubernetes;

import com.google.common.base.Splitter;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.Resource;
import java.net.HttpURLConnection;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Keeps the Ingress of each {@code GafaelfawrIngress}. */
final class IngressReconciler implements Reconciler {
  /**
   * Annotations that could change or bypass our check. Client certificates and passwords add one.
   */
  private static final Pattern RESERVED =
      Pattern.compile(
          "nginx\\.ingress\\.kubernetes\\.io/"
              + "(auth-(?!tls-|type|secret|realm).*|configuration-snippet|satisfy|ssl-passthrough)");

  /** The status names a resource's Ingresses, since the operator may have no right to list them. */
  private static final String GENERATED = "ingresses";

  private final KubernetesClient client;
  private final IngressRenderer renderer;
  private final Resources resources;
  private final Watch<Ingress> byOwner;
  private final RouteTable routes;
  private final ObjectWriter<Ingress> writer;

  IngressReconciler(
      KubernetesClient client,
      IngressRenderer renderer,
      Resources resources,
      Watch<Ingress> byOwner,
      RouteTable routes) {
    this.client = client;
    this.renderer = renderer;
    this.resources = resources;
    this.byOwner = byOwner;
    this.routes = routes;
    this.writer =
        new ObjectWriter<>(
            client,
            resources,
            RESERVED.asMatchPredicate(),
            (wanted, written) -> written.setSpec(wanted.getSpec()));
  }

  @Override
  public Outcome reconcile(GenericKubernetesResource resource) {
    Ingress wanted = renderer.render(resource);
    Ingress existing = ingress(resource, wanted.getMetadata().getName()).get();
    Ownership.checkFree(resource, existing);
    routes.put(Ownership.key(wanted), existing);
    Optional<String> clash = routes.clash(resource, wanted);
    if (clash.isEmpty()) {
      return replace(resource, wanted, existing);
    }
    // A clash that is there already must not keep a stricter rule from taking effect.
    if (!routes.claimsMore(resource, wanted)) {
      replace(resource, wanted, existing);
      resources.patchStatus(resource, notes(resource));
    }
    throw new IllegalArgumentException(clash.get());
  }

  private Outcome replace(
      GenericKubernetesResource resource, Ingress wanted, @Nullable Ingress existing) {
    String name = wanted.getMetadata().getName();
    // One under an earlier name goes first, since nginx refuses two with the same host and path.
    Set<String> left = deleteOthers(resource, name);
    if (left.isEmpty()) {
      return write(resource, wanted, existing);
    }
    var all = new TreeSet<>(left);
    all.add(name);
    resources.patchStatus(resource, Map.of(GENERATED, String.join(",", all)));
    String advice =
        "The operator is forbidden to delete an Ingress with an earlier name. Delete it by hand: "
            + String.join(", ", left);
    try {
      write(resource, wanted, existing);
    } catch (KubernetesClientException e) {
      throw new IllegalStateException(advice + ". " + ApiErrors.describe(e), e);
    }
    throw new IllegalStateException(advice);
  }

  private Outcome write(
      GenericKubernetesResource resource, Ingress wanted, @Nullable Ingress existing) {
    Outcome outcome = writer.write(resource, wanted, existing);
    if (outcome != Outcome.UNCHANGED) {
      routes.put(Ownership.key(wanted), wanted);
    }
    return outcome;
  }

  @Override
  public Optional<String> caveat(GenericKubernetesResource resource) {
    return renderer.caveat(resource);
  }

  @Override
  public Map<String, Object> notes(GenericKubernetesResource resource) {
    return Map.of(GENERATED, Spec.of(resource).at("template").at("metadata").requiredText("name"));
  }

  /** Returns the names of those that the operator may not delete. */
  private Set<String> deleteOthers(GenericKubernetesResource resource, String name) {
    String noted = Spec.status(resource).text(GENERATED).orElse("");
    var others = new TreeSet<>(Splitter.on(',').omitEmptyStrings().splitToList(noted));
    byOwner.find(Ownership.key(resource)).forEach(own -> others.add(own.getMetadata().getName()));
    others.remove(name);
    var left = new TreeSet<String>();
    for (String other : others) {
      Ingress found = ingress(resource, other).get();
      if (found != null && Ownership.owns(resource, found) && !found.isMarkedForDeletion()) {
        try {
          client.resource(found).delete();
          routes.put(Ownership.key(found), null);
        } catch (KubernetesClientException e) {
          if (e.getCode() != HttpURLConnection.HTTP_FORBIDDEN) {
            throw e;
          }
          left.add(other);
        }
      }
    }
    return left;
  }

  private Resource<Ingress> ingress(GenericKubernetesResource resource, String name) {
    String namespace = resource.getMetadata().getNamespace();
    return client.network().v1().ingresses().inNamespace(namespace).withName(name);
  }
}
