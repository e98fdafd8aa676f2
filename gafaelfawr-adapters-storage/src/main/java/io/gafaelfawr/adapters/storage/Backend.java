package io.gafaelfawr.adapters.storage;

import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.collect.ImmutableList;
import io.gafaelfawr.quota.RequestCounter;
import io.lettuce.core.RedisURI;
import io.lettuce.core.resource.ClientResources;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;

/**
 * The open connections of one kind of storage.
 *
 * @param persistent holds tokens and other records that must last
 * @param ephemeral holds codes, links and whatever else may be lost
 * @param onClose releases what the others share, after they are closed
 */
record Backend(
    Database database,
    KeyValues persistent,
    KeyValues ephemeral,
    Watch watch,
    RequestCounter counter,
    Runnable onClose) {
  /** The records that are cached, and whose changes Redis must therefore report. */
  private static final ImmutableList<String> CACHED =
      ImmutableList.of(TokenRecords.PREFIX, OverrideRecord.KEY, AccountRecords.PREFIX);

  static Backend sqlite(Path file, Clock clock) {
    Database database = ready(SqliteFile.open(file), true);
    var watch = new Watch(System::nanoTime);
    var values = new SqliteValues(database, watch, clock);
    return new Backend(database, values, values, watch, new MemoryCounter(clock), () -> {});
  }

  /** Redis is connected to in the background, so it may be down now and work later. */
  static Backend shared(
      PostgresUrl postgres,
      boolean mayCreate,
      RedisURI persistent,
      RedisURI ephemeral,
      Clock clock) {
    Database database = ready(postgres.open(), mayCreate);
    ClientResources resources = RedisServer.newResources();
    var watch = new Watch(System::nanoTime);
    var unwatched = new Watch(System::nanoTime);
    var lasting = new RedisLink(new RedisServer(persistent, resources), watch, CACHED);
    var fleeting = new RedisLink(new RedisServer(ephemeral, resources), unwatched, List.of());
    lasting.awaitFirstAttempt();
    fleeting.awaitFirstAttempt();
    return new Backend(
        database,
        new RedisValues(lasting, watch, clock),
        new RedisValues(fleeting, unwatched, clock),
        watch,
        new RedisCounter(fleeting),
        () -> resources.shutdown(0, 1, SECONDS).awaitUninterruptibly());
  }

  private static Database ready(Database database, boolean mayCreate) {
    try {
      new Schema(database).update(mayCreate);
      return database;
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  void close() {
    persistent.close();
    ephemeral.close();
    onClose.run();
    database.close();
  }
}
