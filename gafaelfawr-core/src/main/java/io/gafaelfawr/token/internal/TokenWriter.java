package io.gafaelfawr.token.internal;

import com.google.common.collect.Lists;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenChange.Action;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenStore;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * Orders the writes to the store and the catalog so that, wherever a crash falls, no token works
 * yet is unlisted, and none is reported revoked yet works: a right enters the catalog first, and
 * leaves the store first.
 */
public final class TokenWriter {
  private static final Logger log = LoggerFactory.getLogger(TokenWriter.class);

  /** The width of the catalog's column of scopes. */
  private static final int MAX_SCOPES_LENGTH = 512;

  private final TokenStore store;
  private final TokenCatalog catalog;
  private final Ambient ambient;

  /** Takes the lock of a tree for the transaction in which a write takes effect. */
  interface Locking {
    <T> T run(Username tree, Function<TokenCatalog.Transaction, T> work);
  }

  private final Locking locking;
  private final List<Consumer<TokenChange>> observers;

  public TokenWriter(TokenStore store, TokenCatalog catalog, Ambient ambient) {
    this(
        store,
        catalog,
        ambient,
        new CopyOnWriteArrayList<>(),
        new Locking() {
          @Override
          public <T> T run(Username tree, Function<TokenCatalog.Transaction, T> work) {
            return catalog.locked(tree.value(), work);
          }
        });
  }

  private TokenWriter(
      TokenStore store,
      TokenCatalog catalog,
      Ambient ambient,
      List<Consumer<TokenChange>> observers,
      Locking locking) {
    this.observers = observers;
    this.locking = locking;
    this.store = store;
    this.catalog = catalog;
    this.ambient = ambient;
  }

  /** Has an observer see each change inside its transaction, which fails if the observer does. */
  public void observe(Consumer<TokenChange> observer) {
    observers.add(observer);
  }

  private void apply(TokenCatalog.Transaction transaction, List<TokenChange> changes) {
    transaction.apply(changes);
    observers.forEach(changes::forEach);
  }

  /** Returns a writer whose writes take effect only while a caller's credentials are good. */
  public TokenWriter forCaller(Caller caller, CallerLock lock) {
    return new TokenWriter(
        store,
        catalog,
        ambient,
        observers,
        new Locking() {
          @Override
          public <T> T run(Username tree, Function<TokenCatalog.Transaction, T> work) {
            return lock.holding(caller, Optional.of(tree), work);
          }
        });
  }

  /** Creates a token that has no parent. */
  public Token create(TokenData data, Optional<String> name, Actor actor) {
    locking.run(
        Trees.owner(data), transaction -> list(transaction, data, name, Optional.empty(), actor));
    return activate(data, actor)
        .orElseThrow(
            () ->
                new UnavailableException(
                    Source.DATABASE, "The token was revoked while it was being made"))
        .token();
  }

  /** Lists a new token: the first half of creating it. */
  TokenData list(
      TokenCatalog.Transaction transaction,
      TokenData data,
      Optional<String> name,
      Optional<TokenKey> parent,
      Actor actor) {
    checkFits(data.scopes());
    apply(
        transaction,
        List.of(change(Action.CREATE, data.summary(name, parent), actor, data.created())));
    return data;
  }

  /** Makes a listed token work, and returns its record, or nothing if it was revoked meanwhile. */
  Optional<TokenData> activate(TokenData data, Actor actor) {
    Optional<TokenData> stored;
    try {
      stored = store.create(data);
    } catch (UnavailableException e) {
      withdraw(data, e);
      throw e;
    }
    stored.ifPresent(kept -> logIfKept(data, kept, actor));
    return stored;
  }

  /** Logs a token's creation, unless the store kept a racer's record. */
  static void logIfKept(TokenData offered, TokenData stored, Actor actor) {
    if (stored.equals(offered)) {
      describe(offered.summary(), actor)
          .addKeyValue("token_userinfo", offered.metadata().toMap())
          .log("Created token");
    }
  }

  /** Frees the name of a token that could not be stored, if the store can vouch that it is gone. */
  private void withdraw(TokenData data, UnavailableException failure) {
    if (data.type() != TokenType.USER) {
      return;
    }
    try {
      revoke(data.summary(), descendant -> true, Actor.INTERNAL);
    } catch (UnavailableException e) {
      failure.addSuppressed(new IllegalStateException("The token stays listed: " + e.getMessage()));
    }
  }

  /** Revokes a token, the chosen descendants and theirs, and returns false if it was not listed. */
  public boolean revoke(TokenSummary token, Predicate<TokenSummary> chosen, Actor actor) {
    List<TokenSummary> revoked =
        locking.run(
            Trees.owner(token),
            transaction -> {
              var doomed = new ArrayList<TokenSummary>();
              transaction
                  .find(token.key())
                  .ifPresent(
                      info -> {
                        doomed.addAll(
                            Lists.reverse(
                                Trees.branches(transaction.descendants(token.key()), chosen)));
                        doomed.add(info.summary());
                      });
              return remove(transaction, doomed, Action.REVOKE, actor);
            });
    revoked.forEach(summary -> describe(summary, actor).log("Revoked token"));
    return !revoked.isEmpty();
  }

  /** Moves up to {@code limit} expired tokens to the history, and returns how many. */
  int expire(int limit) {
    return catalog
        .locked(
            Actor.INTERNAL.name(),
            transaction ->
                remove(
                    transaction,
                    transaction.expired(ambient.now(), limit),
                    Action.EXPIRE,
                    Actor.INTERNAL))
        .size();
  }

  private List<TokenSummary> remove(
      TokenCatalog.Transaction transaction, List<TokenSummary> tokens, Action action, Actor actor) {
    if (!tokens.isEmpty()) {
      Instant now = ambient.now();
      store.delete(tokens.stream().map(TokenSummary::key).toList());
      apply(transaction, tokens.stream().map(token -> change(action, token, actor, now)).toList());
    }
    return tokens;
  }

  /** Edits a token and narrows its descendants to match; returns nothing if it no longer works. */
  public Optional<TokenInfo> edit(TokenSummary token, Revision edit, Actor actor) {
    edit.scopes().ifPresent(TokenWriter::checkFits);
    Optional<TokenData> before =
        locking.run(
            Trees.owner(token), transaction -> narrow(transaction, token.key(), edit, actor));
    // What the edit adds reaches the store only now that the catalog has it.
    Optional<TokenInfo> edited =
        before.flatMap(
            record ->
                catalog.locked(
                    Trees.owner(token).value(),
                    transaction ->
                        transaction
                            .find(token.key())
                            .filter(info -> widen(record, info.summary().grant()))));
    edited.ifPresent(info -> describe(info.summary(), actor).log("Edited token"));
    return edited;
  }

  /** A token that was extended in its last moment has left the store since, and is put back. */
  private boolean widen(TokenData before, Grant grant) {
    return store.update(before.key(), data -> Grants.withGrant(data, grant))
        || (!before.grant().lastsBeyond(ambient.now())
            && store.create(Grants.withGrant(before, grant)).isPresent());
  }

  /**
   * Returns the record as it was, or nothing, with no change made, if the token no longer works.
   */
  private Optional<TokenData> narrow(
      TokenCatalog.Transaction transaction, TokenKey key, Revision edit, Actor actor) {
    Optional<TokenInfo> current = transaction.find(key);
    Optional<TokenData> record = Futures.await(store.find(key)).filter(data -> store.exists(key));
    Instant now = ambient.now();
    if (current.isEmpty() || record.isEmpty() || !record.get().grant().lastsBeyond(now)) {
      return Optional.empty();
    }
    var changes = new ArrayList<>(List.of(edit.applyTo(current.get().summary(), actor, now)));
    Grant limit = changes.get(0).token().grant();
    for (TokenSummary descendant : transaction.descendants(key)) {
      Revision.narrowing(descendant.grant(), limit)
          .ifPresent(narrowing -> changes.add(narrowing.applyTo(descendant, actor, now)));
    }
    apply(transaction, changes);
    for (TokenChange change : changes) {
      TokenKey changed = change.token().key();
      if (!store.update(changed, data -> Grants.withGrant(data, Grants.within(data.grant(), limit)))
          && !changed.equals(key)) {
        // It may be listed but not yet stored, and must not arrive with its old rights.
        store.delete(List.of(changed));
      }
    }
    return record;
  }

  /** Returns a change that replaces nothing. */
  static TokenChange change(Action action, TokenSummary token, Actor actor, Instant time) {
    var nothing = new TokenChange.Previous(Optional.empty(), Optional.empty(), Optional.empty());
    return new TokenChange(action, token, nothing, actor, time);
  }

  private static void checkFits(Scopes scopes) {
    if (scopes.toString().length() > MAX_SCOPES_LENGTH) {
      throw new RefusedException(
          RefusedException.Reason.INVALID_SCOPES,
          "A token's scopes, joined with commas, may have at most "
              + MAX_SCOPES_LENGTH
              + " characters");
    }
  }

  private static LoggingEventBuilder describe(TokenSummary token, Actor actor) {
    return log.atInfo()
        .addKeyValue("user", actor.name())
        .addKeyValue("impersonator", actor.impersonator().orElse(null))
        .addKeyValue("token_key", token.key())
        .addKeyValue("token_username", token.username())
        .addKeyValue("token_type", Text.lower(token.type()))
        .addKeyValue("token_scopes", token.grant().scopes().names());
  }
}
