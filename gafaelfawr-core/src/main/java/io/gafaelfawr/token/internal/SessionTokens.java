package io.gafaelfawr.token.internal;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.GrantTerms;
import io.gafaelfawr.token.Provenance;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenStore;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Subject;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** Makes and ends the tokens that belong to a browser's session. */
public final class SessionTokens {
  /** The scopes that a new session gets, and those that its login was too weak for. */
  public record Admission(Scopes granted, Scopes withheld, Provenance provenance) {}

  private final TokenStore store;
  private final TokenCatalog catalog;
  private final TokenWriter writer;
  private final Duration lifetime;
  private final Ambient ambient;

  public SessionTokens(
      Ambient ambient,
      TokenStore store,
      TokenCatalog catalog,
      TokenWriter writer,
      Duration lifetime) {
    this.store = store;
    this.catalog = catalog;
    this.writer = writer;
    this.lifetime = lifetime;
    this.ambient = ambient;
  }

  /**
   * Returns a new session token.
   *
   * @param admission gives the scopes, or refuses. It runs under the user's lock, in the
   *     transaction that lists the token, so a deletion of the user falls wholly before it or finds
   *     the token.
   */
  public Token begin(
      Subject user,
      Supplier<Admission> admission,
      Optional<Instant> authenticated,
      Optional<InetAddress> address) {
    Instant now = ambient.now();
    var actor = new Actor(user.username().value(), Optional.empty(), address);
    TokenData listed =
        catalog.locked(
            user.username().value(),
            transaction -> {
              Admission admitted = admission.get();
              var data =
                  new TokenData(
                      Token.random(ambient.random()),
                      user.username(),
                      TokenType.SESSION,
                      new Grant(admitted.granted(), Optional.of(now.plus(lifetime))),
                      now,
                      user.metadata(),
                      Optional.empty(),
                      Optional.empty(),
                      Optional.empty(),
                      authenticated.map(time -> time.isAfter(now) ? now : time),
                      admitted.withheld(),
                      admitted.provenance());
              return writer.list(transaction, data, Optional.empty(), Optional.empty(), actor);
            });
    return writer
        .activate(listed, actor)
        .orElseThrow(
            () -> RefusedException.denied("Your session was revoked as it began. Sign in again."))
        .token();
  }

  /**
   * Creates a child of a session, and returns false if the session or the child was revoked first.
   */
  public boolean addChild(TokenData session, TokenData child, Optional<InetAddress> address) {
    Actor actor = Actor.of(session, address);
    boolean listed =
        catalog.locked(
            Trees.owner(session).value(),
            transaction ->
                transaction
                    .find(session.key())
                    .map(
                        parent ->
                            writer.list(
                                transaction,
                                child,
                                Optional.empty(),
                                Optional.of(session.key()),
                                actor))
                    .isPresent());
    if (listed && writer.activate(child, actor).isEmpty()) {
      revoke(child.key(), actor);
      return false;
    }
    return listed;
  }

  /** Returns the newest live session that came from a login of the user's own. */
  public Optional<TokenData> newest(Username user) {
    return catalog.list(user).stream()
        .map(TokenInfo::summary)
        .filter(
            token ->
                token.type() == TokenType.SESSION
                    && token.impersonator().isEmpty()
                    && token.grant().lastsBeyond(ambient.now()))
        .flatMap(token -> Futures.await(store.find(token.key())).stream())
        .findFirst();
  }

  /** Revokes a token and its descendants, even one that is still being made. */
  public void revoke(TokenKey key, Actor actor) {
    store.delete(List.of(key));
    catalog.find(key).ifPresent(info -> writer.revoke(info.summary(), descendant -> true, actor));
  }

  /**
   * Revokes a session. Its children live on, except an impersonation and the grants that end at
   * logout.
   */
  public void end(TokenData session, Optional<InetAddress> address) {
    // Logging out must stop the token even when the catalog is down.
    store.delete(List.of(session.key()));
    writer.revoke(
        session.summary(),
        descendant -> descendant.impersonator().isPresent() || endsAtLogout(descendant),
        Actor.of(session, address));
  }

  private boolean endsAtLogout(TokenSummary token) {
    return token.type() == TokenType.OIDC
        && Futures.await(store.find(token.key()))
            .flatMap(Grants::termsOf)
            .filter(GrantTerms::endsAtLogout)
            .isPresent();
  }

  /**
   * Revokes the impersonations that a session began, with their descendants, and returns their
   * targets.
   */
  public List<Username> endImpersonations(TokenData session, Actor actor) {
    List<TokenSummary> begun =
        catalog
            .locked(
                Trees.owner(session).value(), transaction -> transaction.descendants(session.key()))
            .stream()
            .filter(token -> token.type() == TokenType.SESSION)
            .toList();
    begun.forEach(token -> revoke(token.key(), actor));
    return begun.stream().map(TokenSummary::username).toList();
  }
}
