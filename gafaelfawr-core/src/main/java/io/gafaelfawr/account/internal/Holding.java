package io.gafaelfawr.account.internal;

import io.gafaelfawr.user.Username;

/**
 * Something that a user has under their name. {@link UserLifecycle} hands every holding on or lets
 * it go, so whatever keeps data by username implements this. Calls are made under the locks of the
 * names, in one transaction.
 */
public interface Holding {
  /** Returns whether this keeps a name from being given to the person who has {@code from}. */
  boolean occupies(Username name, Username from);

  /** Moves it to the person's new name. */
  void move(Username from, Username to);

  /** Lets it go, so that nothing reaches the name's next holder. */
  void release(Username name);
}
