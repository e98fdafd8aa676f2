package io.gafaelfawr.people;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.HistoryStore;
import io.gafaelfawr.user.Username;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Holds the people. Calls block, fail with {@link UnavailableException}, and join an open
 * transaction.
 */
public interface PersonStore {
  /** Returns the person who has or had this username. */
  Optional<Person> find(Username username);

  /** Returns those of these people who exist, in any order. */
  List<Person> findAll(Set<String> ids);

  /**
   * Adds or replaces a person, with exactly their names and identities. No name may be another
   * person's.
   */
  void put(Person person);

  void remove(String id);

  /**
   * Returns the people as a history by {@link Person#created}, of whose filter only the times
   * count.
   *
   * @param text if present, only those whose current username, or either name or email, contains it
   *     in any letter case
   */
  HistoryStore<Person> search(Optional<String> text);
}
