package io.gafaelfawr.adapters.storage.internal.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.adapters.storage.internal.KeyValues;
import io.gafaelfawr.adapters.storage.internal.RecordCache;
import io.gafaelfawr.adapters.storage.internal.Watch;
import io.gafaelfawr.user.StampStore;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/** Stamps, as plain text under {@code gafaelfawr_stamp:<name>}. */
public final class StampRecords implements StampStore {
  public static final String PREFIX = "gafaelfawr_stamp:";

  private final KeyValues values;
  private final RecordCache<String> cache;

  public StampRecords(KeyValues values, Watch watch) {
    this.values = values;
    this.cache =
        new RecordCache<>(
            PREFIX, 1 << 19, values::get, watch, (unused, stored) -> Optional.of(stored));
  }

  @Override
  public CompletionStage<String> find(String name) {
    return cache.getRecent(name).thenApply(found -> found.orElse(""));
  }

  @Override
  public String read(String name) {
    return values.read(PREFIX + name).orElse("");
  }

  @Override
  public void put(String name, String stamp, Optional<Instant> until) {
    values.put(PREFIX + name, stamp, until);
  }

  /** Adds the stamps that a link or a code rests on to its record. */
  static void writeTo(ObjectNode record, Map<String, String> stamps) {
    stamps.forEach(record.putObject("gafaelfawr_stamps")::put);
  }

  static Map<String, String> readFrom(JsonNode record) {
    return Json.textMap(record.path("gafaelfawr_stamps"));
  }
}
