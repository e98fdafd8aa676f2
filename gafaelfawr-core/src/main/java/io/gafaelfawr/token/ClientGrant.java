package io.gafaelfawr.token;

import com.google.common.collect.ImmutableSortedSet;
import java.util.Set;

/** The OpenID Connect client that a token was given to, and the OpenID scopes that it was given. */
public record ClientGrant(String id, Set<String> scopes) {
  public ClientGrant {
    scopes = ImmutableSortedSet.copyOf(scopes);
  }
}
