package io.gafaelfawr.adapters.storage.internal.sql;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Sets;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenCatalog.WantedChild;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.statement.PreparedBatch;

/**
 * Finds a child without reading its siblings, through the table {@code gafaelfawr_child}. A small
 * family is not in the table and is read whole. Once one is found to be large, its children are
 * entered, whichever program made them, and each that we add later is too.
 *
 * <p>On PostgreSQL the table has no foreign key, which would keep the reference from truncating
 * {@code token}. So a row whose token another program removed stays until maintenance, and is
 * passed over.
 */
final class ChildIndex {
  private static final int SMALL_FAMILY = 32;

  /** More than one, since a listed child may turn out not to work. */
  private static final int CANDIDATES = 8;

  /** Unlike EXISTS, an ordered limit leaves the planner no better way than the index. */
  private static final String ANY_CHILD_OF =
      "(SELECT purpose FROM gafaelfawr_child WHERE parent = %s ORDER BY purpose LIMIT 1) IS NOT NULL";

  private static final String ENTER =
      "INSERT INTO gafaelfawr_child (child, parent, purpose, expires, created) SELECT :child, :parent, :purpose, :expires, :created";
  private static final String FIND =
      """
      SELECT child FROM gafaelfawr_child WHERE parent = ? AND purpose = ? AND expires > ? AND expires <= ?
        AND (SELECT token FROM token WHERE token = child) IS NOT NULL
      ORDER BY expires DESC, created DESC LIMIT ?
      """;

  private final Handle sql;
  private final TokenCatalog.Transaction catalog;

  ChildIndex(Handle sql, TokenCatalog.Transaction catalog) {
    this.sql = sql;
    this.catalog = catalog;
  }

  List<TokenInfo> candidates(Set<WantedChild> wishes, Instant now) {
    Set<TokenKey> parents = wishes.stream().map(WantedChild::parent).collect(toSet());
    Set<TokenKey> entered = enteredAmong(parents);
    var found = new ArrayList<>(catalog.children(Sets.difference(parents, entered)));
    enterLargeFamilies(found, now);
    found.addAll(
        catalog.find(
            wishes.stream()
                .filter(wish -> entered.contains(wish.parent()))
                .flatMap(wish -> find(wish, now).stream())
                .collect(toSet())));
    // A parent that has just expired leaves its children with none.
    found.removeIf(child -> child.summary().parent().isEmpty());
    found.sort(
        comparing(TokenInfo::created)
            .reversed()
            .thenComparing(child -> child.summary().key().value()));
    return found;
  }

  /** Follows the catalog's additions and edits. {@link TokenRemoval} deletes rows. */
  void follow(List<TokenChange> changes) {
    try (PreparedBatch additions =
            sql.prepareBatch(ENTER + " WHERE " + ANY_CHILD_OF.formatted(":parent"));
        PreparedBatch edits =
            sql.prepareBatch(
                "UPDATE gafaelfawr_child SET purpose = ?, expires = ? WHERE child = ?")) {
      for (TokenChange change : changes) {
        TokenSummary token = change.token();
        if (token.parent().isPresent() && change.action() == TokenChange.Action.CREATE) {
          add(additions, token, change.time());
        } else if (token.parent().isPresent() && change.action() == TokenChange.Action.EDIT) {
          edits.add(purpose(token), end(token.grant()), token.key().value());
        }
      }
      additions.execute();
      edits.execute();
    }
  }

  /** Drops the rows of tokens that another program has removed. This reads the whole table. */
  void sweep() {
    Schema.waitAsLongAsItTakes(sql);
    sql.execute(
        "DELETE FROM gafaelfawr_child WHERE NOT EXISTS (SELECT 1 FROM token WHERE token = child)");
  }

  private Set<TokenKey> enteredAmong(Set<TokenKey> parents) {
    return parents.isEmpty()
        ? Set.of()
        : sql.createQuery(
                "SELECT token FROM token t WHERE token IN (<keys>) AND "
                    + ANY_CHILD_OF.formatted("t.token"))
            .bindList("keys", parents.stream().map(TokenKey::value).toList())
            .mapTo(String.class)
            .map(TokenKey::of)
            .set();
  }

  /** Expired children are left out: maintenance may be removing them, under another lock. */
  private void enterLargeFamilies(List<TokenInfo> children, Instant now) {
    try (PreparedBatch additions = sql.prepareBatch(ENTER)) {
      children.stream().collect(groupingBy(child -> child.summary().parent())).values().stream()
          .filter(family -> family.size() > SMALL_FAMILY)
          .flatMap(List::stream)
          .filter(child -> child.summary().grant().lastsBeyond(now))
          .forEach(child -> add(additions, child.summary(), child.created()));
      additions.execute();
    }
  }

  private List<TokenKey> find(WantedChild wish, Instant now) {
    return sql.select(
            FIND,
            wish.parent().value(),
            purpose(wish.type(), wish.grant(), wish.service()),
            now.getEpochSecond(),
            end(wish.grant()),
            CANDIDATES)
        .mapTo(String.class)
        .map(TokenKey::of)
        .list();
  }

  private static void add(PreparedBatch batch, TokenSummary child, Instant created) {
    batch
        .bind("child", child.key().value())
        .bind("parent", child.parent().orElseThrow().value())
        .bind("purpose", purpose(child))
        .bind("expires", end(child.grant()))
        .bind("created", created.getEpochSecond())
        .add();
  }

  private static String purpose(TokenSummary child) {
    return purpose(child.type(), child.grant(), child.service());
  }

  private static String purpose(TokenType type, Grant grant, Optional<String> service) {
    return Text.lower(type) + " " + grant.scopes() + " " + service.orElse("");
  }

  private static long end(Grant grant) {
    return grant.expires().map(Instant::getEpochSecond).orElse(Long.MAX_VALUE);
  }
}
