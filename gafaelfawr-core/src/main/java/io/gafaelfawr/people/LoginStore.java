package io.gafaelfawr.people;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.user.Username;
import java.util.Optional;

/**
 * Holds the history of logins. Of a filter, the times, the username and the network count. Calls
 * block, and fail with {@link UnavailableException}.
 */
public interface LoginStore {
  void add(LoginEvent event);

  /** Returns every login, or only those of the accounts with this subject. */
  HistoryStore<LoginEvent> all(Optional<String> subject);

  /**
   * Returns a person's logins under any name, and those that were no person's under the given name.
   */
  HistoryStore<LoginEvent> of(String person, Optional<Username> username);
}
