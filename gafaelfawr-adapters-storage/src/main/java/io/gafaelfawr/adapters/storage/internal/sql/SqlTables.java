package io.gafaelfawr.adapters.storage.internal.sql;

import io.gafaelfawr.account.AdminStore;
import io.gafaelfawr.account.BindingStore;
import io.gafaelfawr.adapters.storage.internal.Tables;
import io.gafaelfawr.adapters.storage.internal.format.NoticeJson;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.AdminLog;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.history.UsageLog;
import io.gafaelfawr.login.PasskeyStore;
import io.gafaelfawr.notice.OutboxStore;
import io.gafaelfawr.openid.ClientStore;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.secret.Sealer;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.RosterStore;
import io.gafaelfawr.user.UidKeyStore;
import java.util.List;

/** The tables of one SQL database. */
public record SqlTables(Database database) implements Tables {
  /** Brings the schema up to date, or closes the database and throws. */
  public static SqlTables open(Database database, boolean mayCreate) {
    try {
      new Schema(database).update(mayCreate);
      return new SqlTables(database);
    } catch (RuntimeException e) {
      database.close();
      throw e;
    }
  }

  @Override
  public TokenCatalog catalog() {
    return new SqlCatalog(database);
  }

  @Override
  public HistoryStore<TokenChange> tokenChanges() {
    return SqlHistory.tokenChanges(database);
  }

  @Override
  public HistoryStore<TokenUse> tokenUses() {
    return SqlHistory.tokenUses(database);
  }

  @Override
  public HistoryStore<AdminEvent> adminEvents() {
    return SqlHistory.adminEvents(database);
  }

  @Override
  public UsageLog usageLog() {
    return new SqlUsageLog(database);
  }

  @Override
  public AdminLog adminLog() {
    return new SqlAdmins(database);
  }

  @Override
  public AdminStore admins() {
    return new SqlAdmins(database);
  }

  @Override
  public BindingStore bindings() {
    return new SqlBindings(database);
  }

  @Override
  public UidKeyStore uidKeys() {
    return new SqlUidKeys(database);
  }

  @Override
  public PeopleStores people(RosterStore roster) {
    return new PeopleStores(
        new SqlPeople(database),
        new SqlGroups(database),
        new SqlMemberships(database),
        new SqlRequests(database),
        new SqlLogins(database),
        roster);
  }

  @Override
  public ClientStore clients() {
    return new SqlClients(database);
  }

  @Override
  public OutboxStore outbox(Sealer sealer) {
    return new SqlOutbox(database, new NoticeJson(sealer));
  }

  @Override
  public PasskeyStore passkeys() {
    return new SqlPasskeys(database);
  }

  @Override
  public IdAllocator idAllocator() {
    return new SqlIdAllocator(database);
  }

  @Override
  public void check() {
    database.read(
        sql -> sql.select("SELECT version FROM gafaelfawr_schema").mapTo(Integer.class).one());
  }

  @Override
  public void deleteAll() {
    database.run(
        sql -> {
          Schema.waitAsLongAsItTakes(sql);
          List.of(
                  "gafaelfawr_child",
                  "gafaelfawr_recent_use",
                  "subtoken",
                  "token",
                  "token_change_history",
                  "token_auth_history",
                  "admin_action",
                  "gafaelfawr_binding",
                  "gafaelfawr_member",
                  "gafaelfawr_group",
                  "gafaelfawr_group_name",
                  "gafaelfawr_person",
                  "gafaelfawr_person_name",
                  "gafaelfawr_access_request",
                  "gafaelfawr_login",
                  "gafaelfawr_passkey",
                  "gafaelfawr_outbox",
                  "gafaelfawr_client_options",
                  "gafaelfawr_oidc_client")
              .forEach(table -> sql.execute("DELETE FROM " + table));
          (database.release.sixteenNow()
                  ? List.of("oidc_client")
                  : List.of("admin", "admin_history"))
              .forEach(table -> sql.execute("DELETE FROM " + table));
        });
  }

  @Override
  public void close() {
    database.close();
  }
}
