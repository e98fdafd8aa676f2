package io.gafaelfawr.adapters.storage;

import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.history.UsageLog;
import java.util.List;
import org.jdbi.v3.core.statement.PreparedBatch;

/** Writes {@code last_used} and {@code token_auth_history}. */
final class SqlUsageLog implements UsageLog {
  private static final String INSERT =
      """
      INSERT INTO token_auth_history (token, username, token_type, scopes, service, client, impersonator,
        expires, ip_address, event_time, token_name, parent)
      SELECT :token, :username, :token_type, :scopes, :service, :client, :impersonator,
        :expires, :ip_address, :time,
        (SELECT token_name FROM token WHERE token = :token), (SELECT parent FROM subtoken WHERE child = :token)
      WHERE NOT EXISTS (SELECT 1 FROM token_auth_history
        WHERE token = :token AND event_time > :recently AND ip_address IS NOT DISTINCT FROM :ip_address)
      """;

  private final Database database;

  SqlUsageLog(Database database) {
    this.database = database;
  }

  /** The lock keeps two replicas from both finding no recent entry. */
  @Override
  public void record(List<TokenUse> uses) {
    String touch =
        "UPDATE token SET last_used = :time WHERE token IN (SELECT token FROM token WHERE token = :token AND (last_used IS NULL OR last_used < :time)"
            + database.dialect.skipLocked
            + ")";
    database.locked(
        "<usage>",
        sql -> {
          try (PreparedBatch touches = sql.prepareBatch(touch);
              PreparedBatch inserts = sql.prepareBatch(INSERT)) {
            for (TokenUse use : uses) {
              touches
                  .bind("token", use.token().key().value())
                  .bind("time", Rows.time(use.time()))
                  .add();
              Rows.bind(inserts, use.token())
                  .bind("time", Rows.time(use.time()))
                  .bind("recently", Rows.time(use.time().minus(INTERVAL)))
                  .bind("ip_address", Rows.text(use.address().map(database.dialect::write)))
                  .add();
            }
            inserts.execute();
            return touches.execute();
          }
        });
  }
}
