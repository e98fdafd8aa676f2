package io.gafaelfawr.token;

import io.gafaelfawr.user.Scopes;
import java.util.Map;

/**
 * What a token's rights rest on, beyond the token itself.
 *
 * @param owed the scopes that it has by a managed or local group. They count only while some group
 *     of the person grants them.
 * @param strong whether it is a session that may gain the scopes that need a strong login
 * @param impersonatorOwes whether the administrator who acts through it is one by such a group
 * @param claims what the login provider said beside the metadata, under OpenID Connect's names
 */
public record Provenance(
    Scopes owed, boolean strong, boolean impersonatorOwes, Map<String, String> claims) {
  /** That of a token that owes nothing. */
  public static final Provenance NONE = new Provenance(Scopes.of(), false, false);

  public Provenance {
    claims = Map.copyOf(claims);
  }

  /** Makes a provenance with no claims. */
  public Provenance(Scopes owed, boolean strong, boolean impersonatorOwes) {
    this(owed, strong, impersonatorOwes, Map.of());
  }

  /** Returns the provenance of a token with these scopes that is made from this one. */
  public Provenance inheritedBy(Scopes scopes) {
    return equals(NONE)
        ? NONE
        : new Provenance(owed.intersect(scopes), false, impersonatorOwes, claims);
  }

  /** Returns this provenance with another debt. */
  public Provenance owing(Scopes scopes) {
    return new Provenance(scopes, strong, impersonatorOwes, claims);
  }
}
