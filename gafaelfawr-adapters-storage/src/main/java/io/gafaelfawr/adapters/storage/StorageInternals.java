package io.gafaelfawr.adapters.storage;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.storage.internal.CookieCodec;
import java.util.Optional;

/** Internal: what the server needs of storage beyond the core's ports. Not public API. */
public final class StorageInternals {
  private static final String SERVER_URL = "setting:server-url";

  private final Storage storage;

  public StorageInternals(Storage storage) {
    this.storage = storage;
  }

  /** Returns the statements that create the PostgreSQL schema. */
  public static String postgresSchema() {
    return Schema.scripts(Dialect.POSTGRES);
  }

  /** Throws unless PostgreSQL has a schema that this release can use. Changes nothing. */
  public static void validateSchema(StorageBuilder settings) {
    if (settings.postgres == null) {
      settings.open().close();
      return;
    }
    try (Database database = settings.postgres.open()) {
      new Schema(database).validate(false);
    }
  }

  public CookieCodec cookies() {
    return new CookieCodec(storage.fernet);
  }

  /** Throws unless the store of tokens answers. */
  public void checkTokenStore() {
    storage.backend.persistent().read("health");
  }

  /** Notes where a server with no base URL listens, for the commands that run beside it. */
  public void rememberServerUrl(WebUrl url) {
    storage.backend.persistent().put(SERVER_URL, url.toString(), Optional.empty());
  }

  public Optional<WebUrl> serverUrl() {
    return storage.backend.persistent().read(SERVER_URL).map(WebUrl::parse);
  }

  public long cacheHits() {
    return storage.backend.watch().caches().stream().mapToLong(RecordCache::hits).sum();
  }

  public long cacheMisses() {
    return storage.backend.watch().caches().stream().mapToLong(RecordCache::misses).sum();
  }

  /** Returns whether the store is reporting changes, so that cached records are being used. */
  public boolean isCacheTrusted() {
    return storage.backend.watch().isTrusted();
  }
}
