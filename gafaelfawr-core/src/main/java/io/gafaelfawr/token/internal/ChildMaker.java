package io.gafaelfawr.token.internal;

import static java.util.stream.Collectors.toSet;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenStore;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.internal.ChildOrder.Purpose;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.stream.Stream;

/** Fills orders for delegated tokens from the stores: with a listed child, or else a new one. */
final class ChildMaker {
  /** For this long, a listed child that is not yet stored is taken to be on its way. */
  private static final Duration UNDER_WAY = Duration.ofSeconds(10);

  private static final int ATTEMPTS = 3;

  /** The listed child for an order, or nothing if the parent is gone. */
  private record Listed(ChildOrder order, Optional<TokenData> child) {}

  private final TokenStore store;
  private final TokenCatalog catalog;
  private final TokenWriter writer;
  private final Duration lifetime;
  private final Ambient ambient;

  ChildMaker(Ambient ambient, TokenStore store, TokenCatalog catalog, Duration lifetime) {
    this.store = store;
    this.catalog = catalog;
    this.writer = new TokenWriter(store, catalog, ambient);
    this.lifetime = lifetime;
    this.ambient = ambient;
  }

  /** Returns the child, or nothing if the parent has been revoked. Waits for the tree's lock. */
  Optional<TokenData> fill(ChildOrder order) {
    var barred = new HashSet<TokenKey>();
    while (barred.size() < ATTEMPTS) {
      Optional<TokenData> listed =
          catalog
              .locked(order.lock(), transaction -> list(transaction, List.of(order), barred))
              .get(0)
              .child;
      if (listed.isEmpty()) {
        return listed;
      }
      Optional<TokenData> stored = writer.activate(listed.get(), order.actor());
      if (stored.isPresent()) {
        return stored;
      }
      barred.add(listed.get().key());
    }
    throw new UnavailableException(
        Source.DATABASE, "Each delegated token was revoked as it was made");
  }

  /**
   * Fills many orders with one write to each store. The result leaves out those that need {@link
   * #fill}: their tree is locked, or their child was revoked as it was made.
   */
  Map<Purpose, Optional<TokenData>> fillWhereEasy(List<ChildOrder> orders) {
    List<Listed> listed =
        catalog.lockedWhereFree(
            orders.stream().map(ChildOrder::lock).collect(toSet()),
            (transaction, held) ->
                list(
                    transaction,
                    orders.stream().filter(order -> held.contains(order.lock())).toList(),
                    Set.of()));
    Map<TokenKey, TokenData> stored =
        store.createAll(listed.stream().flatMap(each -> each.child.stream()).toList());
    var filled = new HashMap<Purpose, Optional<TokenData>>();
    for (Listed each : listed) {
      if (each.child.isEmpty()) {
        filled.put(each.order.purpose(), Optional.empty());
        continue;
      }
      TokenData child = stored.get(each.child.get().key());
      if (child != null) {
        TokenWriter.logIfKept(each.child.get(), child, each.order.actor());
        filled.put(each.order.purpose(), Optional.of(child));
      }
    }
    return filled;
  }

  /** Racers offer different secrets for the same key. The store keeps one, and all use that. */
  private List<Listed> list(
      TokenCatalog.Transaction transaction, List<ChildOrder> orders, Set<TokenKey> barred) {
    var families = new Families(transaction, orders, barred);
    var listed = new ArrayList<Listed>();
    for (ChildOrder order : orders) {
      listed.add(
          new Listed(
              order,
              families
                  .grantOfParent(order)
                  .map(
                      grant ->
                          families
                              .reuse(order, grant)
                              .orElseGet(() -> families.add(order, grant)))));
    }
    transaction.apply(families.additions);
    return listed;
  }

  /** The parents of some orders and the children that may serve, as one transaction has them. */
  private final class Families {
    private final Instant now = ambient.now();
    private final Map<TokenKey, TokenSummary> tokens = new HashMap<>();
    private final ListMultimap<TokenKey, TokenInfo> children = ArrayListMultimap.create();
    private final Map<TokenKey, CompletionStage<Optional<TokenData>>> records = new HashMap<>();
    private final List<TokenChange> additions = new ArrayList<>();

    Families(TokenCatalog.Transaction transaction, List<ChildOrder> orders, Set<TokenKey> barred) {
      Set<TokenKey> parents = orders.stream().map(order -> order.parent().key()).collect(toSet());
      transaction.find(parents).forEach(info -> tokens.put(info.summary().key(), info.summary()));
      Set<TokenCatalog.WantedChild> wishes =
          orders.stream()
              .flatMap(order -> grantOfParent(order).map(order::wish).stream())
              .collect(toSet());
      for (TokenInfo child : transaction.candidates(wishes, now)) {
        if (!barred.contains(child.summary().key())) {
          children.put(child.summary().parent().orElseThrow(), child);
        }
      }
      // The store is asked about all of them before any answer is awaited.
      for (ChildOrder order : orders) {
        grantOfParent(order)
            .flatMap(grant -> fitting(order, grant).findFirst())
            .filter(child -> !isUnderWay(child))
            .ifPresent(this::record);
      }
    }

    /** The catalog may know of an edit that the parent's record did not yet show. */
    Optional<Grant> grantOfParent(ChildOrder order) {
      return Optional.ofNullable(tokens.get(order.parent().key()))
          .map(row -> Grants.asListed(order.parent(), row.grant()));
    }

    Optional<TokenData> reuse(ChildOrder order, Grant parent) {
      return fitting(order, parent)
          .filter(child -> isUnderWay(child) || Futures.await(record(child)).isPresent())
          .findFirst()
          .map(
              child ->
                  order.child(
                      new Token(child.summary().key(), ambient.newSecret()),
                      child.summary().grant(),
                      child.created()));
    }

    TokenData add(ChildOrder order, Grant parent) {
      Grant grant =
          Grants.within(
              new Grant(
                  order.purpose().scopesFrom(parent.scopes()), Optional.of(now.plus(lifetime))),
              parent);
      TokenData child = order.child(Token.random(ambient.random()), grant, now);
      TokenSummary summary = child.summary(Optional.empty(), Optional.of(order.parent().key()));
      additions.add(TokenWriter.change(TokenChange.Action.CREATE, summary, order.actor(), now));
      children.put(order.parent().key(), new TokenInfo(summary, now, Optional.empty()));
      return child;
    }

    private Stream<TokenInfo> fitting(ChildOrder order, Grant parent) {
      Purpose purpose = order.purpose();
      return children.get(purpose.parent()).stream()
          .filter(
              child ->
                  child.summary().type() == purpose.type()
                      && child.summary().service().equals(purpose.delegation().service())
                      && purpose.isServedBy(child.summary().grant(), parent, now));
    }

    private boolean isUnderWay(TokenInfo child) {
      return child.created().plus(UNDER_WAY).isAfter(now);
    }

    private CompletionStage<Optional<TokenData>> record(TokenInfo child) {
      return records.computeIfAbsent(child.summary().key(), store::find);
    }
  }
}
