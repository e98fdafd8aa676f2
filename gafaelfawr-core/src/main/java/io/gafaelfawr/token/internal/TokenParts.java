package io.gafaelfawr.token.internal;

import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.token.TokenAuditor;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.token.TokenStore;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.internal.Stamps;
import java.time.Duration;
import java.util.function.Consumer;

/** This package's parts, wired together. */
public record TokenParts(
    Stamps stamps,
    TokenStore store,
    TokenCatalog catalog,
    TokenWriter writer,
    TokenService service,
    SessionTokens sessions,
    Delegator delegator,
    CallerLock lock,
    RecentListings listings,
    TokenSweeper sweeper,
    TokenAuditor auditor) {
  /**
   * Wires the parts.
   *
   * @param accountCheck reads an account past any cache, and throws if it is stopped
   */
  public static TokenParts of(
      Scopes known,
      Duration lifetime,
      TokenStore store,
      TokenCatalog catalog,
      Stamps stamps,
      Consumer<Username> accountCheck) {
    Ambient ambient = stamps.ambient();
    var lock = new CallerLock(ambient, store, catalog, accountCheck);
    var listings = new RecentListings(ambient, catalog);
    var writer = new TokenWriter(store, catalog, ambient);
    return new TokenParts(
        stamps,
        store,
        catalog,
        writer,
        new TokenService(ambient, store, catalog, writer, lock, listings, stamps, known),
        new SessionTokens(ambient, store, catalog, writer, lifetime),
        new Delegator(ambient, store, catalog, lifetime),
        lock,
        listings,
        new TokenSweeper(ambient, store, catalog),
        new TokenAuditor(ambient, store, catalog, known));
  }

  public Ambient ambient() {
    return stamps.ambient();
  }
}
