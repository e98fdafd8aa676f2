package io.gafaelfawr.token;

import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Subject;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Optional;

/**
 * Everything that decides what a token may do.
 *
 * @param service the service that an internal token was delegated to
 * @param client the OpenID Connect client that an {@code oidc} token was given to
 * @param impersonator the administrator who is acting as this user
 * @param authenticated when the person last proved who they are, if that was not at {@code created}
 * @param withheld the scopes that a session would have had, had its login been a strong one
 * @param provenance what the scopes rest on
 */
public record TokenData(
    Token token,
    @Override Username username,
    TokenType type,
    Grant grant,
    Instant created,
    @Override UserMetadata metadata,
    Optional<String> service,
    Optional<ClientGrant> client,
    Optional<Username> impersonator,
    Optional<Instant> authenticated,
    Scopes withheld,
    Provenance provenance)
    implements Subject {
  /** Makes a record that owes nothing to a group. */
  public TokenData(
      Token token,
      Username username,
      TokenType type,
      Grant grant,
      Instant created,
      UserMetadata metadata,
      Optional<String> service,
      Optional<ClientGrant> client,
      Optional<Username> impersonator,
      Optional<Instant> authenticated,
      Scopes withheld) {
    this(
        token,
        username,
        type,
        grant,
        created,
        metadata,
        service,
        client,
        impersonator,
        authenticated,
        withheld,
        Provenance.NONE);
  }

  /** Makes a record from which no scope was withheld. */
  public TokenData(
      Token token,
      Username username,
      TokenType type,
      Grant grant,
      Instant created,
      UserMetadata metadata,
      Optional<String> service,
      Optional<ClientGrant> client,
      Optional<Username> impersonator,
      Optional<Instant> authenticated) {
    this(
        token,
        username,
        type,
        grant,
        created,
        metadata,
        service,
        client,
        impersonator,
        authenticated,
        Scopes.of());
  }

  /** Makes a record with no time of authentication. */
  public TokenData(
      Token token,
      Username username,
      TokenType type,
      Grant grant,
      Instant created,
      UserMetadata metadata,
      Optional<String> service,
      Optional<ClientGrant> client,
      Optional<Username> impersonator) {
    this(
        token,
        username,
        type,
        grant,
        created,
        metadata,
        service,
        client,
        impersonator,
        Optional.empty());
  }

  /** Returns when the holder last proved who they are. Deriving a token proves nothing anew. */
  public Optional<Instant> authTime() {
    boolean derived =
        impersonator.isPresent()
            || type == TokenType.NOTEBOOK
            || type == TokenType.INTERNAL
            || type == TokenType.OIDC;
    return authenticated.isPresent() || derived ? authenticated : Optional.of(created);
  }

  @Override
  public boolean isLogin() {
    return type == TokenType.SESSION || type == TokenType.OIDC;
  }

  public TokenKey key() {
    return token.key();
  }

  public Scopes scopes() {
    return grant.scopes();
  }

  public Optional<Instant> expires() {
    return grant.expires();
  }

  /** Returns what may be listed, given the two facts that only the catalog holds. */
  public TokenSummary summary(Optional<String> name, Optional<TokenKey> parent) {
    return new TokenSummary(
        key(),
        username,
        type,
        name,
        parent,
        grant,
        service,
        client.map(ClientGrant::id),
        impersonator);
  }

  /** Returns what may be listed of the token, short of what only the catalog holds. */
  public TokenSummary summary() {
    return summary(Optional.empty(), Optional.empty());
  }
}
