package io.gafaelfawr.token;

import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.StampStore;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The state of a grant that is refreshed. Its access tokens share the grant's key, so a refresh
 * adds to no list. The secret of the record itself is never given out, so a program that does not
 * know of their shorter lives accepts none of them.
 *
 * @param family the digest of the part that all the grant's refresh tokens share
 * @param current the digest of the part that only the newest has
 * @param stamps what the {@link StampStore} must still hold
 * @param held the scopes that the person had, from which each refresh works out what they have now
 * @param owed those of them that they had by a managed or local group
 * @param accesses the live access tokens, newest first
 */
public record Renewal(
    Secret family,
    Secret current,
    Map<String, String> stamps,
    Scopes held,
    Scopes owed,
    List<Access> accesses) {
  /**
   * An access token.
   *
   * @param claims its scopes of OpenID Connect
   */
  public record Access(Secret secret, Grant grant, Set<String> claims) {
    public Access {
      claims = Set.copyOf(claims);
    }
  }

  public Renewal {
    stamps = Map.copyOf(stamps);
    accesses = List.copyOf(accesses);
  }
}
