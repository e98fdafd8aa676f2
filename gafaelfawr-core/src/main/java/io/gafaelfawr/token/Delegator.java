package io.gafaelfawr.token;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;

/** Internal: finds or makes delegated tokens, one for each purpose across all replicas. */
public final class Delegator {
  /** For this long, a listed child that is not yet stored is taken to be on its way. */
  private static final Duration UNDER_WAY = Duration.ofSeconds(10);

  private static final int ATTEMPTS = 3;

  private record Purpose(TokenKey parent, Delegation delegation, Duration minimumLifetime) {}

  private final TokenStore store;
  private final TokenCatalog catalog;
  private final TokenWriter writer;
  private final Duration lifetime;
  private final Ambient ambient;
  private final Cache<Purpose, TokenKey> children =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(50_000).build();
  private final Map<Purpose, CompletableFuture<Optional<TokenData>>> inFlight =
      new ConcurrentHashMap<>();

  public Delegator(Ambient ambient, TokenStore store, TokenCatalog catalog, Duration lifetime) {
    this.store = store;
    this.catalog = catalog;
    this.writer = new TokenWriter(store, catalog, ambient);
    this.lifetime = lifetime;
    this.ambient = ambient;
  }

  /** Returns the child, without blocking, or nothing if the parent has just been revoked. */
  public CompletionStage<Optional<TokenData>> delegate(
      TokenData parent,
      Delegation delegation,
      Duration minimumLifetime,
      Optional<InetAddress> address) {
    var purpose = new Purpose(parent.key(), delegation, minimumLifetime);
    TokenKey known = children.getIfPresent(purpose);
    if (known == null) {
      return obtainOnce(parent, purpose, address);
    }
    return store
        .find(known)
        .thenCompose(
            child ->
                child.isPresent() && serves(child.get().grant(), parent.grant(), purpose)
                    ? completedFuture(child)
                    : obtainOnce(parent, purpose, address));
  }

  private boolean serves(Grant child, Grant parent, Purpose purpose) {
    return child.scopes().equals(purpose.delegation.scopesFrom(parent.scopes()))
        && !child.outlasts(parent)
        && (child.lastsBeyond(ambient.now().plus(purpose.minimumLifetime))
            || !parent.outlasts(child));
  }

  private CompletionStage<Optional<TokenData>> obtainOnce(
      TokenData parent, Purpose purpose, Optional<InetAddress> address) {
    CompletableFuture<Optional<TokenData>> child =
        inFlight.computeIfAbsent(
            purpose,
            unused ->
                Futures.submit(
                    ambient.storeWorkers(),
                    () -> obtain(parent, purpose, Actor.of(parent, address))));
    Futures.whenDone(child, (result, failure) -> inFlight.remove(purpose, child));
    return Futures.impatient(child, Source.DATABASE, "The database");
  }

  private Optional<TokenData> obtain(TokenData parent, Purpose purpose, Actor actor) {
    var barred = new HashSet<TokenKey>();
    while (barred.size() < ATTEMPTS) {
      Optional<TokenData> listed =
          catalog.locked(
              parent.treeOwner().value(),
              transaction ->
                  transaction
                      .find(parent.key())
                      .map(
                          row ->
                              reuseOrList(
                                  transaction,
                                  parent.withGrant(parent.grant().within(row.summary().grant())),
                                  purpose,
                                  barred,
                                  actor)));
      if (listed.isEmpty()) {
        return listed;
      }
      // Racers offer different secrets for the same key. The store keeps one, and all use that.
      Optional<TokenData> stored = writer.activate(listed.get(), actor);
      if (stored.isPresent()) {
        children.put(purpose, stored.get().key());
        return stored;
      }
      barred.add(listed.get().key());
    }
    throw new UnavailableException(
        Source.DATABASE, "Each delegated token was revoked as it was made");
  }

  private TokenData reuseOrList(
      TokenCatalog.Transaction transaction,
      TokenData parent,
      Purpose purpose,
      Set<TokenKey> barred,
      Actor actor) {
    Instant now = ambient.now();
    Delegation wanted = purpose.delegation;
    for (TokenInfo info : transaction.children(parent.key())) {
      TokenSummary child = info.summary();
      if (child.type() != wanted.type()
          || !child.service().equals(wanted.service())
          || barred.contains(child.key())
          || !serves(child.grant(), parent.grant(), purpose)) {
        continue;
      }
      if (info.created().plus(UNDER_WAY).isAfter(now)
          || Futures.await(store.find(child.key())).isPresent()) {
        return child(
            parent,
            wanted,
            new Token(child.key(), ambient.newSecret()),
            child.grant(),
            info.created());
      }
    }
    Grant grant =
        new Grant(wanted.scopesFrom(parent.scopes()), Optional.of(now.plus(lifetime)))
            .within(parent.grant());
    return writer.list(
        transaction,
        child(parent, wanted, Token.random(ambient.random()), grant, now),
        Optional.empty(),
        Optional.of(parent.key()),
        actor);
  }

  private static TokenData child(
      TokenData parent, Delegation wanted, Token token, Grant grant, Instant created) {
    return new TokenData(
        token,
        parent.username(),
        wanted.type(),
        grant,
        created,
        parent.metadata(),
        wanted.service(),
        Optional.empty(),
        parent.impersonator());
  }
}
