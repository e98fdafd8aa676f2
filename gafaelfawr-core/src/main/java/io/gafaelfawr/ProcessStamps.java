package io.gafaelfawr;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.gafaelfawr.user.StampStore;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;

/** Serves storage that cannot keep stamps. Other processes do not see these. */
final class ProcessStamps implements StampStore {
  private final Map<String, String> stamps = new ConcurrentHashMap<>();

  @Override
  public CompletionStage<String> find(String name) {
    return completedFuture(read(name));
  }

  @Override
  public String read(String name) {
    return stamps.getOrDefault(name, "");
  }

  @Override
  public void put(String name, String stamp, Optional<Instant> until) {
    stamps.put(name, stamp);
  }
}
