package io.gafaelfawr.token;

import com.google.common.collect.ImmutableSortedSet;
import java.util.Optional;
import java.util.Set;

/**
 * The OpenID Connect client that a token was given to, and the OpenID scopes that it was given.
 *
 * @param terms absent for a client that has only a return URI
 */
public record ClientGrant(String id, Set<String> scopes, Optional<GrantTerms> terms) {
  public ClientGrant {
    scopes = ImmutableSortedSet.copyOf(scopes);
  }

  /** Makes a grant with no terms. */
  public ClientGrant(String id, Set<String> scopes) {
    this(id, scopes, Optional.empty());
  }
}
