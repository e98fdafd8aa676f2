package io.gafaelfawr.adapters.storage;

import static java.util.Comparator.comparing;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.History;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.IpNetwork;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.login.LinkStore;
import io.gafaelfawr.login.ReturnUrlStore;
import io.gafaelfawr.notice.Notice;
import io.gafaelfawr.notice.OutboxStore;
import io.gafaelfawr.openid.AuthorizationCode;
import io.gafaelfawr.openid.CodeStore;
import io.gafaelfawr.openid.DeviceStore;
import io.gafaelfawr.openid.OpenIdClient;
import io.gafaelfawr.quota.Quota;
import io.gafaelfawr.quota.QuotaRules;
import io.gafaelfawr.quota.RequestCounter;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.ClientGrant;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Provenance;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenChange.Action;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.IdRange;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What every implementation of the storage ports must do. */
abstract class StoresContract {
  static final Username ADA = Username.of("ada");
  final Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);

  private final Random random = new Random(1);
  Storage storage;

  /** The same data, as another process would have it open. */
  Storage other;

  /** Returns what opens new, empty storage, and the same again at each later call. */
  abstract Supplier<Storage> opener();

  @BeforeEach
  void open() {
    Supplier<Storage> opener = opener();
    storage = opener.get();
    other = opener.get();
  }

  @AfterEach
  void close() {
    storage.close();
    other.close();
  }

  TokenData data(String... scopes) {
    UserMetadata metadata =
        UserMetadata.NONE
            .withName("Åda \"李\"")
            .withUid(4_294_967_294L)
            .withGroups(List.of(Group.of("g", 5)));
    return new TokenData(
        Token.random(random),
        ADA,
        TokenType.INTERNAL,
        new Grant(Scopes.of(scopes), Optional.of(now.plusSeconds(3600))),
        now,
        metadata,
        Optional.of("portal"),
        Optional.of(new ClientGrant("client", Set.of("openid"))),
        Optional.of(Username.of("root")),
        Optional.empty(),
        Scopes.of(),
        new Provenance(Scopes.of(scopes), true, true));
  }

  /** Returns another record under the same key. */
  private TokenData rival(TokenData data) {
    return new TokenData(
        new Token(data.key(), Secret.of("other")),
        ADA,
        data.type(),
        data.grant(),
        now,
        UserMetadata.NONE,
        Optional.empty(),
        Optional.empty(),
        Optional.empty());
  }

  static Optional<TokenData> find(Storage where, TokenData data) {
    return Futures.await(where.tokens().find(data.key()));
  }

  private TokenSummary list(String name, TokenSummary parent, String address, Instant time) {
    TokenSummary token =
        data("a")
            .summary(Optional.ofNullable(name), Optional.ofNullable(parent).map(TokenSummary::key));
    apply(Action.CREATE, token, address, time);
    return token;
  }

  private void apply(Action action, TokenSummary token, String address, Instant time) {
    var change =
        new TokenChange(
            action,
            token,
            new TokenChange.Previous(Optional.empty(), Optional.empty(), Optional.empty()),
            new Actor("ada", Optional.empty(), IpNetwork.parseAddress(address)),
            time);
    storage
        .catalog()
        .locked(
            "ada",
            transaction -> {
              transaction.apply(List.of(change));
              return true;
            });
  }

  <T> List<T> race(int racers, BiFunction<Storage, Integer, T> work) {
    ExecutorService pool = Executors.newFixedThreadPool(racers);
    try {
      return IntStream.range(0, racers)
          .mapToObj(
              i ->
                  CompletableFuture.supplyAsync(
                      () -> work.apply(i % 2 == 0 ? storage : other, i), pool))
          .toList()
          .stream()
          .map(CompletableFuture::join)
          .toList();
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void aRecordComesBackWholeAndItsKeyCannotBeTakenAgain() {
    TokenData data = data("a", "b");
    assertThat(find(storage, data)).isEmpty();
    assertThat(storage.tokens().create(data)).contains(data);
    assertThat(find(storage, data)).contains(data);
    assertThat(other.tokens().create(rival(data))).contains(data);
    var keys = new ArrayList<TokenKey>();
    other.tokens().forEachKey(keys::addAll);
    assertThat(keys).containsExactly(data.key());
  }

  @Test
  void ofRecordsCreatedTogetherEachFaresAsItWouldAlone() {
    TokenData fresh = data("a");
    TokenData stored = data("b");
    TokenData deleted = data("c");
    storage.tokens().create(stored);
    storage.tokens().delete(List.of(deleted.key()));
    assertThat(other.tokens().createAll(List.of(fresh, rival(stored), deleted, rival(fresh))))
        .isEqualTo(Map.of(fresh.key(), fresh, stored.key(), stored));
    assertThat(find(storage, fresh)).contains(fresh);
    assertThat(find(storage, deleted)).isEmpty();
    assertThat(other.tokens().createAll(List.of())).isEmpty();
  }

  @Test
  void manyReadsAtOnceEachGetTheirOwnRecord() {
    List<TokenData> all = Stream.generate(this::data).limit(600).toList();
    Map<TokenKey, TokenData> stored =
        storage.tokens().createAll(all.stream().filter(unused -> random.nextBoolean()).toList());
    assertThat(all.stream().map(data -> other.tokens().find(data.key())).toList())
        .extracting(Futures::await)
        .isEqualTo(all.stream().map(data -> Optional.ofNullable(stored.get(data.key()))).toList());
  }

  @Test
  void aDeletedRecordIsGoneEverywhereAndStaysGone() {
    TokenData data = data();
    storage.tokens().create(data);
    assertThat(List.of(find(storage, data), find(other, data))).allMatch(Optional::isPresent);
    storage.tokens().delete(List.of(data.key()));
    assertThat(find(storage, data)).isEmpty();
    await().until(() -> find(other, data).isEmpty());
    assertThat(other.tokens().create(data)).isEmpty();
    assertThat(other.tokens().update(data.key(), same -> same)).isFalse();
  }

  @Test
  void racingUpdatesAreAllKept() {
    TokenData data = data();
    storage.tokens().create(data);
    race(
        8,
        (where, i) ->
            where
                .tokens()
                .update(
                    data.key(),
                    old ->
                        new TokenData(
                            old.token(),
                            ADA,
                            old.type(),
                            new Grant(old.scopes().plus(Scope.of("s" + i)), old.expires()),
                            now,
                            old.metadata(),
                            old.service(),
                            old.client(),
                            old.impersonator())));
    await().untilAsserted(() -> assertThat(find(storage, data).orElseThrow().scopes()).hasSize(8));
  }

  @Test
  void theCatalogKnowsFamiliesAndKeepsOrphans() {
    TokenSummary root = list("portátil, \"old\"", null, "192.0.2.1", now);
    TokenSummary child = list(null, root, "192.0.2.1", now);
    TokenSummary grandchild = list(null, child, "192.0.2.1", now);
    assertThat(other.catalog().find(root.key()))
        .contains(new TokenInfo(root, now, Optional.empty()));
    assertThat(
            other
                .catalog()
                .<List<TokenSummary>>locked(
                    "ada", transaction -> transaction.descendants(root.key())))
        .containsExactly(child, grandchild);
    assertThat(
            other
                .catalog()
                .<List<TokenSummary>>locked(
                    "ada", transaction -> transaction.expired(now.plusSeconds(3600), 2)))
        .hasSize(2);
    assertThatThrownBy(() -> list("portátil, \"old\"", null, "", now))
        .isInstanceOf(RefusedException.class);
    apply(Action.REVOKE, root, "", now);
    assertThat(other.catalog().find(child.key()).orElseThrow().summary().parent()).isEmpty();
    TokenInfo first = other.catalog().page(Optional.empty(), 1).get(0);
    assertThat(other.catalog().page(Optional.of(first.summary().key()), 9))
        .hasSize(1)
        .doesNotContain(first);
  }

  @Test
  void severalFamiliesAreReadInOneTransaction() {
    TokenSummary one = list("one", null, "", now);
    TokenSummary two = list("two", null, "", now);
    TokenSummary older = list(null, one, "", now.minusSeconds(1));
    TokenSummary newer = list(null, two, "", now);
    list(null, newer, "", now);
    other
        .catalog()
        .lockedWhereFree(
            Set.of("ada", "bob"),
            (transaction, held) -> {
              assertThat(held).containsOnly("ada", "bob");
              assertThat(transaction.find(Set.of(one.key(), newer.key(), data().key())))
                  .extracting(TokenInfo::summary)
                  .containsExactlyInAnyOrder(one, newer);
              assertThat(transaction.children(Set.of(one.key(), two.key())))
                  .extracting(TokenInfo::summary)
                  .containsExactly(newer, older);
              assertThat(transaction.children(Set.of())).isEmpty();
              return true;
            });
  }

  @Test
  void tokensAreListedNewestFirstAndThenByKeyInCodePointOrder() {
    List<TokenKey> tied =
        Stream.generate(() -> list(null, null, "", now).key())
            .limit(12)
            .sorted(comparing(TokenKey::value))
            .toList();
    TokenKey newest = list(null, null, "", now.plusSeconds(1)).key();
    TokenKey oldest = list(null, null, "", now.minusSeconds(1)).key();
    List<TokenInfo> listed = other.catalog().list(ADA);
    assertThat(listed)
        .map(token -> token.summary().key())
        .containsExactlyElementsOf(Iterables.concat(List.of(newest), tied, List.of(oldest)));
    assertThat(other.catalog().list(data().type())).isEqualTo(listed);
  }

  @Test
  void aTransactionThatFailsLeavesNothing() {
    assertThatThrownBy(
            () ->
                storage
                    .catalog()
                    .locked(
                        "ada",
                        transaction -> {
                          list("lost", null, "", now);
                          throw new IllegalStateException("crash");
                        }))
        .hasMessage("crash");
    assertThat(storage.catalog().list(ADA)).isEmpty();
    assertThat(storage.tokenChanges().count(HistoryFilter.ALL)).isZero();
  }

  @Test
  void historyIsFilteredPagedAndTrimmed() {
    TokenSummary root = list("root", null, "198.51.100.1", now.minus(Duration.ofDays(400)));
    list(null, root, "198.51.101.1", now);
    list("v6", null, "2001:db8::1", now);
    list("none", null, "", now);
    HistoryStore<TokenChange> changes = other.tokenChanges();
    HistoryFilter all = HistoryFilter.ALL;
    assertThat(
            Stream.of(
                    all.network(IpNetwork.parse("198.51.100.0/24")),
                    all.network(IpNetwork.parse("::/0")),
                    all.network(IpNetwork.parse("0.0.0.0/0")),
                    all.key(root.key(), true),
                    all.key(root.key(), false),
                    all.since(now),
                    all.until(now.minusSeconds(1)),
                    all.type(TokenType.USER),
                    all.actor("ada").username(ADA))
                .map(changes::count))
        .containsExactly(1L, 1L, 2L, 2L, 1L, 3L, 1L, 0L, 4L);
    try (var gate = Gafaelfawr.builder().storage(other).build()) {
      History<TokenChange> history = gate.history().changes(Caller.internal(), all);
      History.Page<TokenChange> first = history.page(Optional.empty(), 2);
      History.Page<TokenChange> second = history.page(first.next(), 2);
      assertThat(first.entries())
          .extracting(change -> change.token().name().orElseThrow())
          .containsExactly("none", "v6");
      assertThat(second.entries().get(1).token()).isEqualTo(root);
      assertThat(second.next()).isEmpty();
      assertThat(history.page(second.previous(), 2)).isEqualTo(first);
      assertThat(gate.history().trim()).isEqualTo(1);
    }
  }

  @Test
  void usesMoveLastUsedAndAreLoggedOncePerAddressAndInterval() {
    TokenSummary token = list("used", null, "", now);
    BiFunction<String, Integer, TokenUse> use =
        (address, seconds) ->
            new TokenUse(token, IpNetwork.parseAddress(address), now.plusSeconds(seconds));
    storage
        .usageLog()
        .record(
            List.of(
                use.apply("192.0.2.1", 0),
                use.apply("", 0),
                use.apply("", 1),
                use.apply("192.0.2.1", 299)));
    other.usageLog().record(List.of(use.apply("192.0.2.1", 300), use.apply("192.0.2.2", 10)));
    assertThat(storage.catalog().find(token.key()).orElseThrow().lastUsed())
        .contains(now.plusSeconds(300));
    assertThat(storage.tokenUses().read(HistoryFilter.ALL, Optional.empty(), 9))
        .extracting(HistoryStore.Row::entry)
        .containsExactly(
            use.apply("192.0.2.1", 300),
            use.apply("192.0.2.2", 10),
            use.apply("", 0),
            use.apply("192.0.2.1", 0));
  }

  @Test
  void anAdministrativeChangeAndItsRecordCommitTogether() {
    var event =
        new AdminEvent(
            AdminEvent.Action.ADD_ADMIN, Optional.of(ADA), Optional.empty(), Actor.INTERNAL, now);
    assertThatThrownBy(
            () ->
                storage
                    .adminLog()
                    .record(
                        event,
                        () -> {
                          throw new IllegalStateException();
                        }))
        .isInstanceOf(IllegalStateException.class);
    storage.adminLog().record(event, () -> storage.admins().change(admins -> Set.of(ADA)));
    race(
        6,
        (where, i) -> {
          where
              .admins()
              .change(admins -> Sets.union(admins, Set.of(Username.of("admin" + admins.size()))));
          return i;
        });
    assertThat(other.admins().list()).hasSize(7).startsWith(ADA);
    assertThat(other.adminEvents().read(HistoryFilter.ALL, Optional.empty(), 9))
        .extracting(HistoryStore.Row::entry)
        .containsExactly(event);
  }

  @Test
  void overridesReachOtherProcesses() {
    var rules =
        new QuotaRules(
            new Quota(
                Map.of("a", 1L),
                Optional.of(new Quota.Notebook(0.5, 8, false)),
                Map.of("t", 2L),
                Map.of("/home", 1L << 40)),
            Map.of(GroupName.of("g"), Quota.NONE),
            Set.of(GroupName.of("staff")));
    assertThat(Futures.await(other.quotaOverrides().find())).isEmpty();
    storage.quotaOverrides().put(rules);
    await()
        .untilAsserted(
            () -> assertThat(Futures.await(other.quotaOverrides().find())).contains(rules));
    assertThat(List.of(other.quotaOverrides().delete(), other.quotaOverrides().delete()))
        .containsExactly(true, false);
  }

  @Test
  void requestsAreCountedByUserServiceAndLimit() {
    List<RequestCounter.Window> windows =
        Stream.of("a", "a", "b", "a")
            .map(service -> storage.requestCounter().count(ADA, service, 3))
            .toList()
            .stream()
            .map(Futures::await)
            .toList();
    assertThat(windows).extracting(RequestCounter.Window::count).containsExactly(1L, 2L, 1L, 3L);
    assertThat(windows)
        .allSatisfy(
            window ->
                assertThat(window.remaining())
                    .isPositive()
                    .isLessThanOrEqualTo(RequestCounter.WINDOW));
  }

  @Test
  void racingRequestsEachGetTheirOwnCount() {
    List<List<Long>> counts =
        race(
            8,
            (unused, i) ->
                IntStream.range(0, 200)
                    .mapToObj(n -> storage.requestCounter().count(ADA, "busy", 9))
                    .toList()
                    .stream()
                    .map(window -> Futures.await(window).count())
                    .toList());
    assertThat(counts.stream().flatMap(List::stream).sorted().toList())
        .isEqualTo(LongStream.rangeClosed(1, 1600).boxed().toList());
  }

  @Test
  void aReturnUrlIsTakenOnceAndOnlyByItsName() {
    ReturnUrlStore urls = storage.returnUrls().orElseThrow();
    WebUrl url = WebUrl.parse("https://site.example/" + "x".repeat(8000));
    urls.put("name", url, now.plusSeconds(600));
    assertThat(List.of(urls.take("other"), urls.take("name"), urls.take("name")))
        .containsExactly(Optional.empty(), Optional.of(url), Optional.empty());
  }

  @Test
  void aNewStampReachesAnotherProcess() {
    assertThat(other.stamps().find("user:ada").toCompletableFuture().join()).isEmpty();
    storage.stamps().put("user:ada", "new", Optional.of(now.plusSeconds(600)));

    assertThat(other.stamps().read("user:ada")).isEqualTo("new");
    await().until(() -> other.stamps().find("user:ada").toCompletableFuture().join().equals("new"));
  }

  @Test
  void aPersonsUsernamesAndTheirKeysAreFound() {
    var person = new Binding("issuer", incompressible(4000));
    Username king = Username.of("ada-king");
    storage.bindings().add(king, person);
    storage.bindings().add(ADA, person);
    storage.bindings().add(Username.of("bea"), new Binding("other", person.subject()));
    List.of("first", "ada").forEach(key -> storage.uidKeys().orElseThrow().put(king, key));

    assertThat(other.bindings().usernames(person)).containsExactlyInAnyOrder(ADA, king);
    assertThat(other.bindings().findAll(king)).containsExactly(person);
    assertThat(other.bindings().withSeveralUsernames()).containsExactly(person);
    assertThat(other.uidKeys().orElseThrow().find(List.of(ADA, king)))
        .isEqualTo(Map.of(king, "ada"));
    assertThat(Stream.of("first", "ada").filter(other.uidKeys().orElseThrow()::isGiven))
        .containsExactly("ada");
  }

  @Test
  void aGroupOfAnyNameGetsOneGid() {
    Set<String> names = Set.of(incompressible(3000), incompressible(9000));

    assertThat(storage.idAllocator().allocate(IdRange.GROUP, names))
        .containsOnlyKeys(names)
        .isEqualTo(storage.idAllocator().allocate(IdRange.GROUP, names));
  }

  private String incompressible(int length) {
    return random
        .ints(length, 0, 36)
        .mapToObj(digit -> Integer.toString(digit, 36))
        .collect(joining());
  }

  @Test
  void aLinkHasOneTaker() {
    var link =
        new LinkStore.Link(
            ADA,
            Scopes.of("a"),
            now.plusSeconds(600),
            Map.of("user:ada", "", "user:root", "x"),
            Optional.of(new LinkStore.Maker(Username.of("root"), true, Optional.of(data().key()))));
    storage.links().put("name", link);
    assertThat(race(8, (where, i) -> where.links().take("name")).stream().flatMap(Optional::stream))
        .containsExactly(link);
  }

  @Test
  void racingAllocatorsLeaveNoDuplicateAndNoGap() {
    List<Map<String, Long>> results =
        race(
            6,
            (where, i) ->
                where
                    .idAllocator()
                    .allocate(
                        IdRange.GROUP,
                        IntStream.range(5 * i, 5 * i + 20)
                            .mapToObj(n -> "g" + n)
                            .collect(toSet())));
    Set<Map.Entry<String, Long>> all =
        results.stream().flatMap(ids -> ids.entrySet().stream()).collect(toSet());
    assertThat(all.stream().map(Map.Entry::getValue))
        .containsExactlyInAnyOrderElementsOf(
            LongStream.range(2_000_000, 2_000_045).boxed().toList());
    storage.idAllocator().initialize();
    assertThat(storage.idAllocator().find(IdRange.USER, Set.of("g1"))).isEmpty();
    assertThat(storage.idAllocator().allocate(IdRange.GROUP, Set.of("new")))
        .containsEntry("new", 2_000_045L);
  }

  @Test
  void racingReplicasShareOneChild() {
    try (var one = Gafaelfawr.builder().storage(storage).build();
        var two = Gafaelfawr.builder().storage(other).build()) {
      Token parent = one.tokens().createService(Username.of("bot-race"), Scopes.of());
      AccessRule rule = AccessRule.builder().delegate(Delegation.notebook()).build();
      assertThat(
              Set.copyOf(
                  race(
                      8,
                      (where, i) ->
                          ((Decision.Allowed) (i % 2 == 0 ? one : two).access().check(parent, rule))
                              .delegated()
                              .orElseThrow())))
          .hasSize(1);
    }
  }

  @Test
  void aCodeHasOneRedeemerAndRemembersItsToken() {
    Token pair = data().token();
    var code = new AuthorizationCode(pair.key(), pair.secret());
    var issued =
        new CodeStore.Issued(
            code,
            "charts",
            "https://charts.example/cb?a",
            data().token(),
            now,
            Set.of("openid", "groups"),
            Optional.of("nonce"),
            Optional.of("challenge"),
            Map.of("client:charts", "x"));
    storage.codes().put(issued);
    assertThat(other.codes().find(code.key())).contains(issued);
    List<TokenKey> offers = Stream.generate(() -> data().key()).limit(8).toList();
    List<Boolean> won = race(8, (where, i) -> where.codes().redeem(issued, offers.get(i)));
    assertThat(won).containsOnlyOnce(true);
    assertThat(other.codes().find(code.key())).isEmpty();
    assertThat(other.codes().redeemedFor(code)).contains(offers.get(won.indexOf(true)));
    assertThat(other.codes().redeemedFor(new AuthorizationCode(code.key(), Secret.of("guess"))))
        .isEmpty();
  }

  @Test
  void clientsAreAddedChangedAndRemoved() {
    OpenIdClient client =
        OpenIdClient.of("charts", Secret.of("s"), WebUrl.parse("https://charts.example/cb"));
    OpenIdClient changed =
        client.withRequiredScopes(Scopes.of("a", "b")).withDescription(Optional.of("Charts"));
    storage.clients().change("charts", none -> Optional.of(client));
    other.clients().change("charts", old -> old.filter(client::equals).map(unused -> changed));
    assertThat(storage.clients().list()).containsExactly(changed);
    storage.clients().change("charts", old -> Optional.empty());
    assertThat(other.clients().find("charts")).isEmpty();
  }

  @Test
  void anAccountsStateReachesOtherProcesses() {
    for (Account account :
        List.of(
            Account.OPEN,
            new Account(true, Optional.of(now), Optional.of("<why>")),
            Account.OPEN)) {
      storage.accounts().put(ADA, account);
      assertThat(Futures.await(storage.accounts().find(ADA))).isEqualTo(account);
      await()
          .untilAsserted(
              () -> assertThat(Futures.await(other.accounts().find(ADA))).isEqualTo(account));
    }
  }

  @Test
  void theCatalogCountsLiveTokensAndKnowsWhichKeysItLacks() {
    TokenKey missing = data().key();
    for (TokenType type : List.of(TokenType.SESSION, TokenType.SESSION, TokenType.USER)) {
      apply(
          Action.CREATE,
          new TokenSummary(
              data().key(),
              ADA,
              type,
              Optional.empty(),
              Optional.empty(),
              data().grant(),
              Optional.empty(),
              Optional.empty(),
              Optional.empty()),
          "",
          now);
    }
    assertThat(List.of(other.catalog().census(now), other.catalog().census(now.plusSeconds(3600))))
        .containsExactly(new TokenCatalog.Census(1, 1), new TokenCatalog.Census(0, 0));
    assertThat(
            other
                .catalog()
                .unlisted(
                    List.of(
                        missing,
                        Iterables.getOnlyElement(other.catalog().list(TokenType.USER))
                            .summary()
                            .key())))
        .containsExactly(missing);
  }

  @Test
  void bindingsAndRemovalsAreUndoneWithTheirTransaction() {
    var binding = new Binding("github", "1");
    TokenSummary root = list("root", null, "", now);
    TokenSummary child = list(null, root, "", now);
    storage.bindings().add(ADA, binding);
    assertThatThrownBy(
            () ->
                storage
                    .catalog()
                    .locked(
                        "ada",
                        transaction -> {
                          storage.bindings().remove(ADA);
                          storage.admins().change(admins -> Set.of(ADA));
                          apply(Action.REVOKE, root, "", now);
                          assertThat(storage.bindings().find(ADA, "github")).isEmpty();
                          throw new IllegalStateException("crash");
                        }))
        .hasMessage("crash");
    assertThat(other.bindings().find(ADA, "github")).contains(binding);
    assertThat(other.bindings().find(ADA, "elsewhere")).isEmpty();
    Username pinned = Username.of("pinned");
    assertThat(other.bindings().isBound(pinned)).isFalse();
    storage.bindings().add(pinned, new Binding("elsewhere", "2"));
    assertThat(other.bindings().isBound(pinned)).isTrue();
    assertThat(other.admins().list()).isEmpty();
    assertThat(
            other
                .catalog()
                .<List<TokenSummary>>locked(
                    "ada", transaction -> transaction.descendants(root.key())))
        .containsExactly(child);
  }

  @Test
  void deletingAllSparesOnlyIdsAndKeptSettings() {
    TokenData data = data();
    storage.tokens().create(data);
    list(null, list("root", null, "", now), "", now);
    storage.bindings().add(ADA, new Binding("github", "1"));
    Map<String, Long> ids = storage.idAllocator().allocate(IdRange.USER, Set.of("ada"));
    storage.keptSettings().put("name", "value");
    storage.deleteAll();
    assertThat(find(storage, data)).isEmpty();
    assertThat(other.catalog().list(ADA)).isEmpty();
    assertThat(other.tokenChanges().count(HistoryFilter.ALL)).isZero();
    assertThat(other.bindings().find(ADA, "github")).isEmpty();
    assertThat(other.idAllocator().find(IdRange.USER, Set.of("ada"))).isEqualTo(ids);
    assertThat(other.keptSettings().find("name")).contains("value");
  }

  @Test
  void racersAgreeOnAGeneratedSettingAndCannotReadTheSessionSecret() {
    assertThat(
            Set.copyOf(
                race(6, (where, i) -> where.keptSettings().computeIfAbsent("key", () -> "v" + i))))
        .hasSize(1);
    assertThatThrownBy(() -> storage.keptSettings().find("session-secret"))
        .hasMessageContaining("reserved");
  }

  @Test
  void noticesComeBackSoonestFirstAndOnlyIfTheirTransactionCommits() {
    OutboxStore outbox = storage.outbox().orElseThrow();
    var late =
        new Notice(
            "1", "q", "ada", now.plusSeconds(9), now.plusSeconds(60), 2, Map.of("text", "Åda"));
    var soon = new Notice("2", "q", "bob", now, now.plusSeconds(30), 0, Map.of());
    List.of(late, soon, late).forEach(outbox::put);
    assertThatThrownBy(
            () ->
                storage
                    .catalog()
                    .locked(
                        "ada",
                        unused -> {
                          outbox.remove("1");
                          throw new IllegalStateException();
                        }))
        .isInstanceOf(IllegalStateException.class);
    OutboxStore seen = other.outbox().orElseThrow();
    assertThat(seen.next("q", Set.of(), 9)).containsExactly(soon, late);
    assertThat(seen.next("q", Set.of("bob"), 1)).containsExactly(late);
    outbox.trim(now.plusSeconds(30));
    assertThat(List.of(seen.count("q"), seen.count("other"))).containsExactly(1L, 0L);
  }

  @Test
  void ofManyWhoAnswerADeviceOneSucceeds() {
    BiFunction<DeviceStore.State, Optional<Token>, DeviceStore.Request> request =
        (state, session) ->
            new DeviceStore.Request(
                "BCDFGHJK",
                Secret.of("digest"),
                "cli",
                Set.of("a"),
                "192.0.2.1",
                now.plusSeconds(600),
                Map.of("client:cli", ""),
                state,
                session);
    DeviceStore.Request waiting = request.apply(DeviceStore.State.WAITING, Optional.empty());
    DeviceStore.Request allowed =
        request.apply(DeviceStore.State.ALLOWED, Optional.of(Token.random(random)));
    assertThat(storage.devices().orElseThrow().add(waiting)).isTrue();
    assertThat(other.devices().orElseThrow().add(allowed)).isFalse();
    assertThat(race(6, (where, unused) -> where.devices().orElseThrow().replace(waiting, allowed)))
        .containsOnlyOnce(true);
    assertThat(other.devices().orElseThrow().find("BCDFGHJK")).contains(allowed);
  }
}
