package io.gafaelfawr.token;

import io.gafaelfawr.user.Scopes;
import java.time.Instant;
import java.util.Optional;

/** What a token allows, and until when. An absent expiry is never. */
public record Grant(Scopes scopes, Optional<Instant> expires) {
  /** Returns what both this and the other allow. */
  Grant within(Grant other) {
    return new Grant(scopes.intersect(other.scopes), outlasts(other) ? other.expires : expires);
  }

  /** Returns whether this ends later than the other. */
  boolean outlasts(Grant other) {
    return other.expires.isPresent() && lastsBeyond(other.expires.get());
  }

  /** Returns whether this still holds at the given time. */
  public boolean lastsBeyond(Instant time) {
    return expires.isEmpty() || expires.get().isAfter(time);
  }
}
