package io.gafaelfawr.adapters.kubernetes;

import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.networking.v1.Ingress;
import io.fabric8.kubernetes.client.Config;
import io.fabric8.kubernetes.client.ConfigBuilder;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientBuilder;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Watches both kinds of resource in every namespace and, if it may, what they generate. Run one at
 * a time.
 */
public final class KubernetesOperator implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(KubernetesOperator.class);
  private static final Duration RECHECK = Duration.ofHours(1);
  private static final Duration RECHECK_UNWATCHED = Duration.ofMinutes(2);

  private final KubernetesClient client;
  private final Duration recheckUnwatched;
  private final List<Controller> controllers = new ArrayList<>();
  private final List<Watch<?>> watches = new ArrayList<>();

  private KubernetesOperator(Builder settings) {
    Config config =
        new ConfigBuilder(settings.cluster.get()).withUserAgent(ManagedKeys.MANAGER).build();
    client = new KubernetesClientBuilder().withConfig(config).build();
    recheckUnwatched = settings.recheckUnwatched;
    try {
      startIngresses(settings);
      startTokens(settings.gate);
    } catch (KubernetesClientException e) {
      close();
      throw new IllegalStateException(
          "Cannot watch the cluster. Are the CRDs and RBAC installed? " + e.getMessage());
    }
  }

  private void startIngresses(Builder settings) {
    var resources = new Resources(client, Route.KIND, "gafaelfawringresses");
    var renderer =
        new IngressRenderer(
            settings.baseUrl,
            settings.internalUrl,
            settings.gate.hosts(),
            settings.gate.tokens()::checkKnown,
            settings.gate.usernames(),
            settings.controller);
    var ingresses =
        new Watch<Ingress>(
            client.network().v1().ingresses().inAnyNamespace(),
            ingress -> Ownership.ownerKeys(ingress, resources.kind));
    var wishes =
        new Watch<GenericKubernetesResource>(resources.api.inAnyNamespace(), resource -> List.of());
    var routes = new RouteTable(client, settings.controller, ingresses, wishes);
    var reconciler = new IngressReconciler(client, renderer, resources, ingresses, routes);
    Controller controller = start(resources, reconciler, wishes, ingresses);
    ingresses.listen(routes.events(controller::recheck));
  }

  private void startTokens(Gafaelfawr gate) {
    var resources = new Resources(client, "GafaelfawrServiceToken", "gafaelfawrservicetokens");
    var byNote =
        new Watch<GenericKubernetesResource>(
            resources.api.inAnyNamespace(),
            resource -> TokenNote.on(resource).map(TokenNote::text).stream().toList());
    start(
        resources,
        new TokenReconciler(client, gate.tokens(), resources, gate.usernames(), byNote),
        byNote,
        new Watch<>(client.secrets().inAnyNamespace(), secret -> List.of()));
  }

  private Controller start(
      Resources resources,
      Reconciler reconciler,
      Watch<GenericKubernetesResource> wishes,
      Watch<?> generated) {
    var controller = new Controller(resources, reconciler);
    controllers.add(controller);
    watches.addAll(List.of(wishes, generated));
    // Reconcilers consult both caches, so these fill before anything listens.
    wishes.start();
    if (generated.startIfAllowed()) {
      generated.listen(controller.objectEvents());
    } else {
      log.atInfo()
          .addKeyValue("kind", resources.kind)
          .addKeyValue("check_seconds", recheckUnwatched.toSeconds())
          .log("No right to watch generated objects, so they are checked periodically");
    }
    wishes.listen(controller.resourceEvents());
    controller.recheckEvery(RECHECK, wishes::all);
    controller.recheckEvery(
        recheckUnwatched, () -> generated.isWatching() ? List.of() : wishes.all());
    return controller;
  }

  /** Returns a builder for a site whose browsers use this URL. */
  public static Builder builder(Gafaelfawr gate, WebUrl baseUrl) {
    return new Builder(gate, baseUrl);
  }

  /** Returns whether every watch is still alive, or trying to be. */
  public boolean isRunning() {
    return watches.stream().noneMatch(Watch::isBroken);
  }

  @Override
  public void close() {
    watches.forEach(Watch::close);
    controllers.forEach(Controller::close);
    client.close();
  }

  /** Describes the operator. It finds the cluster as {@code kubectl} or a pod would. */
  public static final class Builder {
    private final Gafaelfawr gate;
    private final WebUrl baseUrl;
    private WebUrl internalUrl;
    private IngressController controller = IngressController.INGRESS_NGINX;
    private Supplier<Config> cluster = () -> Config.autoConfigure(null);
    private Duration recheckUnwatched = RECHECK_UNWATCHED;

    private Builder(Gafaelfawr gate, WebUrl baseUrl) {
      this.gate = gate;
      this.baseUrl = baseUrl;
      this.internalUrl = baseUrl;
    }

    /** Sets where the ingress controller reaches the gateway: the base URL by default. */
    public Builder internalUrl(WebUrl url) {
      this.internalUrl = url;
      return this;
    }

    /** Sets the program for which Ingresses are written: ingress-nginx by default. */
    public Builder controller(IngressController controller) {
      this.controller = controller;
      return this;
    }

    Builder cluster(Config config) {
      this.cluster = () -> config;
      return this;
    }

    Builder recheckUnwatched(Duration pause) {
      this.recheckUnwatched = pause;
      return this;
    }

    /** Starts to reconcile, or throws {@link IllegalStateException} if it cannot watch. */
    public KubernetesOperator start() {
      return new KubernetesOperator(this);
    }
  }
}
