package io.gafaelfawr.adapters.storage;

import com.google.common.collect.ImmutableList;
import io.gafaelfawr.adapters.storage.internal.KeyValues;
import io.gafaelfawr.adapters.storage.internal.Tables;
import io.gafaelfawr.adapters.storage.internal.Watch;
import io.gafaelfawr.adapters.storage.internal.format.AccountRecords;
import io.gafaelfawr.adapters.storage.internal.format.CodeRecords;
import io.gafaelfawr.adapters.storage.internal.format.DeviceRecords;
import io.gafaelfawr.adapters.storage.internal.format.LinkRecords;
import io.gafaelfawr.adapters.storage.internal.format.OverrideRecord;
import io.gafaelfawr.adapters.storage.internal.format.ReturnUrlRecords;
import io.gafaelfawr.adapters.storage.internal.format.RosterRecords;
import io.gafaelfawr.adapters.storage.internal.format.StampRecords;
import io.gafaelfawr.adapters.storage.internal.format.TokenRecords;
import io.gafaelfawr.adapters.storage.internal.memory.MemoryCounter;
import io.gafaelfawr.adapters.storage.internal.memory.MemoryTables;
import io.gafaelfawr.adapters.storage.internal.memory.MemoryValues;
import io.gafaelfawr.adapters.storage.internal.redis.RedisStores;
import io.gafaelfawr.adapters.storage.internal.redis.RedisUrl;
import io.gafaelfawr.adapters.storage.internal.sql.Dialect;
import io.gafaelfawr.adapters.storage.internal.sql.PostgresUrl;
import io.gafaelfawr.adapters.storage.internal.sql.SqlTables;
import io.gafaelfawr.adapters.storage.internal.sqlite.SqliteFile;
import io.gafaelfawr.adapters.storage.internal.sqlite.SqliteValues;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.quota.RequestCounter;
import io.gafaelfawr.secret.Secret;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/**
 * The open connections of one kind of storage.
 *
 * @param persistent holds tokens and other records that must last
 * @param ephemeral holds codes, links and whatever else may be lost
 * @param closeValues releases those two
 */
record Backend(
    Tables tables,
    KeyValues persistent,
    KeyValues ephemeral,
    Watch watch,
    RequestCounter counter,
    Runnable closeValues) {
  /** The records that are cached, and whose changes Redis must therefore report. */
  private static final ImmutableList<String> CACHED =
      ImmutableList.of(
          TokenRecords.PREFIX,
          OverrideRecord.KEY,
          AccountRecords.PREFIX,
          StampRecords.PREFIX,
          RosterRecords.PREFIX);

  static Backend memory(Clock clock) {
    // No other process can write, so the cache's trust never has to lapse.
    var watch = new Watch(() -> 0);
    watch.confirm(watch.now());
    var values = new MemoryValues(watch, clock);
    return new Backend(
        new MemoryTables(clock), values, values, watch, new MemoryCounter(clock), values::close);
  }

  static Backend sqlite(Path file, Clock clock) {
    SqlTables tables = SqlTables.open(SqliteFile.open(file), true);
    var watch = new Watch(System::nanoTime);
    var values = new SqliteValues(tables.database(), watch, clock);
    return new Backend(tables, values, values, watch, new MemoryCounter(clock), values::close);
  }

  static Backend shared(
      PostgresUrl postgres,
      boolean mayCreate,
      RedisUrl persistent,
      RedisUrl ephemeral,
      Clock clock) {

    var watch = new Watch(System::nanoTime);
    var redis = new RedisStores(persistent, ephemeral, watch, CACHED, clock);
    SqlTables tables;
    try {
      // A site that is refused keeps its database as it was.
      redis.refuseCluster();
      tables = SqlTables.open(postgres.open(), mayCreate);
    } catch (RuntimeException e) {
      redis.close();
      throw e;
    }
    return new Backend(
        tables, redis.persistent(), redis.ephemeral(), watch, redis.counter(), redis::close);
  }

  static void rehearse(String hostAndPort) {
    var redis = new RedisUrl(Secret.of("redis://" + hostAndPort), Optional.empty());
    new RedisStores(redis, redis, new Watch(System::nanoTime), List.of(), Clock.systemUTC())
        .close();
    try {
      new PostgresUrl(Secret.of("postgresql://user@" + hostAndPort + "/name"), Optional.empty())
          .open()
          .close();
    } catch (UnavailableException expected) {
      // Failing has loaded the classes too.
    }
  }

  void deleteAll() {
    persistent.scan(TokenRecords.PREFIX, persistent::deleteAndBar);
    List.of(AccountRecords.PREFIX, StampRecords.PREFIX, RosterRecords.PREFIX, OverrideRecord.KEY)
        .forEach(prefix -> persistent.scan(prefix, keys -> keys.forEach(persistent::take)));
    List.of(
            CodeRecords.PREFIX,
            CodeRecords.REDEEMED,
            DeviceRecords.PREFIX,
            LinkRecords.PREFIX,
            ReturnUrlRecords.PREFIX)
        .forEach(prefix -> ephemeral.scan(prefix, keys -> keys.forEach(ephemeral::take)));
    tables.deleteAll();
  }

  void backUp(Path target) {
    if (!(tables instanceof SqlTables sql) || sql.database().dialect != Dialect.SQLITE) {
      throw new IllegalStateException("only SQLite storage can be copied to a file");
    }
    SqliteFile.copy(sql.database(), target.toAbsolutePath());
  }

  void close() {
    closeValues.run();
    tables.close();
  }
}
