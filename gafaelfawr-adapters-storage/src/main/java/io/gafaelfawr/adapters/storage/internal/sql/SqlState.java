package io.gafaelfawr.adapters.storage.internal.sql;

import com.google.common.base.Throwables;
import java.sql.SQLException;

/** The errors of PostgreSQL that there is a way around. */
enum SqlState {
  UNDEFINED_TABLE("42P01"),
  LOCK_NOT_AVAILABLE("55P03"),
  DEADLOCK("40P01"),
  READ_ONLY("25006");

  final String code;

  SqlState(String code) {
    this.code = code;
  }

  boolean caused(RuntimeException failure) {
    return Throwables.getCausalChain(failure).stream()
        .anyMatch(cause -> cause instanceof SQLException e && code.equals(e.getSQLState()));
  }
}
