package io.gafaelfawr.adapters.kubernetes;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.MoreExecutors;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.gafaelfawr.internal.Futures;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reconciles the resources of one kind, one at a time, and tries each failure again later. */
final class Controller implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Controller.class);
  private static final long LONGEST_PAUSE_SECONDS = 300;

  private record Name(String namespace, String name) {}

  private final Resources resources;
  private final Reconciler reconciler;
  private final ScheduledExecutorService thread = Futures.scheduler("operator");
  private final Set<Name> queued = ConcurrentHashMap.newKeySet();

  /** Resources that vanished with no finalizer run. Only the operator's thread clears these. */
  private final Map<Name, GenericKubernetesResource> vanished = new ConcurrentHashMap<>();

  private final Multiset<Name> failures = HashMultiset.create();
  private final Map<Name, Future<?>> retries = new HashMap<>();

  Controller(Resources resources, Reconciler reconciler) {
    this.resources = resources;
    this.reconciler = reconciler;
  }

  void enqueue(String namespace, String name) {
    var key = new Name(namespace, name);
    if (!thread.isShutdown() && queued.add(key)) {
      thread.execute(() -> attempt(key));
    }
  }

  void changed(GenericKubernetesResource resource) {
    enqueue(resource.getMetadata().getNamespace(), resource.getMetadata().getName());
  }

  void deleted(GenericKubernetesResource resource) {
    vanished.put(
        new Name(resource.getMetadata().getNamespace(), resource.getMetadata().getName()),
        resource);
    changed(resource);
  }

  private void attempt(Name key) {
    queued.remove(key);
    Optional.ofNullable(retries.remove(key)).ifPresent(retry -> retry.cancel(false));
    try {
      Optional.ofNullable(vanished.get(key))
          .ifPresent(
              gone -> {
                reconciler.release(gone);
                vanished.remove(key, gone);
              });
      resources.get(key.namespace, key.name).ifPresent(this::reconcile);
      failures.setCount(key, 0);
    } catch (RuntimeException e) {
      long pause = Math.min(LONGEST_PAUSE_SECONDS, 1L << Math.min(failures.add(key, 1), 10));
      log.atWarn()
          .addKeyValue("resource", resources.kind + " " + key.namespace + "/" + key.name)
          .addKeyValue("error", describe(e))
          .addKeyValue("retry_seconds", pause)
          .log("Cannot reconcile a resource");
      if (!thread.isShutdown()) {
        retries.put(key, thread.schedule(() -> enqueue(key.namespace, key.name), pause, SECONDS));
      }
    }
  }

  /**
   * A failure is retried even if it is the resource's own, since another may be freeing its name.
   */
  private void reconcile(GenericKubernetesResource resource) {
    boolean going = resource.isMarkedForDeletion();
    if (going) {
      reconciler.release(resource);
    }
    resources.setFinalizers(resource, reconciler.finalizers(), !going);
    if (going) {
      return;
    }
    try {
      resources.reportSuccess(resource, reconciler.reconcile(resource));
    } catch (RuntimeException e) {
      boolean conflict = e instanceof KubernetesClientException api && api.getCode() == 409;
      if (!conflict && resources.reportFailure(resource, describe(e))) {
        log.error(
            "{} {}/{} failed: {}",
            resources.kind,
            resource.getMetadata().getNamespace(),
            resource.getMetadata().getName(),
            describe(e));
      }
      throw e;
    }
  }

  private static String describe(RuntimeException e) {
    return e instanceof KubernetesClientException api
            && api.getStatus() != null
            && api.getStatus().getMessage() != null
        ? api.getStatus().getMessage()
        : String.valueOf(e.getMessage());
  }

  @Override
  public void close() {
    MoreExecutors.shutdownAndAwaitTermination(thread, Duration.ofSeconds(2));
  }
}
