package io.gafaelfawr.token;

import com.google.common.collect.Lists;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.TokenChange.Action;
import io.gafaelfawr.user.Scopes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * Orders the writes to the store and the catalog so that, wherever a crash falls, no token works
 * yet is unlisted, and none is reported revoked yet works: a right enters the catalog first, and
 * leaves the store first.
 */
final class TokenWriter {
  private static final Logger log = LoggerFactory.getLogger(TokenWriter.class);

  /** The width of the catalog's column of scopes. */
  private static final int MAX_SCOPES_LENGTH = 512;

  private final TokenStore store;
  private final TokenCatalog catalog;
  private final Ambient ambient;

  TokenWriter(TokenStore store, TokenCatalog catalog, Ambient ambient) {
    this.store = store;
    this.catalog = catalog;
    this.ambient = ambient;
  }

  /** Creates a token that has no parent. */
  Token create(TokenData data, Optional<String> name, Actor actor) {
    catalog.locked(
        data.treeOwner().value(),
        transaction -> list(transaction, data, name, Optional.empty(), actor));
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
    transaction.apply(
        List.of(TokenChange.of(Action.CREATE, data.summary(name, parent), actor, data.created())));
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

  /** Revokes a token and the chosen descendants, and returns false if it was not listed. */
  boolean revoke(TokenSummary token, Predicate<TokenSummary> chosen, Actor actor) {
    List<TokenSummary> revoked =
        catalog.locked(
            token.treeOwner().value(),
            transaction -> {
              var doomed = new ArrayList<TokenSummary>();
              transaction
                  .find(token.key())
                  .ifPresent(
                      info -> {
                        doomed.addAll(
                            Lists.reverse(transaction.descendants(token.key())).stream()
                                .filter(chosen)
                                .toList());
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
      transaction.apply(
          tokens.stream().map(token -> TokenChange.of(action, token, actor, now)).toList());
    }
    return tokens;
  }

  /** Edits a token and narrows its descendants to match; returns nothing if it no longer works. */
  Optional<TokenInfo> edit(TokenSummary token, TokenEdit edit, Actor actor) {
    edit.scopes.ifPresent(TokenWriter::checkFits);
    String lock = token.treeOwner().value();
    if (!catalog.locked(lock, transaction -> narrow(transaction, token.key(), edit, actor))) {
      return Optional.empty();
    }
    // What the edit adds reaches the store only now that the catalog has it.
    Optional<TokenInfo> edited =
        catalog.locked(
            lock,
            transaction ->
                transaction
                    .find(token.key())
                    .filter(
                        info ->
                            store.update(
                                token.key(), data -> data.withGrant(info.summary().grant()))));
    edited.ifPresent(info -> describe(info.summary(), actor).log("Edited token"));
    return edited;
  }

  private boolean narrow(
      TokenCatalog.Transaction transaction, TokenKey key, TokenEdit edit, Actor actor) {
    Optional<TokenInfo> current = transaction.find(key);
    if (current.isEmpty() || Futures.await(store.find(key)).isEmpty()) {
      return false;
    }
    Instant now = ambient.now();
    var changes = new ArrayList<>(List.of(edit.applyTo(current.get().summary(), actor, now)));
    Grant limit = changes.get(0).token().grant();
    for (TokenSummary descendant : transaction.descendants(key)) {
      TokenEdit.narrowing(descendant.grant(), limit)
          .ifPresent(narrowing -> changes.add(narrowing.applyTo(descendant, actor, now)));
    }
    transaction.apply(changes);
    for (TokenChange change : changes) {
      TokenKey changed = change.token().key();
      if (!store.update(changed, data -> data.withGrant(data.grant().within(limit)))) {
        // It may be listed but not yet stored, and must not arrive with its old rights.
        store.delete(List.of(changed));
      }
    }
    return true;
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
