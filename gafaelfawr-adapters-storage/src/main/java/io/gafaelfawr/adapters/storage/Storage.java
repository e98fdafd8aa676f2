package io.gafaelfawr.adapters.storage;

import io.gafaelfawr.Stores;
import io.gafaelfawr.account.AccountStore;
import io.gafaelfawr.account.AdminStore;
import io.gafaelfawr.account.BindingStore;
import io.gafaelfawr.adapters.storage.internal.RecordCache;
import io.gafaelfawr.adapters.storage.internal.Tables;
import io.gafaelfawr.adapters.storage.internal.format.AccountRecords;
import io.gafaelfawr.adapters.storage.internal.format.CodeRecords;
import io.gafaelfawr.adapters.storage.internal.format.DeviceRecords;
import io.gafaelfawr.adapters.storage.internal.format.Fernet;
import io.gafaelfawr.adapters.storage.internal.format.LinkRecords;
import io.gafaelfawr.adapters.storage.internal.format.OverrideRecord;
import io.gafaelfawr.adapters.storage.internal.format.ReturnUrlRecords;
import io.gafaelfawr.adapters.storage.internal.format.RosterRecords;
import io.gafaelfawr.adapters.storage.internal.format.StampRecords;
import io.gafaelfawr.adapters.storage.internal.format.TokenRecords;
import io.gafaelfawr.adapters.storage.internal.sql.Dialect;
import io.gafaelfawr.adapters.storage.internal.sql.Schema;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.AdminLog;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.history.UsageLog;
import io.gafaelfawr.login.LinkStore;
import io.gafaelfawr.login.PasskeyStore;
import io.gafaelfawr.login.ReturnUrlStore;
import io.gafaelfawr.notice.OutboxStore;
import io.gafaelfawr.openid.ClientStore;
import io.gafaelfawr.openid.CodeStore;
import io.gafaelfawr.openid.DeviceStore;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.quota.OverrideStore;
import io.gafaelfawr.quota.RequestCounter;
import io.gafaelfawr.secret.Sealer;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenStore;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.StampStore;
import io.gafaelfawr.user.UidKeyStore;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/**
 * The gateway's stores: memory, one SQLite file, or Redis with PostgreSQL in the layout of
 * Gafaelfawr 15.4.1. Several processes may have the same file or servers open.
 */
public final class Storage implements Stores, AutoCloseable {
  final Backend backend;
  private final Fernet fernet;
  private final Clock clock;
  private final Tables tables;
  private final TokenRecords tokens;
  private final OverrideRecord overrides;
  private final AccountRecords accounts;
  private final StampRecords stamps;
  private final RosterRecords roster;

  Storage(Backend backend, List<Secret> keys, Clock clock) {
    this.backend = backend;
    this.fernet = new Fernet(keys);
    this.clock = clock;
    this.tables = backend.tables();
    this.tokens = new TokenRecords(backend.persistent(), backend.watch(), fernet);
    this.overrides = new OverrideRecord(backend.persistent(), backend.watch());
    this.roster = new RosterRecords(backend.persistent(), backend.watch(), fernet);
    this.stamps = new StampRecords(backend.persistent(), backend.watch());
    this.accounts = new AccountRecords(backend.persistent(), backend.watch());
  }

  /**
   * Returns empty storage in this process's memory, on the system's clock. See {@link
   * #inMemory(Clock)}.
   */
  public static Storage inMemory() {
    return inMemory(Clock.systemUTC());
  }

  /**
   * Returns empty storage in this process's memory, whose records expire by the given clock. A
   * gateway built on it uses that clock too, unless it is given another. It needs no file, server,
   * thread or native library.
   *
   * <p>Everything is lost when the process ends, allocated UIDs and GIDs included. Expired records
   * are dropped as new ones come, and each history keeps its newest 100,000 entries.
   */
  public static Storage inMemory(Clock clock) {
    return new Storage(Backend.memory(clock), List.of(Fernet.generateKey()), clock);
  }

  /** Opens a SQLite file, creating it and its encryption key if need be. */
  public static Storage sqlite(Path file) {
    return builder().sqlite(file).open();
  }

  public static StorageBuilder builder() {
    return new StorageBuilder();
  }

  /** Returns a new random key for {@link StorageBuilder#sessionSecret}. */
  public static Secret generateSessionSecret() {
    return Fernet.generateKey();
  }

  /**
   * Returns the key, or throws {@link IllegalArgumentException} if it cannot be a session secret.
   */
  public static Secret checkSessionSecret(Secret key) {
    return Fernet.checkKey(key);
  }

  /** Returns the SQL statements that create the PostgreSQL schema. */
  public static String postgresSchema() {
    return Schema.scripts(Dialect.POSTGRES);
  }

  /**
   * Loads the Redis and PostgreSQL clients' classes, for a run that records a class-data archive.
   * Both try to connect to {@code host:port}, and may fail.
   */
  public static void rehearse(String hostAndPort) {
    Backend.rehearse(hostAndPort);
  }

  /** Returns an allocator of UIDs and GIDs that keeps them in this storage. */
  public IdAllocator idAllocator() {
    return tables.idAllocator();
  }

  /** Encrypts anew each token that is under a previous session secret, and returns how many. */
  public long reencrypt() {
    roster.reencrypt();
    return tokens.reencrypt();
  }

  /** Returns the settings that are kept with the data. */
  public KeptSettings keptSettings() {
    return new KeptSettings(backend.persistent());
  }

  /**
   * Deletes all but the allocated IDs, which name people's files, the kept settings, and a
   * generated session secret.
   */
  public void deleteAll() {
    backend.deleteAll();
  }

  /**
   * Copies SQLite storage, as of one moment, to a new file that only its owner can read.
   *
   * @throws IllegalStateException if the storage is of another kind
   */
  public void backUp(Path target) {
    backend.backUp(target);
  }

  /** Like {@link #check}, but only for the store that holds the tokens' records. */
  public void checkTokenStore() {
    backend.persistent().check();
  }

  /**
   * How the cache of records has fared since the storage was opened.
   *
   * @param trusted whether the store is reporting changes now, without which the cache is not used
   */
  public record CacheStats(long hits, long misses, boolean trusted) {}

  /** Returns the cache's figures as of now. */
  public CacheStats cacheStats() {
    List<RecordCache<?>> caches = backend.watch().caches();
    return new CacheStats(
        caches.stream().mapToLong(RecordCache::hits).sum(),
        caches.stream().mapToLong(RecordCache::misses).sum(),
        backend.watch().isTrusted());
  }

  @Override
  public Clock clock() {
    return clock;
  }

  @Override
  public TokenStore tokens() {
    return tokens;
  }

  @Override
  public TokenCatalog catalog() {
    return tables.catalog();
  }

  @Override
  public HistoryStore<TokenChange> tokenChanges() {
    return tables.tokenChanges();
  }

  @Override
  public HistoryStore<TokenUse> tokenUses() {
    return tables.tokenUses();
  }

  @Override
  public HistoryStore<AdminEvent> adminEvents() {
    return tables.adminEvents();
  }

  @Override
  public UsageLog usageLog() {
    return tables.usageLog();
  }

  @Override
  public AdminLog adminLog() {
    return tables.adminLog();
  }

  @Override
  public AdminStore admins() {
    return tables.admins();
  }

  @Override
  public AccountStore accounts() {
    return accounts;
  }

  @Override
  public BindingStore bindings() {
    return tables.bindings();
  }

  @Override
  public StampStore stamps() {
    return stamps;
  }

  @Override
  public Optional<UidKeyStore> uidKeys() {
    return Optional.of(tables.uidKeys());
  }

  @Override
  public Optional<PeopleStores> people() {
    return Optional.of(tables.people(roster));
  }

  @Override
  public OverrideStore quotaOverrides() {
    return overrides;
  }

  @Override
  public RequestCounter requestCounter() {
    return backend.counter();
  }

  @Override
  public LinkStore links() {
    return new LinkRecords(backend.ephemeral(), fernet);
  }

  @Override
  public Optional<ReturnUrlStore> returnUrls() {
    return Optional.of(new ReturnUrlRecords(backend.ephemeral(), fernet));
  }

  @Override
  public CodeStore codes() {
    return new CodeRecords(backend.ephemeral(), fernet);
  }

  @Override
  public ClientStore clients() {
    return tables.clients();
  }

  @Override
  public Optional<DeviceStore> devices() {
    return Optional.of(new DeviceRecords(backend.ephemeral(), fernet));
  }

  @Override
  public Optional<OutboxStore> outbox() {
    return Optional.of(tables.outbox(fernet));
  }

  @Override
  public Optional<PasskeyStore> passkeys() {
    return Optional.of(tables.passkeys());
  }

  @Override
  public Sealer sealer() {
    return fernet;
  }

  @Override
  public void check() {
    checkTokenStore();
    backend.ephemeral().check();
    tables.check();
  }

  @Override
  public void close() {
    backend.close();
  }
}
