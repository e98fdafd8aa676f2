package io.gafaelfawr.user;

import io.gafaelfawr.error.UnavailableException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * The copy of managed groups and memberships that decisions read, so that they need no database.
 * Every process sees a write within a second. A read returns the same object for as long as it is
 * cached, and a record that cannot be read counts as absent. Failures are {@link
 * UnavailableException}.
 */
public interface RosterStore {
  /** What a decision needs of a managed group. */
  record Listed(GroupName name, Optional<Gid> gid, Scopes scopes) {}

  /**
   * What a decision needs of a person.
   *
   * @param memberships when each membership ends, by its group's ID
   */
  record Entry(Contact contact, Map<String, Optional<Instant>> memberships) {
    /** The entry of someone with no group, name or address here. */
    public static final Entry NONE = new Entry(Contact.NONE, Map.of());

    public Entry {
      memberships = Map.copyOf(memberships);
    }
  }

  /** Returns the groups by their IDs without blocking, or nothing if they were never stored. */
  CompletionStage<Optional<Map<String, Listed>>> groups();

  /** Returns a username's entry without blocking: {@link Entry#NONE} if it has none. */
  CompletionStage<Entry> find(Username username);

  /** Returns an entry as it is stored now, past any cache. Blocks. */
  Entry read(Username username);

  void putGroups(Map<String, Listed> groups);

  /** Stores an entry. {@link Entry#NONE} removes it. */
  void put(Username username, Entry entry);
}
