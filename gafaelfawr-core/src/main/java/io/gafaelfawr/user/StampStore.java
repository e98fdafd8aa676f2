package io.gafaelfawr.user;

import io.gafaelfawr.error.UnavailableException;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * Holds a stamp for each of some names. A stamp is random text that is replaced whenever what was
 * granted or cached under its name must lapse, as when a user is deleted. Every process sees a
 * write within a second. Failures are {@link UnavailableException}.
 */
public interface StampStore {
  /** Returns a name's stamp without blocking: empty text if it never had one. */
  CompletionStage<String> find(String name);

  /** Returns a name's stamp as it is stored now, past any cache. Blocks. */
  String read(String name);

  /** Replaces a stamp. It may be forgotten at {@code until}, when nothing rests on it any more. */
  void put(String name, String stamp, Optional<Instant> until);
}
