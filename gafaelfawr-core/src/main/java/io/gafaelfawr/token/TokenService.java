package io.gafaelfawr.token;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.stream.Collectors.toSet;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.RefusedException.Reason;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.token.internal.CallerLock;
import io.gafaelfawr.token.internal.Grants;
import io.gafaelfawr.token.internal.RecentListings;
import io.gafaelfawr.token.internal.TokenWriter;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.Stamps;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletionStage;

/**
 * Creates, lists, edits and revokes tokens. Calls block; they throw {@link RefusedException} if a
 * rule forbids them, and {@link UnavailableException} if a store fails.
 */
public final class TokenService {
  /** The least life that a token may be asked to have. */
  public static final Duration MINIMUM_LIFETIME = Duration.ofMinutes(5);

  private static final Instant LATEST_EXPIRY = Instant.parse("9999-12-31T23:59:59Z");

  private final TokenStore store;
  private final TokenCatalog catalog;
  private final TokenWriter writer;
  private final CallerLock lock;
  private final RecentListings listings;
  private final Scopes knownScopes;
  private final Stamps stamps;
  private final Ambient ambient;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public TokenService(
      Ambient ambient,
      TokenStore store,
      TokenCatalog catalog,
      TokenWriter writer,
      CallerLock lock,
      RecentListings listings,
      Stamps stamps,
      Scopes knownScopes) {
    this.stamps = stamps;
    this.listings = listings;
    this.lock = lock;
    this.store = store;
    this.catalog = catalog;
    this.writer = writer;
    this.knownScopes = knownScopes;
    this.ambient = ambient;
  }

  /** Returns a new service token for a bot, made on the program's own authority. */
  public Token createService(Username bot, Scopes scopes) {
    return create(Caller.internal(), NewToken.service(bot, scopes));
  }

  /** Returns a new token for any user, with any known scopes. Needs {@code admin:token}. */
  public Token create(Caller caller, NewToken request) {
    caller.require(Scope.ADMIN_TOKEN);
    if (request.name.isEmpty() && !request.username.isBot()) {
      throw RefusedException.denied("A service token's username must begin with bot-");
    }
    return issue(caller, request, Provenance.NONE);
  }

  /** Returns a new user token for the caller, with the caller's metadata and some of its scopes. */
  public Token createOwn(Caller caller, NewToken request) {
    caller.requireOwnerOrAdmin(request.username);
    if (!caller.is(request.username) || request.name.isEmpty()) {
      throw RefusedException.denied("Only its owner can create a user token this way");
    }
    TokenData own = caller.token().orElseThrow();
    if (own.impersonator().isPresent()) {
      throw RefusedException.denied("Tokens cannot be created while impersonating");
    }
    checkScopes(request.grant.scopes(), own.scopes(), "You do not have these scopes: ");
    return issue(
        caller,
        request.withMetadata(own.metadata()),
        own.provenance().inheritedBy(request.grant.scopes()));
  }

  private Token issue(Caller caller, NewToken request, Provenance provenance) {
    checkKnown(request.grant.scopes());
    request.grant.expires().ifPresent(this::checkExpiry);
    TokenType type = request.name.isPresent() ? TokenType.USER : TokenType.SERVICE;
    var data =
        new TokenData(
            Token.random(ambient.random()),
            request.username,
            type,
            request.grant,
            ambient.now(),
            request.metadata,
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Optional.empty(),
            Scopes.of(),
            provenance);
    return writer.forCaller(caller, lock).create(data, request.name, caller.actor());
  }

  /**
   * Returns a token's record if the token is valid: known, unexpired, and with the right secret.
   */
  public CompletionStage<Optional<TokenData>> verify(Token token) {
    return store
        .find(token.key())
        .thenCompose(
            found -> {
              Optional<TokenData> valid = valid(found, token);
              // Another replica may have just refreshed this grant, and its notice not have come
              // yet.
              return valid.isEmpty() && found.flatMap(Grants::renewalOf).isPresent()
                  ? store.findLatest(token.key()).thenApply(latest -> valid(latest, token))
                  : completedFuture(valid);
            });
  }

  private Optional<TokenData> valid(Optional<TokenData> found, Token token) {
    return found
        .flatMap(data -> Grants.presented(data, token))
        .filter(data -> data.grant().lastsBeyond(ambient.now()));
  }

  /** Returns the listing of an authenticated token, which its holder may always see. */
  public TokenInfo describe(TokenData token) {
    return listings.read(token);
  }

  /**
   * Returns that listing without blocking. Its name, parent and last use may be five seconds old;
   * its scopes and expiry are the token's own.
   */
  public CompletionStage<TokenInfo> describeRecent(TokenData token) {
    return listings.get(token);
  }

  /** Returns a user's tokens, newest first. */
  public List<TokenInfo> list(Caller caller, Username owner) {
    caller.requireOwnerOrAdmin(owner);
    return catalog.list(owner);
  }

  /** Returns the metadata of a user's newest live token, preferring tokens that have any. */
  public Optional<UserMetadata> newestMetadata(Caller caller, Username owner) {
    Optional<UserMetadata> found = Optional.empty();
    for (TokenInfo info : list(caller, owner)) {
      Optional<TokenData> live =
          Futures.await(store.find(info.summary().key()))
              .filter(
                  data -> data.impersonator().isEmpty() && data.grant().lastsBeyond(ambient.now()));
      found = live.isPresent() ? live.map(TokenData::metadata) : found;
      if (found.filter(metadata -> !metadata.equals(UserMetadata.NONE)).isPresent()) {
        break;
      }
    }
    return found;
  }

  /** Returns one of a user's tokens. */
  public TokenInfo get(Caller caller, Username owner, TokenKey key) {
    caller.requireOwnerOrAdmin(owner);
    return catalog
        .find(key)
        .filter(info -> info.summary().username().equals(owner))
        .orElseThrow(TokenService::noSuchToken);
  }

  /** Returns the listed token with this key, whoever owns it. Needs {@code admin:token}. */
  public Optional<TokenInfo> find(Caller caller, TokenKey key) {
    caller.require(Scope.ADMIN_TOKEN);
    return catalog.find(key);
  }

  /** Edits a user token; its descendants lose whatever it loses. Needs {@code admin:token}. */
  public TokenInfo edit(Caller caller, Username owner, TokenKey key, TokenEdit edit) {
    caller.require(Scope.ADMIN_TOKEN);
    TokenSummary token = get(caller, owner, key).summary();
    if (token.type() != TokenType.USER) {
      throw RefusedException.denied("Only user tokens can be edited");
    }
    edit.scopes.ifPresent(this::checkKnown);
    edit.expires.ifPresent(this::checkExpiry);
    try {
      return writer
          .forCaller(caller, lock)
          .edit(token, edit.revision(), caller.actor())
          .orElseThrow(TokenService::noSuchToken);
    } finally {
      listings.forget(key);
    }
  }

  /** Revokes a token and all its descendants. When this returns, this process refuses them. */
  public void revoke(Caller caller, Username owner, TokenKey key) {
    TokenSummary token = get(caller, owner, key).summary();
    if (token.type() == TokenType.SESSION) {
      // The sign-in links that it made outlive a logout, but not this.
      stamps.renewToken(key.value());
    }
    if (!token.grant().scopes().isEmpty()) {
      // Otherwise the application would get the same again without asking.
      token.client().ifPresent(client -> stamps.renew(Stamps.ofConsent(owner, client)));
    }
    if (!writer.forCaller(caller, lock).revoke(token, descendant -> true, caller.actor())) {
      throw noSuchToken();
    }
  }

  /**
   * Revokes every token of a user's, also those that are made while this runs, and ends the sign-in
   * links that are for them or by them.
   */
  public void revokeAll(Caller caller, Username owner) {
    caller.requireOwnerOrAdmin(owner);
    // The caller's own token may be among them, so it is confirmed only at the start.
    for (List<TokenInfo> left =
            lock.holding(caller, Optional.of(owner), transaction -> catalog.list(owner));
        !left.isEmpty();
        left = catalog.list(owner)) {
      Set<TokenKey> keys = left.stream().map(info -> info.summary().key()).collect(toSet());
      // A parent takes its children with it.
      left.stream()
          .map(TokenInfo::summary)
          .filter(token -> token.parent().filter(keys::contains).isEmpty())
          .forEach(token -> writer.revoke(token, descendant -> true, caller.actor()));
    }
    stamps.renew(Stamps.of(owner));
  }

  /** Returns every bot's service tokens, newest first. Needs {@code admin:token}. */
  public List<TokenInfo> listServiceTokens(Caller caller) {
    caller.require(Scope.ADMIN_TOKEN);
    return catalog.list(TokenType.SERVICE);
  }

  /** Throws {@link RefusedException} unless the site knows all these scopes. */
  public void checkKnown(Scopes scopes) {
    checkScopes(scopes, knownScopes, "Unknown scopes: ");
  }

  private static void checkScopes(Scopes wanted, Scopes allowed, String complaint) {
    if (!allowed.containsAll(wanted)) {
      throw new RefusedException(Reason.INVALID_SCOPES, complaint + wanted.minus(allowed));
    }
  }

  private void checkExpiry(Instant expires) {
    if (expires.isBefore(ambient.now().plus(MINIMUM_LIFETIME)) || expires.isAfter(LATEST_EXPIRY)) {
      throw new RefusedException(
          Reason.INVALID_EXPIRES,
          "An expiry must be at least five minutes ahead, and before the year 10000");
    }
  }

  private static RefusedException noSuchToken() {
    return RefusedException.notFound("The user has no such token");
  }
}
