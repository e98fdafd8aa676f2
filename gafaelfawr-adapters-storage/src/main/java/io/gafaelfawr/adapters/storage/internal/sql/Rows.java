package io.gafaelfawr.adapters.storage.internal.sql;

import com.google.common.base.Splitter;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jdbi.v3.core.mapper.RowMapper;
import org.jdbi.v3.core.statement.Query;
import org.jdbi.v3.core.statement.SqlStatement;
import org.jdbi.v3.core.statement.SqlStatements;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Moves values in and out of the columns that the token tables share. */
final class Rows {
  private static final Logger log = LoggerFactory.getLogger(Rows.class);
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd HH:mm:ss", Locale.ROOT).withZone(ZoneOffset.UTC);

  private Rows() {}

  /** Returns a time as both databases compare it: UTC text, to the second. */
  static String time(Instant time) {
    return TIME.format(time);
  }

  static @Nullable String time(Optional<Instant> time) {
    return time.map(Rows::time).orElse(null);
  }

  static Optional<Instant> time(ResultSet row, String column) throws SQLException {
    return exactTime(row, column).map(time -> time.truncatedTo(ChronoUnit.SECONDS));
  }

  /** Returns a time with the fraction of a second that the reference may have stored. */
  static Optional<Instant> exactTime(ResultSet row, String column) throws SQLException {
    return text(row, column)
        .map(text -> LocalDateTime.parse(text.replace(' ', 'T')).toInstant(ZoneOffset.UTC));
  }

  static @Nullable String text(Optional<?> value) {
    return value.map(Object::toString).orElse(null);
  }

  static Optional<String> text(ResultSet row, String column) throws SQLException {
    return Optional.ofNullable(row.getString(column));
  }

  static Scopes scopes(String joined) {
    return Scopes.parse(Splitter.on(',').omitEmptyStrings().splitToList(joined));
  }

  /** Binds a parameter named for each column of a token. */
  static <S extends SqlStatement<S>> S bind(S statement, TokenSummary token) {
    statement.getContext().getConfig(SqlStatements.class).setUnusedBindingAllowed(true);
    return statement
        .bind("token", token.key().value())
        .bind("username", token.username().value())
        .bind("token_type", Text.lower(token.type()))
        .bind("token_name", text(token.name()))
        .bind("parent", text(token.parent()))
        .bind("scopes", token.grant().scopes().toString())
        .bind("expires", time(token.grant().expires()))
        .bind("service", text(token.service()))
        .bind("client", text(token.client()))
        .bind("impersonator", text(token.impersonator()));
  }

  /** Binds the parameters {@code actor}, {@code actor_impersonator} and {@code ip_address}. */
  static <S extends SqlStatement<S>> S bind(S statement, Actor actor, Dialect dialect) {
    return statement
        .bind("actor", actor.name())
        .bind("actor_impersonator", text(actor.impersonator()))
        .bind("ip_address", text(actor.address().map(dialect::write)));
  }

  static TokenSummary summary(ResultSet row) throws SQLException {
    return new TokenSummary(
        TokenKey.of(row.getString("token")),
        new Username(row.getString("username")),
        Text.constant(TokenType.class, row.getString("token_type")),
        text(row, "token_name"),
        text(row, "parent").map(TokenKey::of),
        new Grant(scopes(text(row, "scopes").orElse("")), time(row, "expires")),
        text(row, "service"),
        text(row, "client"),
        text(row, "impersonator").map(Username::new));
  }

  static Actor actor(ResultSet row, Dialect dialect) throws SQLException {
    return new Actor(
        text(row, "actor").orElse(Actor.INTERNAL.name()),
        text(row, "actor_impersonator").map(Username::new),
        address(row, dialect));
  }

  static Optional<InetAddress> address(ResultSet row, Dialect dialect) throws SQLException {
    return text(row, "ip_address").flatMap(dialect::read);
  }

  /** Returns a query's rows, passing over any with a name that today's rules do not allow. */
  static <T> List<T> list(Query query, RowMapper<T> mapper) {
    return query
        .map(
            (row, context) -> {
              try {
                return Optional.of(mapper.map(row, context));
              } catch (IllegalArgumentException e) {
                log.atWarn()
                    .addKeyValue("row", row.getString(1))
                    .addKeyValue("error", e.getMessage())
                    .log("Passed over an invalid database row");
                return Optional.<T>empty();
              }
            })
        .list()
        .stream()
        .flatMap(Optional::stream)
        .toList();
  }
}
