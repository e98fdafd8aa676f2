package io.gafaelfawr.account;

import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.user.Username;
import java.util.List;
import java.util.Optional;

/**
 * Holds whose each username is. Calls block, and fail with {@link UnavailableException}. Writes are
 * made inside {@link TokenCatalog#locked} for that username, and join its transaction.
 */
public interface BindingStore {
  /** Returns to whom the username belongs at this provider, if to anyone. */
  Optional<Binding> find(Username username, String provider);

  /** Returns whether the username is bound at any provider. */
  default boolean isBound(Username username) {
    return !findAll(username).isEmpty();
  }

  /** Returns the username's bindings at every provider. The default asks only of GitHub. */
  default List<Binding> findAll(Username username) {
    return find(username, "github").stream().toList();
  }

  /** Returns every username that belongs to a person. By default none is known. */
  default List<Username> usernames(Binding person) {
    return List.of();
  }

  /** Returns the people who hold several usernames. By default none is known. */
  default List<Binding> withSeveralUsernames() {
    return List.of();
  }

  /** Binds a username that has no binding at that provider. */
  void add(Username username, Binding binding);

  /** Frees a username at every provider. */
  void remove(Username username);
}
