package io.gafaelfawr.adapters.storage.internal.sql;

import static java.util.Objects.requireNonNull;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import com.zaxxer.hikari.HikariConfig;
import com.zaxxer.hikari.HikariDataSource;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jdbi.v3.core.ConnectionException;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;
import org.jdbi.v3.core.statement.StatementExceptions;
import org.jspecify.annotations.Nullable;

/** A pool of SQL connections, with transactions that nested calls on the same thread join. */
public final class Database implements AutoCloseable {
  private static final Duration LOCK_PATIENCE = Duration.ofMillis(1500);

  private record Open(Handle sql, List<Runnable> afterwards) {}

  public final Dialect dialect;
  final ReleaseWatch release = new ReleaseWatch(this);
  private final String name;
  private final HikariDataSource pool;
  private final Jdbi jdbi;

  @SuppressWarnings("ThreadLocalUsage") // Each database has its own transactions.
  private final ThreadLocal<Open> open = new ThreadLocal<>();

  /** SQLite has one writer; waiting in line here is fairer than its own retries. */
  private final Semaphore writers;

  /**
   * While the server is unreachable, one caller at a time tries it. The rest fail at once, so that
   * they do not fill the threads that other requests need.
   */
  private final Semaphore probe = new Semaphore(1);

  private volatile @Nullable UnavailableException outage;

  public Database(Dialect dialect, String name, HikariConfig config) {
    this.dialect = dialect;
    this.name = name;
    this.writers = new Semaphore(dialect == Dialect.SQLITE ? 1 : Integer.MAX_VALUE, true);
    config.setPoolName("database");
    config.setMinimumIdle(1);
    config.setMaximumPoolSize(10);
    // With the two seconds that a statement may take, a hang is reported within three.
    config.setConnectionTimeout(800);
    config.setValidationTimeout(400);
    try {
      pool = new HikariDataSource(config);
    } catch (RuntimeException e) {
      throw failure(e);
    }
    jdbi = Jdbi.create(pool);
    // Messages would otherwise quote the bound values.
    jdbi.getConfig(StatementExceptions.class)
        .setMessageRendering(StatementExceptions.MessageRendering.NONE);
  }

  /** Whether the tables are those of the reference's release 16, as of under a second ago. */
  public boolean sixteen() {
    return release.sixteen();
  }

  /** Runs queries, inside this thread's transaction if there is one. */
  public <T> T read(Function<Handle, T> work) {
    Open current = open.get();
    UnavailableException down = current == null ? outage : null;
    if (down != null && !probe.tryAcquire()) {
      throw new UnavailableException(Source.DATABASE, down.getMessage());
    }
    try {
      if (current != null) {
        return work.apply(current.sql);
      }
      try (Handle sql = jdbi.open()) {
        outage = null;
        return dialect == Dialect.POSTGRES ? limited(sql, work) : work.apply(sql);
      }
    } catch (ConnectionException e) {
      UnavailableException unreachable = failure(e);
      // A pool that is merely busy gives no cause for its timeout.
      outage =
          Throwables.getCausalChain(e).size() > 2
                  || pool.getHikariPoolMXBean().getTotalConnections() == 0
              ? unreachable
              : null;
      throw unreachable;
    } catch (JdbiException e) {
      if (SqlState.READ_ONLY.caused(e)) {
        // After a failover the old connections stay alive, and only new ones can find the primary.
        pool.getHikariPoolMXBean().softEvictConnections();
      }
      throw failure(e);
    } finally {
      if (down != null) {
        probe.release();
      }
    }
  }

  /** Runs work under a {@link StatementLimit}, and ends any transaction that the limit began. */
  private static <T> T limited(Handle sql, Function<Handle, T> work) {
    sql.addCustomizer(new StatementLimit(sql));
    return settle(
        () -> work.apply(sql),
        commit -> {
          if (sql.isInTransaction()) {
            Dialect.POSTGRES.end(sql, commit);
          }
        });
  }

  /** Runs work, then ends its transaction: with a commit if it returned, else with a rollback. */
  private static <T> T settle(Supplier<T> work, Consumer<Boolean> end) {
    try {
      T result = work.get();
      end.accept(true);
      return result;
    } catch (RuntimeException | Error e) {
      try {
        end.accept(false);
      } catch (JdbiException second) {
        e.addSuppressed(second);
      }
      throw e;
    }
  }

  /** Runs work in a transaction, which commits if the work returns. */
  public <T> T write(Function<Handle, T> work) {
    if (open.get() != null) {
      return read(work);
    }
    if (!Uninterruptibles.tryAcquireUninterruptibly(writers, Duration.ofMillis(2500))) {
      throw new UnavailableException(Source.OVERLOAD, "Too many writes are waiting");
    }
    var afterwards = new ArrayList<Runnable>();
    try {
      return read(sql -> transact(new Open(sql, afterwards), work));
    } finally {
      writers.release();
      afterwards.forEach(Runnable::run);
    }
  }

  public void run(Consumer<Handle> work) {
    write(
        sql -> {
          work.accept(sql);
          return true;
        });
  }

  /** Runs work in a transaction that holds a named lock. */
  public <T> T locked(String lock, Function<Handle, T> work) {
    return write(
        sql -> {
          dialect.lock(sql, lock, LOCK_PATIENCE);
          return work.apply(sql);
        });
  }

  /** Runs work in a transaction that holds those of the locks that were free. */
  <T> T lockedWhereFree(Set<String> locks, BiFunction<Handle, Set<String>, T> work) {
    return write(sql -> work.apply(sql, dialect.lockWhereFree(sql, locks, LOCK_PATIENCE)));
  }

  /** Runs an action once this thread's transaction has ended, whichever way. */
  public void afterwards(Runnable action) {
    requireNonNull(open.get()).afterwards.add(action);
  }

  private <T> T transact(Open transaction, Function<Handle, T> work) {
    dialect.begin(transaction.sql);
    open.set(transaction);
    try {
      return settle(
          () -> work.apply(transaction.sql), commit -> dialect.end(transaction.sql, commit));
    } finally {
      open.remove();
    }
  }

  private UnavailableException failure(RuntimeException e) {
    Throwable root = Throwables.getRootCause(e);
    return new UnavailableException(
        Source.DATABASE,
        name
            + " failed: "
            + (root instanceof UnknownHostException ? "unknown host " : "")
            + root.getMessage(),
        e);
  }

  @Override
  public void close() {
    pool.close();
  }

  @Override
  public String toString() {
    return name;
  }
}
