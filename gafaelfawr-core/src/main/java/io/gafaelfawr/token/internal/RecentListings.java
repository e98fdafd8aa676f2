package io.gafaelfawr.token.internal;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.toSet;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.collect.Maps;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Batcher;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;

/**
 * What the catalog says of tokens, kept for a few seconds, since every service asks about the token
 * that it was handed. Whether a token works is never taken from here.
 */
public final class RecentListings {
  /** With the time that a reply takes, this keeps a listing under five seconds old. */
  private static final Duration LIFETIME = Duration.ofSeconds(4);

  private record Listing(TokenData token, CompletableFuture<TokenInfo> info) {}

  private final TokenCatalog catalog;
  private final Ambient ambient;
  private final Cache<TokenKey, Listing> listings;
  private final Batcher<Listing> reads = new Batcher<>(1, 64, 5000, this::readAll);

  public RecentListings(Ambient ambient, TokenCatalog catalog) {
    this.ambient = ambient;
    this.catalog = catalog;
    listings =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .ticker(() -> MILLISECONDS.toNanos(ambient.clock().millis()))
            .expireAfterWrite(LIFETIME)
            .maximumSize(20_000)
            .build();
  }

  public TokenInfo read(TokenData token) {
    return describe(token, catalog.find(token.key()));
  }

  /** The holder may count for less than is listed, and is shown that. */
  private static TokenInfo describe(TokenData token, Optional<TokenInfo> listed) {
    return listed
        .map(
            row ->
                new TokenInfo(
                    Grants.withGrant(token, Grants.asListed(token, row.summary().grant()))
                        .summary(row.summary().name(), row.summary().parent()),
                    row.created(),
                    row.lastUsed()))
        .orElseGet(() -> new TokenInfo(token.summary(), token.created(), Optional.empty()));
  }

  /** Returns a recent reading that was made for the token's present grant, without blocking. */
  public CompletionStage<TokenInfo> get(TokenData token) {
    Listing known = listings.getIfPresent(token.key());
    if (known == null
        || !known.token.grant().equals(token.grant())
        || known.info.isCompletedExceptionally()) {
      // The entry is made before the read begins, so that it ages from then and an edit removes it.
      known = new Listing(token, new CompletableFuture<>());
      listings.put(token.key(), known);
      if (!reads.offer(known)) {
        known.info.completeExceptionally(
            new UnavailableException(Source.OVERLOAD, "Too many requests are waiting"));
      }
    }
    return Futures.impatient(known.info, Source.DATABASE, "The database");
  }

  /** States that this process has changed a token's listing. */
  public void forget(TokenKey key) {
    listings.invalidate(key);
  }

  private CompletableFuture<?> readAll(List<Listing> batch) {
    return Futures.submit(
            ambient.storeWorkers(),
            () ->
                Maps.uniqueIndex(
                    catalog.findAll(
                        batch.stream().map(listing -> listing.token.key()).collect(toSet())),
                    row -> row.summary().key()))
        .whenComplete(
            (rows, failure) -> {
              for (Listing listing : batch) {
                if (failure == null) {
                  listing.info.complete(
                      describe(listing.token, Optional.ofNullable(rows.get(listing.token.key()))));
                } else {
                  listing.info.completeExceptionally(failure);
                }
              }
            });
  }
}
