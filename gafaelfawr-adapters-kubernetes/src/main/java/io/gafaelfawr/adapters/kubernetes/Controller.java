package io.gafaelfawr.adapters.kubernetes;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.util.concurrent.MoreExecutors;
import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.gafaelfawr.internal.Futures;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reconciles the resources of one kind, one at a time, and tries each failure again later. */
final class Controller implements AutoCloseable {
  private static final Logger log = LoggerFactory.getLogger(Controller.class);
  private static final long LONGEST_PAUSE_SECONDS = 300;

  /** Losing a race is routine, and counts as a failure only after this many tries in a row. */
  private static final int QUIET_RACES = 3;

  private final Resources resources;
  private final Reconciler reconciler;
  private final ScheduledExecutorService thread = Futures.scheduler("operator");
  private final Backlog backlog = new Backlog();

  /** Resources that are gone, perhaps with no finalizer run. Only our thread clears these. */
  private final Map<String, GenericKubernetesResource> vanished = new ConcurrentHashMap<>();

  private final Multiset<String> failures = HashMultiset.create();
  private final Map<String, Future<?>> retries = new HashMap<>();

  Controller(Resources resources, Reconciler reconciler) {
    this.resources = resources;
    this.reconciler = reconciler;
  }

  /** Returns what listens to the resources themselves. */
  ResourceEventHandler<GenericKubernetesResource> resourceEvents() {
    return new ResourceEventHandler<>() {
      @Override
      public void onAdd(GenericKubernetesResource resource) {
        enqueue(Ownership.key(resource), !Resources.hasSucceeded(resource));
      }

      @Override
      public void onUpdate(GenericKubernetesResource old, GenericKubernetesResource resource) {
        if (!Objects.equals(old.getMetadata().getUid(), resource.getMetadata().getUid())) {
          onDelete(old, true);
        } else if (!wishes(old).equals(wishes(resource))) {
          enqueue(Ownership.key(resource), true);
        }
      }

      @Override
      public void onDelete(GenericKubernetesResource resource, boolean stateUnknown) {
        vanished.put(Ownership.key(resource), resource);
        enqueue(Ownership.key(resource), true);
      }
    };
  }

  /** Leaves out the status, or a failure whose message varies would be retried with no pause. */
  private static List<Object> wishes(GenericKubernetesResource resource) {
    ObjectMeta metadata = resource.getMetadata();
    return Arrays.asList(
        metadata.getGeneration(),
        metadata.getLabels(),
        metadata.getAnnotations(),
        metadata.getFinalizers(),
        metadata.getDeletionTimestamp());
  }

  /** Returns what listens to the objects that the resources generate. */
  <T extends HasMetadata> ResourceEventHandler<T> objectEvents() {
    return new ResourceEventHandler<>() {
      @Override
      public void onAdd(T object) {
        enqueueOwners(object, false);
      }

      /** An edit may have removed the owner, whom only the old version then names. */
      @Override
      public void onUpdate(T old, T object) {
        enqueueOwners(old, true);
        enqueueOwners(object, true);
      }

      @Override
      public void onDelete(T object, boolean stateUnknown) {
        enqueueOwners(object, true);
      }
    };
  }

  private void enqueueOwners(HasMetadata object, boolean urgent) {
    Ownership.ownerKeys(object, resources.kind).forEach(key -> enqueue(key, urgent));
  }

  /** Checks resources again and again, whether or not a change was seen. */
  void recheckEvery(Duration pause, Supplier<List<GenericKubernetesResource>> due) {
    Futures.repeat(
        thread, pause, () -> due.get().forEach(resource -> recheck(Ownership.key(resource))));
  }

  /** Checks a resource that something else has affected. */
  void recheck(String key) {
    enqueue(key, false);
  }

  private void enqueue(String key, boolean urgent) {
    if (backlog.add(key, urgent)) {
      try {
        thread.execute(this::attemptNext);
      } catch (RejectedExecutionException closed) {
        log.debug("Leaving {} {} to the next operator", resources.kind, key);
      }
    }
  }

  private void attemptNext() {
    if (thread.isShutdown()) {
      return;
    }
    String key = backlog.take();
    Optional.ofNullable(retries.remove(key)).ifPresent(retry -> retry.cancel(false));
    Optional<GenericKubernetesResource> resource = Optional.empty();
    try {
      String[] names = key.split("/", 2);
      resource = resources.get(names[0], names[1]);
      Optional.ofNullable(vanished.get(key))
          .ifPresent(
              gone -> {
                reconciler.release(gone);
                vanished.remove(key, gone);
              });
      resource.ifPresent(this::reconcile);
      failures.setCount(key, 0);
    } catch (RuntimeException e) {
      if (!thread.isShutdown()) {
        failed(key, resource, e);
      }
    }
  }

  private void reconcile(GenericKubernetesResource resource) {
    boolean going = resource.isMarkedForDeletion();
    if (going) {
      reconciler.release(resource);
    }
    resources.setFinalizers(resource, reconciler.finalizers(), !going);
    if (!going) {
      Outcome outcome = reconciler.reconcile(resource);
      resources.reportSuccess(
          resource, outcome, reconciler.caveat(resource), reconciler.notes(resource));
    }
  }

  /**
   * A failure is retried even if it is the resource's own, since another may be freeing its name.
   */
  private void failed(
      String key, Optional<GenericKubernetesResource> resource, RuntimeException e) {
    int earlier = failures.add(key, 1);
    long pause = Math.min(LONGEST_PAUSE_SECONDS, 1L << Math.min(earlier, 10));
    retries.put(key, thread.schedule(() -> enqueue(key, true), pause, SECONDS));
    if (ApiErrors.isRace(e) && earlier < QUIET_RACES) {
      return;
    }
    String message = ApiErrors.describe(e);
    boolean news = resource.isPresent() && report(resource.get(), message);
    if (!ApiErrors.isNamespaceGoing(e)) {
      (news ? log.atError() : log.atWarn())
          .addKeyValue("resource", resources.kind + " " + key)
          .addKeyValue("error", message)
          .addKeyValue("retry_seconds", pause)
          .log("Cannot reconcile a resource");
    }
  }

  /** Returns whether the status did not have this failure yet. */
  private boolean report(GenericKubernetesResource resource, String message) {
    try {
      return resources.reportFailure(resource, message);
    } catch (RuntimeException e) {
      if (!ApiErrors.isRace(e)) {
        log.atWarn()
            .addKeyValue("resource", resources.kind + " " + Ownership.key(resource))
            .addKeyValue("error", ApiErrors.describe(e))
            .log("Cannot write a resource's status");
      }
      return false;
    }
  }

  @Override
  public void close() {
    MoreExecutors.shutdownAndAwaitTermination(thread, Duration.ofSeconds(2));
  }
}
