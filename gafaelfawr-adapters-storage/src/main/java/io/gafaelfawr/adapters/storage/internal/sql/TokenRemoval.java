package io.gafaelfawr.adapters.storage.internal.sql;

import com.google.common.collect.Lists;
import java.util.List;
import org.jdbi.v3.core.Handle;

/** Deletes the rows of tokens, at a cost for each that does not grow with their number. */
final class TokenRemoval {
  /** Planning a statement costs more than deleting a row, so each takes this many. */
  private static final int ROWS = 500;

  /** So few are not worth making the connection plan again. */
  private static final int FEW = 8;

  private TokenRemoval() {}

  /**
   * For each deleted token, PostgreSQL's foreign keys search {@code subtoken} twice, with plans
   * that the connection keeps. One that was made while the table was small reads all of it, until
   * the table is next analyzed. So before many deletions those plans are made again, with indexes.
   */
  static void remove(Handle sql, Dialect dialect, List<String> keys) {
    boolean planAgain = dialect == Dialect.POSTGRES && keys.size() > FEW;
    if (planAgain) {
      sql.execute("SET LOCAL enable_seqscan = off");
      sql.execute("DISCARD PLANS");
    }
    for (List<String> batch : Lists.partition(keys, ROWS)) {
      delete(sql, "DELETE FROM gafaelfawr_child WHERE child IN (<keys>)", batch);
      delete(sql, "DELETE FROM token WHERE token IN (<keys>)", batch);
    }
    if (planAgain) {
      sql.execute("SET LOCAL enable_seqscan TO DEFAULT");
    }
  }

  private static void delete(Handle sql, String statement, List<String> keys) {
    sql.createUpdate(statement).bindList("keys", keys).execute();
  }
}
