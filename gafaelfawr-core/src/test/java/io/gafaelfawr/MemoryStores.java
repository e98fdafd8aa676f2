package io.gafaelfawr;

import static java.util.Comparator.comparing;
import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.stream.Collectors.toSet;

import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import com.google.common.collect.Sets;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.account.AccountStore;
import io.gafaelfawr.account.AdminStore;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.account.BindingStore;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.AdminLog;
import io.gafaelfawr.history.Cursor;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.HistoryStore.Row;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.history.UsageLog;
import io.gafaelfawr.login.LinkStore;
import io.gafaelfawr.login.LinkStore.Link;
import io.gafaelfawr.login.PasskeyStore;
import io.gafaelfawr.notice.OutboxStore;
import io.gafaelfawr.openid.AuthorizationCode;
import io.gafaelfawr.openid.ClientStore;
import io.gafaelfawr.openid.CodeStore;
import io.gafaelfawr.openid.DeviceStore;
import io.gafaelfawr.openid.OpenIdClient;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.quota.OverrideStore;
import io.gafaelfawr.quota.QuotaRules;
import io.gafaelfawr.quota.RequestCounter;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenStore;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.StampStore;
import io.gafaelfawr.user.UidKeyStore;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** The ports in memory, with a crash that can be set to fall at any write. */
public final class MemoryStores implements Stores {
  public final Map<TokenKey, TokenData> records = new HashMap<>();
  public final Map<TokenKey, TokenInfo> rows = new LinkedHashMap<>();
  public final List<TokenChange> changes = new ArrayList<>();
  public final List<TokenUse> uses = new CopyOnWriteArrayList<>();
  public final List<AdminEvent> adminEvents = new ArrayList<>();
  public final Map<Username, Binding> bindings = new HashMap<>();

  public final MemoryPeople registry = new MemoryPeople();

  /** How many more steps succeed. Each write is two: before it takes effect, and after. */
  public int stepsLeft = Integer.MAX_VALUE;

  /** Runs once, between the listing of the next token and its storing. */
  public Runnable beforeCreate = () -> {};

  /** The locks that can be had only by waiting. */
  public final Set<String> busyLocks = new HashSet<>();

  public final Set<TokenKey> unreadable = new HashSet<>();
  public boolean counterDown;
  public final MemoryPasskeys passkeys = new MemoryPasskeys();
  private final DeviceStore devices = new MemoryDevices();
  private final OutboxStore outbox = new MemoryOutbox();
  private final Set<TokenKey> barred = new HashSet<>();
  private final Set<Username> admins = new TreeSet<>();
  private final Map<String, Long> counts = new HashMap<>();
  private final Map<String, LinkStore.Link> links = new HashMap<>();
  private final Map<TokenKey, CodeStore.Issued> codes = new HashMap<>();
  private final Map<AuthorizationCode, TokenKey> redeemed = new HashMap<>();
  private final Map<String, OpenIdClient> clients = new HashMap<>();
  private final Map<Username, Account> accounts = new HashMap<>();
  private final Map<Username, String> uidKeys = new HashMap<>();
  private final StampStore stamps = new ProcessStamps();
  private Optional<QuotaRules> overrides = Optional.empty();

  private void step() {
    if (stepsLeft-- <= 0) {
      throw new UnavailableException(UnavailableException.Source.REDIS, "crashed");
    }
  }

  private <T> T write(Supplier<T> effect) {
    step();
    T result = effect.get();
    step();
    return result;
  }

  @Override
  public TokenStore tokens() {
    return new TokenStore() {
      @Override
      public CompletionStage<Optional<TokenData>> find(TokenKey key) {
        return completedFuture(Optional.ofNullable(records.get(key)));
      }

      @Override
      public Optional<TokenData> create(TokenData data) {
        Runnable race = beforeCreate;
        beforeCreate = () -> {};
        race.run();
        return write(
            () ->
                Optional.ofNullable(
                    records.computeIfAbsent(
                        data.key(), key -> barred.contains(key) ? null : data)));
      }

      @Override
      public boolean update(TokenKey key, UnaryOperator<TokenData> change) {
        return write(
            () -> records.computeIfPresent(key, (unused, data) -> change.apply(data)) != null);
      }

      @Override
      public void delete(Collection<TokenKey> keys) {
        write(
            () -> {
              keys.forEach(records::remove);
              return barred.addAll(keys);
            });
      }

      @Override
      public boolean exists(TokenKey key) {
        return records.containsKey(key) || unreadable.contains(key);
      }

      @Override
      public void forEachKey(Consumer<List<TokenKey>> action) {
        action.accept(List.copyOf(records.keySet()));
      }
    };
  }

  @Override
  public TokenCatalog catalog() {
    return new Catalog();
  }

  private final class Catalog implements TokenCatalog, TokenCatalog.Transaction {
    private final List<TokenChange> pending = new ArrayList<>();

    private List<TokenInfo> where(Predicate<TokenSummary> test) {
      return rows.values().stream().filter(info -> test.test(info.summary())).toList();
    }

    @Override
    public Optional<TokenInfo> find(TokenKey key) {
      return Optional.ofNullable(rows.get(key));
    }

    @Override
    public List<TokenInfo> find(Set<TokenKey> keys) {
      return where(token -> keys.contains(token.key()));
    }

    @Override
    public List<TokenInfo> list(Username username) {
      return Lists.reverse(where(token -> token.username().equals(username)));
    }

    @Override
    public List<TokenInfo> list(TokenType type) {
      return Lists.reverse(where(token -> token.type() == type));
    }

    @Override
    public List<TokenInfo> page(Optional<TokenKey> after, int limit) {
      return where(
              token -> token.key().value().compareTo(after.map(TokenKey::value).orElse("")) > 0)
          .stream()
          .sorted(comparing(info -> info.summary().key().value()))
          .limit(limit)
          .toList();
    }

    @Override
    public Set<TokenKey> unlisted(Collection<TokenKey> keys) {
      return keys.stream().filter(key -> !rows.containsKey(key)).collect(toSet());
    }

    @Override
    public Census census(Instant now) {
      return new Census(
          list(TokenType.SESSION).stream()
              .map(info -> info.summary().username())
              .distinct()
              .count(),
          list(TokenType.USER).size());
    }

    @Override
    public <T> T locked(String lock, Function<Transaction, T> work) {
      var transaction = new Catalog();
      T result = work.apply(transaction);
      return write(
          () -> {
            transaction.pending.forEach(this::commit);
            return result;
          });
    }

    @Override
    public <T> T lockedWhereFree(Set<String> locks, BiFunction<Transaction, Set<String>, T> work) {
      return locked("", transaction -> work.apply(transaction, Sets.difference(locks, busyLocks)));
    }

    private void commit(TokenChange change) {
      changes.add(change);
      rows.compute(
          change.token().key(),
          (key, old) ->
              switch (change.action()) {
                case CREATE, EDIT ->
                    new TokenInfo(
                        change.token(),
                        old == null ? change.time() : old.created(),
                        Optional.empty());
                case REVOKE, EXPIRE -> null;
              });
    }

    @Override
    public List<TokenInfo> children(Set<TokenKey> parents) {
      return where(token -> token.parent().filter(parents::contains).isPresent());
    }

    @Override
    public List<TokenSummary> descendants(TokenKey ancestor) {
      return children(Set.of(ancestor)).stream()
          .map(TokenInfo::summary)
          .flatMap(child -> Stream.concat(Stream.of(child), descendants(child.key()).stream()))
          .toList();
    }

    @Override
    public List<TokenSummary> expired(Instant now, int limit) {
      return where(token -> !token.grant().lastsBeyond(now)).stream()
          .map(TokenInfo::summary)
          .limit(limit)
          .toList();
    }

    @Override
    public void apply(List<TokenChange> applied) {
      pending.addAll(applied);
    }
  }

  /** Reading histories is the database's work, and is tested against it. */
  private static <T> HistoryStore<T> emptyHistory() {
    return new HistoryStore<>() {
      @Override
      public List<Row<T>> read(HistoryFilter filter, Optional<Cursor> cursor, int limit) {
        return List.of();
      }

      @Override
      public long count(HistoryFilter filter) {
        return 0;
      }

      @Override
      public long trim(Instant before) {
        return 0;
      }
    };
  }

  @Override
  public HistoryStore<TokenChange> tokenChanges() {
    return emptyHistory();
  }

  @Override
  public HistoryStore<TokenUse> tokenUses() {
    return emptyHistory();
  }

  @Override
  public HistoryStore<AdminEvent> adminEvents() {
    return emptyHistory();
  }

  @Override
  public UsageLog usageLog() {
    return uses::addAll;
  }

  @Override
  public AdminLog adminLog() {
    return (event, work) -> {
      work.run();
      adminEvents.add(event);
    };
  }

  @Override
  public AdminStore admins() {
    return new AdminStore() {
      @Override
      public List<Username> list() {
        return List.copyOf(admins);
      }

      @Override
      public void change(UnaryOperator<Set<Username>> change) {
        Set<Username> after = change.apply(Set.copyOf(admins));
        admins.clear();
        admins.addAll(after);
      }
    };
  }

  @Override
  public OverrideStore quotaOverrides() {
    return new OverrideStore() {
      @Override
      public CompletionStage<Optional<QuotaRules>> find() {
        return completedFuture(overrides);
      }

      @Override
      public void put(QuotaRules rules) {
        overrides = Optional.of(rules);
      }

      @Override
      public boolean delete() {
        boolean had = overrides.isPresent();
        overrides = Optional.empty();
        return had;
      }
    };
  }

  @Override
  public RequestCounter requestCounter() {
    return (username, service, limit) ->
        counterDown
            ? failedFuture(new IllegalStateException("down"))
            : completedFuture(
                new RequestCounter.Window(
                    counts.merge(username + "/" + service, 1L, Long::sum), RequestCounter.WINDOW));
  }

  @Override
  public LinkStore links() {
    return new LinkStore() {
      @Override
      public void put(String name, Link link) {
        links.put(name, link);
      }

      @Override
      public Optional<Link> take(String name) {
        return Optional.ofNullable(links.remove(name));
      }
    };
  }

  @Override
  public CodeStore codes() {
    return new CodeStore() {
      @Override
      public void put(Issued issued) {
        codes.put(issued.code().key(), issued);
      }

      @Override
      public Optional<Issued> find(TokenKey key) {
        return Optional.ofNullable(codes.get(key));
      }

      @Override
      public boolean redeem(Issued issued, TokenKey token) {
        return redeemed.putIfAbsent(issued.code(), token) == null
            && codes.remove(issued.code().key()) != null;
      }

      @Override
      public Optional<TokenKey> redeemedFor(AuthorizationCode code) {
        return Optional.ofNullable(redeemed.get(code));
      }
    };
  }

  @Override
  public Optional<DeviceStore> devices() {
    return Optional.of(devices);
  }

  @Override
  public Optional<PasskeyStore> passkeys() {
    return Optional.of(passkeys);
  }

  @Override
  public Optional<OutboxStore> outbox() {
    return Optional.of(outbox);
  }

  @Override
  public ClientStore clients() {
    return new ClientStore() {
      @Override
      public Optional<OpenIdClient> find(String id) {
        return Optional.ofNullable(clients.get(id));
      }

      @Override
      public List<OpenIdClient> list() {
        return List.copyOf(clients.values());
      }

      @Override
      public void change(String id, UnaryOperator<Optional<OpenIdClient>> change) {
        clients.compute(id, (unused, old) -> change.apply(Optional.ofNullable(old)).orElse(null));
      }
    };
  }

  @Override
  public AccountStore accounts() {
    return new AccountStore() {
      @Override
      public CompletionStage<Account> find(Username username) {
        return completedFuture(accounts.getOrDefault(username, Account.OPEN));
      }

      @Override
      public void put(Username username, Account account) {
        accounts.put(username, account);
      }

      @Override
      public void forEachRestricted(BiConsumer<Username, Account> action) {
        accounts.forEach(action);
      }
    };
  }

  @Override
  public BindingStore bindings() {
    return new BindingStore() {
      @Override
      public Optional<Binding> find(Username username, String provider) {
        return Optional.ofNullable(bindings.get(username))
            .filter(bound -> bound.provider().equals(provider));
      }

      @Override
      public List<Binding> findAll(Username username) {
        return Stream.ofNullable(bindings.get(username)).toList();
      }

      @Override
      public List<Username> usernames(Binding person) {
        return Maps.filterValues(bindings, person::equals).keySet().stream().sorted().toList();
      }

      @Override
      public List<Binding> withSeveralUsernames() {
        return bindings.values().stream()
            .distinct()
            .filter(person -> usernames(person).size() > 1)
            .toList();
      }

      @Override
      public void add(Username username, Binding binding) {
        write(() -> Optional.ofNullable(bindings.put(username, binding)));
      }

      @Override
      public void remove(Username username) {
        write(() -> Optional.ofNullable(bindings.remove(username)));
      }
    };
  }

  @Override
  public void check() {
    step();
  }

  @Override
  public StampStore stamps() {
    return stamps;
  }

  @Override
  public Optional<UidKeyStore> uidKeys() {
    return Optional.of(
        new UidKeyStore() {
          @Override
          public Map<Username, String> find(Collection<Username> users) {
            return Maps.filterKeys(uidKeys, users::contains);
          }

          @Override
          public boolean isGiven(String key) {
            return uidKeys.containsValue(key);
          }

          @Override
          public void put(Username user, String key) {
            uidKeys.put(user, key);
          }
        });
  }

  @Override
  public Optional<PeopleStores> people() {
    return Optional.of(registry.stores());
  }
}
