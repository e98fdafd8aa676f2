package io.gafaelfawr.adapters.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Lists;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.adapters.storage.internal.sql.Database;
import io.gafaelfawr.adapters.storage.internal.sql.Dialect;
import io.gafaelfawr.adapters.storage.internal.sql.SqlTables;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.History;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.IpNetwork;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.testing.Servers;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jdbi.v3.core.Handle;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.sqlite.ProgressHandler;
import org.sqlite.SQLiteConnection;

/** Work that is done under a lock must not grow with a token's history or siblings. */
class GrowthTest {
  @AutoClose private static final Servers.Redis REDIS = new Servers.Redis();
  private static final Username ADA = Username.of("ada");

  private final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
  private final Random random = new Random(1);
  private final TokenSummary parent =
      token(TokenType.SESSION, Optional.empty(), Optional.empty(), grant("a", 7200));
  @TempDir Path folder;
  private Storage storage;

  private void open(boolean shared) {
    storage =
        shared
            ? SharedStoresTest.settings(Servers.postgres().url(), REDIS.url()).open()
            : Storage.sqlite(folder.resolve("state.db"));
    apply(TokenChange.Action.CREATE, List.of(parent));
  }

  @AfterEach
  void close() {
    storage.close();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aUseCostsTheSameAfterThousandsOfAddresses(boolean shared) {
    open(shared);
    IntFunction<TokenUse> use =
        n -> new TokenUse(parent, IpNetwork.parseAddress("2001:db8::" + n), now);
    storage.usageLog().record(IntStream.range(0, 5000).mapToObj(use).toList());
    assertThat(cost(() -> storage.usageLog().record(List.of(use.apply(4999), use.apply(5000)))))
        .isBetween(1L, 200L);
    assertThat(storage.tokenUses().count(HistoryFilter.ALL)).isEqualTo(5001);

    storage
        .usageLog()
        .record(List.of(new TokenUse(parent, Optional.empty(), now.plusSeconds(3600))));
    assertThat(number("SELECT count(*) FROM gafaelfawr_recent_use"))
        .as("two old rows go for each new one")
        .isEqualTo(5000);
  }

  @ParameterizedTest
  @CsvSource({
    "false,services",
    "false,scopes",
    "false,expired",
    "false,alike",
    "true,services",
    "true,scopes",
    "true,expired",
    "true,alike"
  })
  void aChildIsFoundOrAddedWithoutReadingItsSiblings(boolean shared, String siblings) {
    open(shared);
    TokenSummary inherited = child("portal", grant("a", 3600));
    apply(TokenChange.Action.CREATE, List.of(inherited));
    apply(
        TokenChange.Action.CREATE,
        IntStream.range(0, 5000)
            .mapToObj(
                n ->
                    switch (siblings) {
                      case "services" -> child("service" + n, grant("a", 3600));
                      case "scopes" -> child("portal", grant("s" + n, 3600));
                      case "expired" -> child("portal", grant("a", -n));
                      default -> child("portal", grant("a", 60));
                    })
            .toList());
    assertThat(number("SELECT count(*) FROM gafaelfawr_child"))
        .as("as another program leaves it")
        .isZero();
    assertThat(candidates("portal", "a")).contains(inherited);

    TokenSummary added = child("new", grant("a", 3600));
    assertThat(
            cost(
                () -> {
                  assertThat(candidates("new", "a")).isEmpty();
                  apply(TokenChange.Action.CREATE, List.of(added));
                  assertThat(candidates("new", "a")).containsExactly(added);
                  assertThat(candidates("portal", "a")).contains(inherited);
                }))
        .isBetween(1L, 500L);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aLargeFamilyFollowsEditsAndRevocations(boolean shared) {
    open(shared);
    List<TokenSummary> family =
        IntStream.range(0, 40).mapToObj(n -> child("service" + n, grant("a", 3600))).toList();
    apply(TokenChange.Action.CREATE, family);
    assertThat(candidates("service0", "a")).contains(family.get(0));
    TokenSummary old = family.get(0);
    var edited =
        new TokenSummary(
            old.key(),
            ADA,
            old.type(),
            old.name(),
            old.parent(),
            grant("b", 600),
            old.service(),
            old.client(),
            old.impersonator());
    apply(TokenChange.Action.EDIT, List.of(edited));
    assertThat(candidates("service0", "a")).isEmpty();
    assertThat(candidates("service0", "b")).containsExactly(edited);
    apply(TokenChange.Action.REVOKE, family);
    assertThat(number("SELECT count(*) FROM gafaelfawr_child")).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aFamilyThatGrewSinceItsTablesWereAnalyzedIsRemovedWithoutScans(boolean shared) {
    open(shared);
    Database database = ((SqlTables) storage.backend.tables()).database();
    IntFunction<TokenSummary> numbered = n -> child("service" + n, grant("a", 3600));
    List<TokenSummary> family = IntStream.range(0, 499).mapToObj(numbered).toList();
    TokenSummary orphan = numbered.apply(499);
    // One transaction has one connection, and keeps autovacuum from renewing the statistics.
    database.run(
        sql -> {
          apply(TokenChange.Action.CREATE, List.of(orphan));
          if (shared) {
            sql.execute("ANALYZE token, subtoken, gafaelfawr_child");
          }
          // PostgreSQL settles on a plan at its sixth use.
          for (int n = 0; n < 8; n++) {
            List<TokenSummary> one = List.of(numbered.apply(n));
            apply(TokenChange.Action.CREATE, one);
            apply(TokenChange.Action.REVOKE, one);
          }
          apply(TokenChange.Action.CREATE, family);
          List<TokenSummary> doomed = Stream.concat(Stream.of(parent), family.stream()).toList();
          assertThat(cost(() -> apply(TokenChange.Action.REVOKE, doomed)))
              .isBetween(1L, 200L * doomed.size());
          if (shared) {
            assertThat(sql.select("SHOW enable_seqscan").mapTo(String.class).one()).isEqualTo("on");
          }
        });
    assertThat(storage.catalog().list(ADA))
        .extracting(TokenInfo::summary)
        .singleElement()
        .matches(left -> left.key().equals(orphan.key()) && left.parent().isEmpty());
    assertThat(number("SELECT count(*) FROM token_change_history WHERE action = 'revoke'"))
        .isEqualTo(508);
  }

  @Test
  void childrenThatAnotherProgramRemovedHideNoneAndGoAtMaintenance() {
    open(true);
    TokenSummary kept = child("portal", grant("a", 600));
    apply(TokenChange.Action.CREATE, List.of(kept));
    apply(
        TokenChange.Action.CREATE,
        IntStream.range(0, 40).mapToObj(n -> child("portal", grant("a", 3600))).toList());
    candidates("portal", "a");
    execute(
        "DELETE FROM token WHERE token_type = 'internal' AND token <> '%s'".formatted(kept.key()));
    assertThat(candidates("portal", "a")).containsExactly(kept);

    Runnable maintain = () -> storage.catalog().locked("sweep", all -> all.expired(now, 10));
    maintain.run();
    assertThat(number("SELECT count(*) FROM gafaelfawr_child")).isOne();
    execute(
        "TRUNCATE token, subtoken, token_change_history, token_auth_history, admin, admin_history");
    maintain.run();
    assertThat(number("SELECT count(*) FROM gafaelfawr_child")).isZero();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSecondGatewayReusesEveryChildOfALargeFamily(boolean shared) {
    open(shared);
    try (var one = Gafaelfawr.builder().storage(storage).build();
        var two = Gafaelfawr.builder().storage(storage).build()) {
      Token root = one.tokens().createService(Username.of("bot-busy"), Scopes.of());
      for (int n = 0; n < 40; n++) {
        AccessRule rule =
            AccessRule.builder().delegate(Delegation.internal("service" + n, Scopes.of())).build();
        assertThat(((Decision.Allowed) one.access().check(root, rule)).delegated())
            .isPresent()
            .isEqualTo(((Decision.Allowed) two.access().check(root, rule)).delegated());
      }
    }
    assertThat(number("SELECT count(*) FROM gafaelfawr_child")).isEqualTo(40);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aNameIsCheckedWithoutReadingTheUsersOtherTokens(boolean shared) {
    open(shared);
    IntFunction<TokenSummary> named =
        n ->
            new TokenSummary(
                Token.random(random).key(),
                ADA,
                TokenType.USER,
                Optional.of("name" + n),
                Optional.empty(),
                parent.grant(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
    apply(TokenChange.Action.CREATE, IntStream.range(0, 1000).mapToObj(named).toList());
    assertThat(cost(() -> apply(TokenChange.Action.CREATE, List.of(named.apply(1000)))))
        .isBetween(0L, 100L);
  }

  private Grant grant(String scope, int seconds) {
    return new Grant(Scopes.of(scope), Optional.of(now.plusSeconds(seconds)));
  }

  private TokenSummary child(String service, Grant grant) {
    return token(TokenType.INTERNAL, Optional.of(parent.key()), Optional.of(service), grant);
  }

  private TokenSummary token(
      TokenType type, Optional<TokenKey> under, Optional<String> service, Grant grant) {
    return new TokenSummary(
        Token.random(random).key(),
        ADA,
        type,
        Optional.empty(),
        under,
        grant,
        service,
        Optional.empty(),
        Optional.empty());
  }

  private void apply(TokenChange.Action action, List<TokenSummary> tokens) {
    var nothing = new TokenChange.Previous(Optional.empty(), Optional.empty(), Optional.empty());
    for (List<TokenSummary> batch : Lists.partition(tokens, 500)) {
      storage
          .catalog()
          .locked(
              "ada",
              transaction -> {
                transaction.apply(
                    Lists.transform(
                        batch,
                        token -> new TokenChange(action, token, nothing, Actor.INTERNAL, now)));
                return true;
              });
    }
  }

  private List<TokenSummary> candidates(String service, String scope) {
    var wish =
        new TokenCatalog.WantedChild(
            parent.key(), TokenType.INTERNAL, Optional.of(service), grant(scope, 7200));
    return storage
        .catalog()
        .lockedWhereFree(
            Set.of("ada"),
            (transaction, held) ->
                Lists.transform(transaction.candidates(Set.of(wish), now), TokenInfo::summary));
  }

  private long number(String query) {
    return ((SqlTables) storage.backend.tables())
        .database()
        .read(sql -> sql.select(query).mapTo(Long.class).one());
  }

  /** Returns the rows that PostgreSQL reads for some work, or SQLite's steps in fives. */
  private long cost(Runnable work) {
    Database database = ((SqlTables) storage.backend.tables()).database();
    return database.write(
        sql -> database.dialect == Dialect.POSTGRES ? rowsRead(work) : steps(sql, work) / 5);
  }

  private long rowsRead(Runnable work) {
    String count =
        "SELECT sum(pg_stat_get_xact_tuples_returned(oid)) FROM pg_class WHERE relnamespace = to_regnamespace('public')";
    long before = number(count);
    work.run();
    return number(count) - before;
  }

  private static long steps(Handle sql, Runnable work) {
    var steps = new AtomicLong();
    try {
      SQLiteConnection connection = sql.getConnection().unwrap(SQLiteConnection.class);
      ProgressHandler.setHandler(
          connection,
          1,
          new ProgressHandler() {
            @Override
            protected int progress() {
              steps.incrementAndGet();
              return 0;
            }
          });
      work.run();
      ProgressHandler.clearHandler(connection);
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
    return steps.get();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aTotalIsExactWhileSmallAndThenAnEstimateOfBoundedCost(boolean shared) {
    open(shared);
    HistoryFilter all = HistoryFilter.ALL;
    assertThat(storage.tokenChanges().total(all)).isEqualTo(new HistoryStore.Total(1, false));
    fill(
        "token_auth_history (token, username, token_type, scopes, event_time)",
        "'" + "k".repeat(22) + "', CASE WHEN n <= 70 THEN 'ada' ELSE 'bob' END, 'session', ''");
    fill(
        "admin_action (action, username, actor, event_time)",
        "'add_admin', 'bob', CASE WHEN n % 2 = 0 THEN 'ada' ELSE 'eve' END");
    execute(
        "INSERT INTO admin_history (username, action, actor, ip_address, event_time) SELECT 'old', 'add', actor, '%s', event_time FROM admin_action WHERE id > 29990"
            .formatted(shared ? "192.0.2.1" : "4:c0000201"));
    if (shared) {
      execute("ANALYZE");
    }
    HistoryStore<TokenUse> uses = storage.tokenUses();
    HistoryStore<AdminEvent> events = storage.adminEvents();
    assertThat(uses.total(all.username(ADA))).isEqualTo(new HistoryStore.Total(70, false));
    assertThat(events.count(all)).isEqualTo(30_010);
    assertThat(
            List.of(
                uses.total(all),
                uses.total(all.type(TokenType.SESSION).until(now.plusSeconds(9))),
                events.total(all)))
        .allMatch(total -> total.estimated() && Math.abs(total.entries() - 30_000) < 3000);
    assertThat(events.total(all.actor("ada")).entries()).isBetween(13_000L, 17_000L);
    for (Runnable work :
        List.<Runnable>of(
            () -> uses.total(all.type(TokenType.OIDC)), () -> events.total(all.actor("nobody")))) {
      assertThat(cost(work)).isBetween(1L, shared ? 11_000L : 80_000L);
    }
    assertThat(cost(() -> assertThat(events.read(all, Optional.empty(), 5)).hasSize(5)))
        .isBetween(1L, 500L);
    try (var gate = Gafaelfawr.builder().storage(storage).build()) {
      History<AdminEvent> rare =
          gate.history().adminEvents(Caller.internal(), all.username(Username.of("old")));
      assertThat(rare.total(rare.page(Optional.empty(), 10)))
          .isEqualTo(new HistoryStore.Total(10, false));
      History<AdminEvent> whole = gate.history().adminEvents(Caller.internal(), all);
      History.Page<AdminEvent> first = whole.page(Optional.empty(), 3);
      History.Page<AdminEvent> second = whole.page(first.next(), 3);
      assertThat(Stream.concat(first.entries().stream(), second.entries().stream()))
          .extracting(event -> event.username().orElseThrow().value())
          .containsExactly("bob", "old", "bob", "old", "bob", "old");
      assertThat(whole.page(second.previous(), 3)).isEqualTo(first);
    }
  }

  /** Adds 30,000 rows, numbered by {@code n} and a second apart. The time is the last column. */
  private void fill(String table, String values) {
    boolean postgres =
        ((SqlTables) storage.backend.tables()).database().dialect == Dialect.POSTGRES;
    execute(
        "WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 30000) INSERT INTO %s SELECT %s, %s FROM numbers"
            .formatted(
                table,
                values,
                postgres
                    ? "TIMESTAMP '2020-01-01' + n * INTERVAL '1 second'"
                    : "datetime('2020-01-01', n || ' seconds')"));
  }

  private void execute(String statement) {
    ((SqlTables) storage.backend.tables())
        .database()
        .run(
            sql -> {
              try {
                // Loading is no part of what must be quick.
                sql.getConnection().setNetworkTimeout(Runnable::run, 60_000);
              } catch (SQLException e) {
                throw new IllegalStateException(e);
              }
              sql.execute(statement);
            });
  }
}
