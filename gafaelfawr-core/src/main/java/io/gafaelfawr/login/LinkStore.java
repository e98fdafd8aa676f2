package io.gafaelfawr.login;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Optional;

/** Holds one-time sign-in links. Calls block, and fail with {@link UnavailableException}. */
public interface LinkStore {
  /** Who a link signs in, and with which scopes beyond those of any session. */
  record Link(Username username, Scopes scopes, Instant expires) {}

  /** Stores a link until it expires, under a name from which its code cannot be recovered. */
  void put(String name, Link link);

  /** Removes and returns a link. Of several callers at once, one gets it. */
  Optional<Link> take(String name);
}
