package io.gafaelfawr.people;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.user.Username;
import java.util.Optional;

/**
 * Holds requests for access, one for each username. Calls block, fail with {@link
 * UnavailableException}, and join an open transaction.
 */
public interface RequestStore {
  Optional<Applicant> find(Username username);

  /** Adds or replaces a request, and drops all but the newest {@code limit}. */
  void put(Applicant applicant, int limit);

  void remove(Username username);

  /** Returns the requests as a history, of whose filter only the times count. */
  HistoryStore<Applicant> all();
}
