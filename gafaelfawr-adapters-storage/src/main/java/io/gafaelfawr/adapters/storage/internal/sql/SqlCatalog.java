package io.gafaelfawr.adapters.storage.internal.sql;

import static java.util.Collections.nCopies;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/** The tables {@code token} and {@code subtoken}, and writes to {@code token_change_history}. */
final class SqlCatalog implements TokenCatalog {
  private static final String CHILDREN =
      """
      SELECT t.*, s.parent FROM subtoken s JOIN token t ON t.token = s.child
      WHERE s.parent IN (%s) ORDER BY t.created DESC, t.token
      """;
  private static final String INSERT =
      """
      INSERT INTO token (token, username, token_type, token_name, scopes, service, client, impersonator, expires, created)
      VALUES (:token, :username, :token_type, :token_name, :scopes, :service, :client, :impersonator, :expires, :created)
      """;
  private static final String UPDATE =
      "UPDATE token SET token_name = :token_name, scopes = :scopes, expires = :expires WHERE token = :token";
  private static final String RECORD =
      """
      INSERT INTO token_change_history (token, username, token_type, token_name, parent, scopes, service, client,
        impersonator, expires, action, old_token_name, old_scopes, old_expires, actor, actor_impersonator,
        ip_address, event_time)
      VALUES (:token, :username, :token_type, :token_name, :parent, :scopes, :service, :client,
        :impersonator, :expires, :action, :old_token_name, :old_scopes, :old_expires, :actor, :actor_impersonator,
        :ip_address, :event_time)
      """;
  private static final String DESCENDANTS =
      """
      WITH RECURSIVE family (child, parent, depth) AS (
        SELECT child, parent, 1 FROM subtoken WHERE parent = ?
        UNION ALL
        SELECT s.child, s.parent, f.depth + 1 FROM subtoken s JOIN family f ON s.parent = f.child)
      SELECT t.*, f.parent FROM family f JOIN token t ON t.token = f.child ORDER BY f.depth, t.created
      """;

  private final Database database;

  /** Begins a query for tokens with their parents. */
  private final String tokens;

  SqlCatalog(Database database) {
    this.database = database;
    // The inner SELECT weakens the collation, so that subtoken's own wins: it differs by release.
    this.tokens =
        "SELECT t.*, (SELECT parent FROM subtoken WHERE child = (SELECT t.token%s)) AS parent FROM token t "
            .formatted(database.dialect.asForeignKey);
  }

  @Override
  public Optional<TokenInfo> find(TokenKey key) {
    return select(tokens + "WHERE t.token = ?", key.value()).stream().findFirst();
  }

  @Override
  public List<TokenInfo> findAll(Set<TokenKey> keys) {
    return selectAmong(tokens + "WHERE t.token IN (%s)", keys);
  }

  @Override
  public List<TokenInfo> list(Username username) {
    return select(
        tokens + "WHERE t.username = ? ORDER BY t.created DESC, t.token", username.value());
  }

  @Override
  public List<TokenInfo> list(TokenType type) {
    return select(
        tokens + "WHERE t.token_type = ? ORDER BY t.created DESC, t.token", Text.lower(type));
  }

  @Override
  public List<TokenInfo> page(Optional<TokenKey> after, int limit) {
    return select(
        tokens + "WHERE t.token > ? ORDER BY t.token LIMIT ?",
        after.map(TokenKey::value).orElse(""),
        limit);
  }

  @Override
  public Set<TokenKey> unlisted(Collection<TokenKey> keys) {
    var missing = new HashSet<>(keys);
    for (List<TokenKey> batch : Iterables.partition(keys, 500)) {
      database
          .read(
              sql ->
                  sql.createQuery("SELECT token FROM token WHERE token IN (<keys>)")
                      .bindList("keys", Lists.transform(batch, TokenKey::value))
                      .mapTo(String.class)
                      .list())
          .forEach(key -> missing.remove(TokenKey.of(key)));
    }
    return missing;
  }

  @Override
  public Census census(Instant now) {
    String live = " AND impersonator IS NULL AND (expires IS NULL OR expires > :now))";
    String query =
        "SELECT (SELECT count(DISTINCT username) FROM token WHERE token_type = 'session'"
            + live
            + ", (SELECT count(*) FROM token WHERE token_type = 'user'"
            + live;
    return database.read(
        sql -> {
          Schema.waitAsLongAsItTakes(sql);
          return sql.createQuery(query)
              .bind("now", Rows.time(now))
              .map((row, unused) -> new Census(row.getLong(1), row.getLong(2)))
              .one();
        });
  }

  @Override
  public <T> T locked(String lock, Function<Transaction, T> work) {
    return database.locked(lock, sql -> work.apply(new Changes(sql)));
  }

  @Override
  public <T> T lockedWhereFree(Set<String> locks, BiFunction<Transaction, Set<String>, T> work) {
    return database.lockedWhereFree(locks, (sql, held) -> work.apply(new Changes(sql), held));
  }

  /** Runs a query whose {@code %s} stands for the keys. */
  private List<TokenInfo> selectAmong(String query, Set<TokenKey> keys) {
    return keys.isEmpty()
        ? List.of()
        : select(
            query.formatted(String.join(",", nCopies(keys.size(), "?"))),
            keys.stream().map(TokenKey::value).toArray());
  }

  private List<TokenInfo> select(String query, Object... arguments) {
    return database.read(
        sql ->
            Rows.list(
                sql.select(query, arguments),
                (row, unused) ->
                    new TokenInfo(
                        Rows.summary(row),
                        Rows.time(row, "created").orElseThrow(),
                        Rows.time(row, "last_used"))));
  }

  private final class Changes implements Transaction {
    private final Handle sql;

    Changes(Handle sql) {
      this.sql = sql;
    }

    @Override
    public Optional<TokenInfo> find(TokenKey key) {
      return SqlCatalog.this.find(key);
    }

    @Override
    public List<TokenInfo> find(Set<TokenKey> keys) {
      return findAll(keys);
    }

    @Override
    public List<TokenInfo> children(Set<TokenKey> parents) {
      return selectAmong(CHILDREN, parents);
    }

    @Override
    public List<TokenInfo> candidates(Set<WantedChild> wishes, Instant now) {
      return new ChildIndex(sql, this).candidates(wishes, now);
    }

    @Override
    public List<TokenSummary> descendants(TokenKey ancestor) {
      return Lists.transform(select(DESCENDANTS, ancestor.value()), TokenInfo::summary);
    }

    @Override
    public List<TokenSummary> expired(Instant now, int limit) {
      List<TokenInfo> due =
          select(tokens + "WHERE t.expires <= ? ORDER BY t.expires LIMIT ?", Rows.time(now), limit);
      // Maintenance asks until none is left, so this happens once in each run.
      if (due.isEmpty() && database.dialect == Dialect.POSTGRES) {
        new ChildIndex(sql, this).sweep();
      }
      return Lists.transform(due, TokenInfo::summary);
    }

    @Override
    public void apply(List<TokenChange> changes) {
      try (PreparedBatch history = sql.prepareBatch(RECORD);
          PreparedBatch additions = sql.prepareBatch(INSERT);
          PreparedBatch links =
              sql.prepareBatch("INSERT INTO subtoken (child, parent) VALUES (?, ?)")) {
        var removals = new ArrayList<String>();
        for (TokenChange change : changes) {
          switch (change.action()) {
            case CREATE -> {
              TokenSummary token = withFreeName(change.token());
              Rows.bind(additions, token).bind("created", Rows.time(change.time())).add();
              token.parent().ifPresent(parent -> links.add(token.key().value(), parent.value()));
            }
            case EDIT ->
                Rows.bind(sql.createUpdate(UPDATE), withFreeName(change.token())).execute();
            case REVOKE, EXPIRE -> removals.add(change.token().key().value());
          }
          TokenChange.Previous old = change.previous();
          Rows.bind(Rows.bind(history, change.token()), change.actor(), database.dialect)
              .bind("action", Text.lower(change.action()))
              .bind("old_token_name", Rows.text(old.name()))
              .bind("old_scopes", Rows.text(old.scopes()))
              .bind("old_expires", Rows.time(old.expires()))
              .bind("event_time", Rows.time(change.time()))
              .add();
        }
        additions.execute();
        links.execute();
        new ChildIndex(sql, this).follow(changes);
        TokenRemoval.remove(sql, database.dialect, removals);
        history.execute();
      }
    }

    /** Asked for an equal name, a planner with stale statistics may read all the user's tokens. */
    private TokenSummary withFreeName(TokenSummary token) {
      if (token.name().isPresent()
          && select(
                  tokens
                      + "WHERE t.username = ? AND t.token_name >= ? ORDER BY t.token_name LIMIT 1",
                  token.username().value(),
                  token.name().get())
              .stream()
              .map(TokenInfo::summary)
              .anyMatch(
                  next -> next.name().equals(token.name()) && !next.key().equals(token.key()))) {
        throw new RefusedException(
            RefusedException.Reason.DUPLICATE_TOKEN_NAME,
            token.username() + " already has a token of that name");
      }
      return token;
    }
  }
}
