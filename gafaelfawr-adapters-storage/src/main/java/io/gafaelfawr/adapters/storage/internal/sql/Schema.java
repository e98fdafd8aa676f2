package io.gafaelfawr.adapters.storage.internal.sql;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.google.common.base.Splitter;
import com.google.common.io.Resources;
import com.google.common.util.concurrent.Uninterruptibles;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.jdbi.v3.core.ConnectionException;
import org.jdbi.v3.core.Handle;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates and upgrades the tables. On PostgreSQL, {@code 0.sql} is the schema of the reference's
 * 15.4.1, and later scripts only add to it, or to that of its release 16. Those from {@code 2.sql}
 * on can be applied twice, so that a site can go back a release and then upgrade again.
 */
public final class Schema {
  /** The number of the last script. */
  static final int VERSION = 3;

  /** Follows the scripts wherever they run, since only the first of ours records its number. */
  private static final String RAISE_VERSION = "UPDATE gafaelfawr_schema SET version = " + VERSION;

  private static final int EMPTY = -1;
  private static final int ATTEMPTS = 120;
  private static final Duration PAUSE = Duration.ofSeconds(1);
  private static final Logger logger = LoggerFactory.getLogger(Schema.class);

  private final Database database;

  public Schema(Database database) {
    this.database = database;
  }

  /** Applies the scripts that are due, safely even if other processes do the same. */
  public void update(boolean mayCreate) {
    if (validate(mayCreate) != VERSION) {
      applyBetweenOtherWork();
    }
    if (database.dialect == Dialect.POSTGRES) {
      new TokenIndexes(database).complete();
    }
  }

  /**
   * While a change waits for a table, every reader waits behind it, so it gives way and tries
   * again.
   */
  private void applyBetweenOtherWork() {
    for (int attempt = 1; ; attempt++) {
      try {
        database.run(this::apply);
        return;
      } catch (UnavailableException e) {
        if (!SqlState.LOCK_NOT_AVAILABLE.caused(e) && !SqlState.DEADLOCK.caused(e)) {
          throw e;
        }
        if (attempt == ATTEMPTS) {
          throw refusal(
              "has a long transaction, such as a backup, that keeps its tables from being changed. Start again when it has ended");
        }
        if (attempt % 10 == 1) {
          logger.warn(
              "The schema's upgrade is waiting for a transaction on the token tables to end");
        }
        Uninterruptibles.sleepUninterruptibly(PAUSE);
      }
    }
  }

  private void apply(Handle sql) {
    waitAsLongAsItTakes(sql);
    database.dialect.lock(sql, "<schema>", Duration.ZERO);
    int found = version(sql);
    if (database.dialect == Dialect.POSTGRES && found != EMPTY && found != VERSION) {
      // This lock holds up no reader or writer, and waiting a second for it ends an autovacuum.
      sql.execute("SET LOCAL lock_timeout = '2s'");
      sql.execute(
          "LOCK TABLE token, token_change_history, token_auth_history IN SHARE UPDATE EXCLUSIVE MODE");
      sql.execute("SET LOCAL lock_timeout = '150ms'");
    }
    for (int next = found + 1; next <= VERSION; next++) {
      // A blank line ends a statement, since a trigger has semicolons of its own.
      Splitter.on(";\n\n")
          .trimResults()
          .omitEmptyStrings()
          .splitToStream(script(database.dialect, next))
          .filter(statement -> !statement.lines().allMatch(line -> line.startsWith("--")))
          .forEach(sql::execute);
    }
    sql.execute(RAISE_VERSION);
  }

  /**
   * Returns the version in the database, or throws if this release cannot use it. Changes nothing.
   */
  public int validate(boolean mayBeEmpty) {
    int version = database.write(this::version);
    if (version == EMPTY && !mayBeEmpty) {
      throw refusal("has no tables. Run \"gafaelfawr init\" to create them");
    }
    return version;
  }

  private int version(Handle sql) {
    Dialect dialect = database.dialect;
    if (dialect == Dialect.POSTGRES) {
      if (!dialect.hasTable(sql, "token")) {
        return EMPTY;
      }
      if (!dialect.hasTable(sql, "alembic_version")) {
        throw database.release.unknown(List.of());
      }
      database.release.sixteenNow();
    }
    if (!dialect.hasTable(sql, "gafaelfawr_schema")) {
      return dialect == Dialect.POSTGRES ? 0 : EMPTY;
    }
    int version = sql.select("SELECT version FROM gafaelfawr_schema").mapTo(Integer.class).one();
    if (version > VERSION) {
      throw refusal(
          "has schema "
              + version
              + ", but this release knows only up to "
              + VERSION
              + ". Run the newer release that wrote it");
    }
    return version;
  }

  /** Returns all of a dialect's scripts as one. */
  public static String scripts(Dialect dialect) {
    String indexes = dialect == Dialect.POSTGRES ? "\n" + TokenIndexes.script() : "";
    return IntStream.rangeClosed(0, VERSION)
        .mapToObj(version -> script(dialect, version))
        .collect(joining("\n", "", indexes + "\n" + RAISE_VERSION + ";\n"));
  }

  private static String script(Dialect dialect, int version) {
    if (version == 0 && dialect == Dialect.SQLITE) {
      return "";
    }
    // On the module path, only this module itself can find its resources.
    URL script = requireNonNull(Schema.class.getResource(dialect.folder + "/" + version + ".sql"));
    try {
      return Resources.toString(script, UTF_8).replace("\r\n", "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Work on a whole table takes more than a request may. The pool restores the timeout. */
  static void waitAsLongAsItTakes(Handle sql) {
    try {
      sql.getConnection().setNetworkTimeout(Runnable::run, 0);
    } catch (SQLException e) {
      throw new ConnectionException(e);
    }
  }

  private UnavailableException refusal(String what) {
    return new UnavailableException(Source.DATABASE, database + " " + what + ".");
  }
}
