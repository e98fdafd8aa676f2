package io.gafaelfawr.login;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.StampStore;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;

/** Holds one-time sign-in links. Calls block, and fail with {@link UnavailableException}. */
public interface LinkStore {
  /**
   * Who a link signs in, and with which scopes beyond those of any session.
   *
   * @param stamps what the {@link StampStore} must still hold when the link is followed
   * @param maker absent if the program itself made the link
   */
  record Link(
      Username username,
      Scopes scopes,
      Instant expires,
      Map<String, String> stamps,
      Optional<Maker> maker) {
    public Link {
      stamps = Map.copyOf(stamps);
    }

    /** Makes a link that rests on nothing else. */
    public Link(Username username, Scopes scopes, Instant expires) {
      this(username, scopes, expires, Map.of(), Optional.empty());
    }
  }

  /**
   * Who made a link, and by what right.
   *
   * @param inOffice whether the list of administrators or a group made them one, as it still must
   * @param token the token that must still count for {@code admin:token}
   */
  record Maker(Username username, boolean inOffice, Optional<TokenKey> token) {}

  /** Stores a link until it expires, under a name from which its code cannot be recovered. */
  void put(String name, Link link);

  /** Removes and returns a link. Of several callers at once, one gets it. */
  Optional<Link> take(String name);
}
