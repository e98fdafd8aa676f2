package io.gafaelfawr.adapters.kubernetes;

import io.fabric8.kubernetes.api.model.HasMetadata;
import io.fabric8.kubernetes.api.model.ListOptionsBuilder;
import io.fabric8.kubernetes.api.model.ObjectMeta;
import io.fabric8.kubernetes.api.model.ObjectMetaBuilder;
import io.fabric8.kubernetes.api.model.Secret;
import io.fabric8.kubernetes.client.KubernetesClientException;
import io.fabric8.kubernetes.client.dsl.FilterWatchListDeletable;
import io.fabric8.kubernetes.client.informers.ResourceEventHandler;
import io.fabric8.kubernetes.client.informers.SharedIndexInformer;
import io.fabric8.kubernetes.client.informers.cache.BasicItemStore;
import io.fabric8.kubernetes.client.informers.cache.Cache;
import java.net.HttpURLConnection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Follows one kind of object across the cluster, and finds the objects by a key of our choice. */
final class Watch<T extends HasMetadata> implements AutoCloseable {
  private static final String INDEX = "key";
  private static final long PAGE = 200;

  private final FilterWatchListDeletable<T, ?, ?> objects;
  private final SharedIndexInformer<T> informer;
  private volatile boolean forbidden;

  Watch(FilterWatchListDeletable<T, ?, ?> objects, Function<T, List<String>> keys) {
    this.objects = objects;
    informer =
        objects
            .withLimit(PAGE)
            .runnableInformer(0)
            .itemStore(
                new BasicItemStore<T>(Cache::metaNamespaceKeyFunc) {
                  @Override
                  public T put(String key, T object) {
                    trim(object);
                    return super.put(key, object);
                  }
                })
            .addIndexers(Map.of(INDEX, keys));
  }

  /** Keeps only a Secret's name and owners, since even its annotations may repeat its data. */
  private static void trim(HasMetadata object) {
    ObjectMeta metadata = object.getMetadata();
    metadata.setManagedFields(List.of());
    if (object instanceof Secret secret) {
      secret.setData(Map.of());
      secret.setMetadata(
          new ObjectMetaBuilder()
              .withNamespace(metadata.getNamespace())
              .withName(metadata.getName())
              .withUid(metadata.getUid())
              .withResourceVersion(metadata.getResourceVersion())
              .withOwnerReferences(metadata.getOwnerReferences())
              .build());
    }
  }

  /** Reports the objects that exist as added, and then every change. */
  void listen(ResourceEventHandler<T> handler) {
    if (!forbidden) {
      informer.addEventHandler(handler);
    }
  }

  void start() {
    informer.run();
  }

  /** Returns false if the operator lacks the right. The watch then finds nothing. */
  boolean startIfAllowed() {
    try {
      // The informer would log a refusal as an error.
      objects.list(new ListOptionsBuilder().withLimit(1L).build());
      start();
    } catch (KubernetesClientException e) {
      if (e.getCode() != HttpURLConnection.HTTP_FORBIDDEN) {
        throw e;
      }
      forbidden = true;
      informer.close();
    }
    return !forbidden;
  }

  boolean isForbidden() {
    return forbidden;
  }

  /** Returns whether changes are reaching us now. */
  boolean isWatching() {
    return !forbidden && informer.isWatching();
  }

  /** Returns whether the watch has given up after it started. */
  boolean isBroken() {
    return !forbidden && !informer.isRunning();
  }

  List<T> all() {
    return informer.getStore().list();
  }

  List<T> find(String key) {
    return informer.getIndexer().byIndex(INDEX, key);
  }

  @Override
  public void close() {
    informer.close();
  }
}
