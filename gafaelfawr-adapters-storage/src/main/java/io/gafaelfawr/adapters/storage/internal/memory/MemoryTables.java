package io.gafaelfawr.adapters.storage.internal.memory;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Maps;
import com.google.common.collect.Multiset;
import io.gafaelfawr.account.AdminStore;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.account.BindingStore;
import io.gafaelfawr.adapters.storage.internal.Tables;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.AdminLog;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.history.UsageLog;
import io.gafaelfawr.login.PasskeyStore;
import io.gafaelfawr.notice.OutboxStore;
import io.gafaelfawr.openid.ClientStore;
import io.gafaelfawr.openid.OpenIdClient;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.secret.Sealer;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.RosterStore;
import io.gafaelfawr.user.UidKeyStore;
import io.gafaelfawr.user.Username;
import java.time.Clock;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.UnaryOperator;

/** The lists and histories, in maps that share one lock. */
public final class MemoryTables implements Tables {
  private record Name(Username username, String provider) {}

  private final Transactions transactions = new Transactions();
  private final MemoryHistory<TokenChange> changes = MemoryHistory.tokenChanges(transactions);
  private final MemoryHistory<TokenUse> uses = MemoryHistory.tokenUses(transactions);
  private final MemoryHistory<AdminEvent> events = MemoryHistory.adminEvents(transactions);
  private final MemoryRegistry registry = new MemoryRegistry(transactions);
  private final Map<Name, Binding> bindings = new HashMap<>();
  private final Map<String, OpenIdClient> clients = new TreeMap<>();
  private final Map<Username, String> uidKeys = new HashMap<>();
  private final IdAllocator allocator = new MemoryAllocator();
  private final MemoryOutbox outbox = new MemoryOutbox(transactions);
  private final MemoryPasskeys passkeys = new MemoryPasskeys(transactions);
  private final MemoryCatalog catalog;
  private final UsageLog usageLog;
  private Set<Username> admins = Set.of();

  public MemoryTables(Clock clock) {
    catalog = new MemoryCatalog(transactions, changes, clock);
    usageLog = new MemoryUsageLog(transactions, catalog, uses);
  }

  @Override
  public TokenCatalog catalog() {
    return catalog;
  }

  @Override
  public HistoryStore<TokenChange> tokenChanges() {
    return changes;
  }

  @Override
  public HistoryStore<TokenUse> tokenUses() {
    return uses;
  }

  @Override
  public HistoryStore<AdminEvent> adminEvents() {
    return events;
  }

  @Override
  public UsageLog usageLog() {
    return usageLog;
  }

  @Override
  public AdminLog adminLog() {
    return (event, work) ->
        transactions.run(
            () -> {
              events.add(event.time(), event);
              work.run();
            });
  }

  @Override
  public AdminStore admins() {
    return new Admins();
  }

  @Override
  public BindingStore bindings() {
    return new Bindings();
  }

  @Override
  public UidKeyStore uidKeys() {
    return new UidKeys();
  }

  @Override
  public PeopleStores people(RosterStore roster) {
    return registry.stores(roster);
  }

  @Override
  public ClientStore clients() {
    return new Clients();
  }

  @Override
  public OutboxStore outbox(Sealer sealer) {
    return outbox;
  }

  @Override
  public PasskeyStore passkeys() {
    return passkeys;
  }

  @Override
  public IdAllocator idAllocator() {
    return allocator;
  }

  @Override
  public void check() {}

  @Override
  public void deleteAll() {
    transactions.run(
        () -> {
          catalog.clear();
          registry.clear();
          passkeys.clear();
          outbox.trim(Instant.MAX);
          List.of(changes, uses, events).forEach(history -> history.trim(Instant.MAX));
          admins().change(all -> Set.of());
          transactions.removeIf(bindings, name -> true);
          transactions.removeIf(clients, id -> true);
        });
  }

  @Override
  public void close() {}

  private final class Admins implements AdminStore {
    @Override
    public List<Username> list() {
      return transactions.call(() -> admins.stream().sorted().toList());
    }

    @Override
    public void change(UnaryOperator<Set<Username>> change) {
      transactions.run(
          () -> {
            Set<Username> before = admins;
            transactions.onRollback(() -> admins = before);
            admins = Set.copyOf(change.apply(before));
          });
    }
  }

  private final class Bindings implements BindingStore {
    @Override
    public Optional<Binding> find(Username username, String provider) {
      return transactions.call(
          () -> Optional.ofNullable(bindings.get(new Name(username, provider))));
    }

    @Override
    public List<Binding> findAll(Username username) {
      return transactions.call(
          () ->
              List.copyOf(
                  Maps.filterKeys(bindings, name -> name.username.equals(username)).values()));
    }

    @Override
    public List<Username> usernames(Binding person) {
      return transactions.call(
          () ->
              Maps.filterValues(bindings, person::equals).keySet().stream()
                  .map(Name::username)
                  .sorted()
                  .toList());
    }

    @Override
    public List<Binding> withSeveralUsernames() {
      Multiset<Binding> all = transactions.call(() -> HashMultiset.create(bindings.values()));
      return all.elementSet().stream().filter(person -> all.count(person) > 1).toList();
    }

    @Override
    public void add(Username username, Binding binding) {
      transactions.run(
          () -> {
            if (find(username, binding.provider()).isPresent()) {
              throw new UnavailableException(
                  UnavailableException.Source.DATABASE,
                  username + " is already bound at that provider");
            }
            transactions.set(bindings, new Name(username, binding.provider()), binding);
          });
    }

    @Override
    public void remove(Username username) {
      transactions.run(
          () -> transactions.removeIf(bindings, name -> name.username.equals(username)));
    }
  }

  private final class Clients implements ClientStore {
    @Override
    public Optional<OpenIdClient> find(String id) {
      return transactions.call(() -> Optional.ofNullable(clients.get(id)));
    }

    @Override
    public List<OpenIdClient> list() {
      return transactions.call(() -> List.copyOf(clients.values()));
    }

    @Override
    public void change(String id, UnaryOperator<Optional<OpenIdClient>> change) {
      transactions.run(() -> transactions.set(clients, id, change.apply(find(id)).orElse(null)));
    }
  }

  private final class UidKeys implements UidKeyStore {
    @Override
    public Map<Username, String> find(Collection<Username> users) {
      return transactions.call(
          () -> Map.copyOf(Maps.filterKeys(uidKeys, Set.copyOf(users)::contains)));
    }

    @Override
    public boolean isGiven(String key) {
      return transactions.call(() -> uidKeys.containsValue(key));
    }

    @Override
    public void put(Username user, String key) {
      transactions.run(() -> transactions.set(uidKeys, user, key));
    }
  }
}
