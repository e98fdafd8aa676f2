package io.gafaelfawr.adapters.kubernetes;

import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.gafaelfawr.adapters.kubernetes.Ranking.Clash;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The routes of every Ingress that the operator knows. A watch alone would not do: it lags behind
 * our own writes, and the operator may have no right to it.
 */
final class RouteTable {
  private final KubernetesClient client;
  private final IngressController controller;
  private final Watch<Ingress> ingresses;
  private final Watch<GenericKubernetesResource> resources;
  private final Map<String, List<Route>> byIngress = new ConcurrentSkipListMap<>();
  private boolean filled;

  RouteTable(
      KubernetesClient client,
      IngressController controller,
      Watch<Ingress> ingresses,
      Watch<GenericKubernetesResource> resources) {
    this.client = client;
    this.controller = controller;
    this.ingresses = ingresses;
    this.resources = resources;
  }

  /** Returns what follows all Ingresses, and names the resources that a change clashes with. */
  ResourceEventHandler<Ingress> events(Consumer<String> recheck) {
    return new ResourceEventHandler<>() {
      @Override
      public void onAdd(Ingress ingress) {
        String key = Ownership.key(ingress);
        if (put(key, ingress)) {
          clashes(ingress, route -> route.ingress().equals(key)).stream()
              .flatMap(clash -> clash.parties().stream())
              .flatMap(route -> route.owners().stream())
              .forEach(recheck);
        }
      }

      @Override
      public void onUpdate(Ingress old, Ingress ingress) {
        onAdd(ingress);
      }

      @Override
      public void onDelete(Ingress ingress, boolean stateUnknown) {
        put(Ownership.key(ingress), null);
      }
    };
  }

  /** Records an Ingress or its absence, and returns whether its routes are news. */
  boolean put(String key, @Nullable Ingress ingress) {
    List<Route> routes = ingress == null ? null : Route.of(ingress, controller);
    return !Objects.equals(
        routes, routes == null ? byIngress.remove(key) : byIngress.put(key, routes));
  }

  /** Returns what would go wrong with this Ingress in the place of the resource's present ones. */
  Optional<String> clash(GenericKubernetesResource resource, Ingress wanted) {
    fill();
    Predicate<Route> replaced = replaced(resource, wanted);
    while (true) {
      Optional<Clash> clash = clashes(wanted, replaced).stream().findFirst();
      // No resource may fail for an Ingress that has changed or gone unseen.
      if (clash.stream()
          .flatMap(found -> found.parties().stream())
          .filter(replaced.negate())
          .noneMatch(route -> refresh(route.namespace(), route.name()))) {
        return clash.map(Clash::message);
      }
    }
  }

  /** Returns whether the Ingress asks for requests that the resource's present ones do not. */
  boolean claimsMore(GenericKubernetesResource resource, Ingress wanted) {
    List<List<Object>> held =
        routes().filter(replaced(resource, wanted)).map(Route::claim).toList();
    return !Route.of(wanted, controller).stream().map(Route::claim).allMatch(held::contains);
  }

  private static Predicate<Route> replaced(GenericKubernetesResource resource, Ingress wanted) {
    String owner = Ownership.key(resource);
    String key = Ownership.key(wanted);
    return route -> route.owners().contains(owner) || route.ingress().equals(key);
  }

  private List<Clash> clashes(Ingress ingress, Predicate<Route> replaced) {
    return Ranking.clashes(
        controller, Route.of(ingress, controller), routes().filter(replaced.negate()).toList());
  }

  private Stream<Route> routes() {
    return byIngress.values().stream().flatMap(List::stream);
  }

  private void fill() {
    if (filled) {
      return;
    }
    ingresses
        .all()
        .forEach(found -> byIngress.putIfAbsent(Ownership.key(found), Route.of(found, controller)));
    if (ingresses.isForbidden()) {
      for (GenericKubernetesResource resource : resources.all()) {
        Object name = resource.get("template", "metadata", "name");
        // The client throws for what cannot be a name, which would fail every other resource.
        if (name instanceof String text && text.matches("[a-z0-9][a-z0-9.-]*")) {
          refresh(resource.getMetadata().getNamespace(), text);
        }
      }
    }
    filled = true;
  }

  private boolean refresh(String namespace, String name) {
    return put(
        namespace + "/" + name,
        client.network().v1().ingresses().inNamespace(namespace).withName(name).get());
  }
}
