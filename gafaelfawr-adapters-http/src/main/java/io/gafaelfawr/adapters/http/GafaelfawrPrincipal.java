package io.gafaelfawr.adapters.http;

import io.gafaelfawr.adapters.http.internal.Identity;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.UserMetadata;
import java.io.InvalidObjectException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.security.Principal;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Who made a request that has passed. It does not hold the secret with which they did.
 *
 * <p>A serialized copy has no secret at all, and so no {@link #delegated} token. Its {@link
 * #metadata} and {@link #groups} throw {@link IllegalStateException}.
 */
public final class GafaelfawrPrincipal implements Principal, Serializable {
  private static final long serialVersionUID = 1;

  private final transient Identity identity;

  /** Called by the guards, with a part that the module does not export. */
  @SuppressWarnings("exports")
  public GafaelfawrPrincipal(Identity identity) {
    this.identity = identity;
  }

  /** Returns the username. */
  @Override
  public String getName() {
    return token().username().value();
  }

  /** Returns the token's key, owner, type, scopes, expiry, service and impersonator. */
  public TokenSummary token() {
    return identity.token();
  }

  public boolean hasScope(String scope) {
    return token().grant().scopes().names().contains(scope);
  }

  /**
   * Returns whether a browser's cookie authenticated the request, and not a token that was sent.
   * Another site can make a browser send its cookie, so such a write needs a check against
   * cross-site requests.
   */
  public boolean isFromCookie() {
    return identity.byCookie();
  }

  public Optional<String> email() {
    return identity.email();
  }

  /** Returns the child token, if the rule delegates one. */
  public Optional<Token> delegated() {
    return identity.delegated();
  }

  /**
   * Returns the user's name, UID, GID and groups. It may block, and fail as {@link
   * UserInfoService#userInfo} does.
   */
  public UserMetadata metadata() {
    return identity.metadata().get();
  }

  /** Returns the names of the user's groups. It may block and fail too, but needs no UID or GID. */
  public List<GroupName> groups() {
    return identity.groups().get();
  }

  private Object writeReplace() {
    return SerialPrincipal.of(identity);
  }

  private void readObject(ObjectInputStream unused) throws InvalidObjectException {
    throw new InvalidObjectException("A principal is read only from its serialized form");
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof GafaelfawrPrincipal that && getName().equals(that.getName());
  }

  @Override
  public int hashCode() {
    return getName().hashCode();
  }

  @Override
  public String toString() {
    return getName();
  }
}
