package io.gafaelfawr.adapters.firestore;

import static java.util.Objects.requireNonNull;

import com.google.api.core.ApiFuture;
import com.google.cloud.firestore.DocumentReference;
import com.google.cloud.firestore.DocumentSnapshot;
import com.google.cloud.firestore.Firestore;
import com.google.cloud.firestore.FirestoreOptions;
import com.google.cloud.firestore.Transaction;
import com.google.cloud.firestore.TransactionOptions;
import com.google.common.base.Throwables;
import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import com.google.common.util.concurrent.Uninterruptibles;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.IdRange;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeoutException;

/** Allocates IDs in Firestore, in the documents that Gafaelfawr 15.4.1 uses. */
public final class FirestoreAllocator implements IdAllocator, AutoCloseable {
  /** With its counter, a transaction stays under 500 writes, which Firestore long enforced. */
  private static final int BATCH = 400;

  private static final Duration READ_PATIENCE = Duration.ofMillis(2500);
  private static final Duration WRITE_PATIENCE = Duration.ofSeconds(30);

  /** The first call also loads gRPC and fetches credentials. */
  private static final Duration WARM_UP = Duration.ofSeconds(20);

  /** Every allocation writes one counter, so transactions often collide and must be run again. */
  private static final TransactionOptions RETRIES =
      TransactionOptions.createReadWriteOptionsBuilder().setNumberOfAttempts(15).build();

  private final Firestore firestore;
  private final long warmBy = System.nanoTime() + WARM_UP.toNanos();

  private FirestoreAllocator(FirestoreOptions.Builder options) {
    try {
      firestore = options.build().getService();
    } catch (RuntimeException e) {
      throw failure(e);
    }
    var unused = counter(IdRange.USER).get();
  }

  /** Connects to a project's default database, with Google's application default credentials. */
  public static FirestoreAllocator connect(String project) {
    return new FirestoreAllocator(FirestoreOptions.newBuilder().setProjectId(project));
  }

  /** Connects to an emulator at {@code host:port}, and looks for no credentials. */
  public static FirestoreAllocator connectToEmulator(String project, String hostAndPort) {
    return new FirestoreAllocator(
        FirestoreOptions.newBuilder()
            .setProjectId(project)
            .setEmulatorHost(hostAndPort)
            .setCredentials(new FirestoreOptions.EmulatorCredentials()));
  }

  @Override
  public Map<String, Long> find(IdRange range, Set<String> names) {
    var ids = new HashMap<String, Long>();
    for (List<String> batch : Iterables.partition(names, BATCH)) {
      ids.putAll(
          ids(range, batch, await(firestore.getAll(documents(range, batch)), READ_PATIENCE)));
    }
    return ids;
  }

  @Override
  public Map<String, Long> allocate(IdRange range, Set<String> names) {
    Map<String, Long> ids = find(range, names);
    for (List<String> batch :
        Iterables.partition(List.copyOf(Sets.difference(names, ids.keySet())), BATCH)) {
      ids.putAll(
          await(
              firestore.runTransaction(transaction -> assign(transaction, range, batch), RETRIES),
              WRITE_PATIENCE));
    }
    return ids;
  }

  /** Runs again from the start on each retry, so it keeps nothing between runs. */
  private Map<String, Long> assign(Transaction transaction, IdRange range, List<String> names)
      throws ExecutionException, InterruptedException {
    DocumentSnapshot counter = transaction.get(counter(range)).get();
    if (!counter.exists()) {
      throw new UnavailableException(
          Source.USER_DATA,
          "Firestore has no document "
              + counter.getReference().getPath()
              + "; \"gafaelfawr init\" creates it");
    }
    Map<String, Long> ids = ids(range, names, transaction.getAll(documents(range, names)).get());
    long next = number(counter, "next");
    Map<String, Long> assigned =
        range.assign(next, names.stream().filter(name -> !ids.containsKey(name)).toList());
    assigned.forEach(
        (name, id) ->
            transaction.create(document(range, name), Map.<String, Object>of(field(range), id)));
    if (!assigned.isEmpty()) {
      transaction.update(counter(range), "next", next + assigned.size());
    }
    ids.putAll(assigned);
    return ids;
  }

  @Override
  public void initialize() {
    for (IdRange range : IdRange.values()) {
      await(
          firestore.runTransaction(
              transaction ->
                  transaction.get(counter(range)).get().exists()
                      ? transaction
                      : transaction.create(
                          counter(range), Map.<String, Object>of("next", range.first())),
              RETRIES),
          WRITE_PATIENCE);
    }
  }

  private DocumentReference counter(IdRange range) {
    return firestore.collection("counters").document(range.counter());
  }

  private DocumentReference document(IdRange range, String name) {
    return firestore
        .collection(range == IdRange.GROUP ? "groups" : "users")
        .document(IdRange.storedName(name));
  }

  private DocumentReference[] documents(IdRange range, List<String> names) {
    return names.stream().map(name -> document(range, name)).toArray(DocumentReference[]::new);
  }

  private static String field(IdRange range) {
    return range == IdRange.GROUP ? "gid" : "uid";
  }

  private static Map<String, Long> ids(
      IdRange range, List<String> names, List<DocumentSnapshot> documents) {
    Map<String, String> byStoredName = Maps.uniqueIndex(names, IdRange::storedName);
    var ids = new HashMap<String, Long>();
    documents.stream()
        .filter(DocumentSnapshot::exists)
        .forEach(
            document ->
                ids.put(
                    requireNonNull(byStoredName.get(document.getId())),
                    number(document, field(range))));
    return ids;
  }

  /** A damaged document is an error, since giving its name a new ID would lose someone's files. */
  private static long number(DocumentSnapshot document, String field) {
    if (document.get(field) instanceof Long value && value >= 1) {
      return value;
    }
    throw new UnavailableException(
        Source.USER_DATA,
        "Firestore's document "
            + document.getReference().getPath()
            + " has no valid integer "
            + field);
  }

  /** The client would go on retrying for minutes. */
  private <T> T await(ApiFuture<T> call, Duration patience) {
    try {
      return requireNonNull(
          Uninterruptibles.getUninterruptibly(
              call, Duration.ofNanos(Math.max(patience.toNanos(), warmBy - System.nanoTime()))));
    } catch (TimeoutException e) {
      throw new UnavailableException(Source.FIRESTORE, "Firestore did not answer in time", e);
    } catch (ExecutionException e) {
      throw failure(e);
    }
  }

  private static UnavailableException failure(Exception e) {
    Throwable root = Throwables.getRootCause(e);
    return root instanceof UnavailableException ours
        ? ours
        : new UnavailableException(Source.FIRESTORE, "Firestore failed: " + root.getMessage(), e);
  }

  @Override
  public void close() {
    firestore.shutdownNow();
  }
}
