package io.gafaelfawr.notice.internal;

import io.gafaelfawr.user.Username;
import java.util.Optional;

/** Knows where a user's mail goes. */
public interface AddressBook {
  /** Returns a key that stands for whoever has a name now, and never for its next holder. */
  String keyOf(Username user);

  /** Returns a user's address if that can be told without asking the directory. */
  Optional<String> addressAtHand(Username user);

  /** Returns that user's present address, if someone vouches for one. It may ask the directory. */
  Optional<String> addressOf(String key);
}
