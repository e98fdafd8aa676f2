package io.gafaelfawr.adapters.storage.internal.sql;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.StatementContext;
import org.jdbi.v3.core.statement.StatementCustomizer;

/**
 * Has PostgreSQL give up on a statement just before we would. A server that waits for a lock does
 * not notice that its client has gone, so abandoned statements would otherwise pile up.
 *
 * <p>The limit follows the connection's network timeout. It is set for one transaction, begun here
 * if need be, since a pooler refuses start-up options and hands a session's settings to others.
 * Work that lifts the network timeout has no limit from then on, and no transaction but its own, as
 * {@code CREATE INDEX CONCURRENTLY} requires.
 *
 * <p>The same round trip asks whether the server is read-only. If so, reads fail too: a primary
 * that was replaced may still list a deleted client or administrator.
 */
final class StatementLimit implements StatementCustomizer {
  /** Lets the server's error arrive in time, which names the cause and spares the connection. */
  private static final int MARGIN_MILLIS = 100;

  private static final int UNSET = -1;

  private final Handle sql;
  private int limit = UNSET;
  private boolean began;

  StatementLimit(Handle sql) {
    this.sql = sql;
  }

  @Override
  public void beforeExecution(PreparedStatement next, StatementContext context)
      throws SQLException {
    Connection connection = sql.getConnection();
    int wanted = Math.max(0, connection.getNetworkTimeout() - MARGIN_MILLIS);
    if (wanted == 0 && began) {
      began = false;
      sql.commit();
    }
    if (!sql.isInTransaction()) {
      if (wanted == 0) {
        prepare(connection, "");
        return;
      }
      sql.begin();
      began = true;
    } else if (wanted == limit) {
      return;
    }
    // The second setting frees the locks of a client that is cut off between statements.
    prepare(
        connection,
        "SET LOCAL statement_timeout = "
            + wanted
            + "; SET LOCAL idle_in_transaction_session_timeout = '5s'");
    limit = wanted;
  }

  private static void prepare(Connection connection, String settings) throws SQLException {
    try (Statement statement = connection.createStatement()) {
      statement.execute("SHOW transaction_read_only; " + settings);
      try (ResultSet shown = statement.getResultSet()) {
        if (shown.next() && shown.getString(1).equals("on")) {
          throw new SQLException("it is read-only, as a standby is", SqlState.READ_ONLY.code);
        }
      }
    }
  }
}
