package io.gafaelfawr.adapters.storage.internal.sql;

/** The tables that hold histories, and lists that are paged like them. */
enum HistoryTable {
  TOKEN_CHANGES("token_change_history", 0),
  TOKEN_USES("token_auth_history", 0),

  LOGINS("gafaelfawr_login", 0),
  PEOPLE("gafaelfawr_person", 0),
  REQUESTS("gafaelfawr_access_request", 0),
  MEMBERS(
      "(SELECT m.*, (SELECT username FROM gafaelfawr_person p WHERE p.person_id = m.person_id) AS username FROM gafaelfawr_member m)",
      0),
  /** Our own record of what administrators did. Its IDs follow all those of the next table. */
  ADMIN_ACTIONS("admin_action", 1L << 31),

  /** The reference's record of who became an administrator, in the shape of ours. */
  ADMIN_CHANGES(
      "(SELECT id, event_time, action || '_admin' AS action, username, NULL AS detail, actor,"
          + " NULL AS actor_impersonator, ip_address FROM admin_history)",
      0);

  /** What to select from. */
  final String source;

  /** What a cursor's ID has over the row's. */
  final long idOffset;

  HistoryTable(String source, long idOffset) {
    this.source = source;
    this.idOffset = idOffset;
  }

  boolean hasActor() {
    return this == TOKEN_CHANGES || this == ADMIN_ACTIONS || this == ADMIN_CHANGES;
  }

  boolean hasToken() {
    return this == TOKEN_CHANGES || this == TOKEN_USES;
  }
}
