package io.gafaelfawr.people;

import com.google.common.collect.ImmutableSortedSet;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Optional;
import java.util.Set;

/**
 * A login, or the refusal of someone who had proved who they are.
 *
 * @param person the ID of the person who had logged in, if they are one of the site's
 * @param identity the account at the provider; absent for a sign-in link
 * @param methods how they proved it, as in the ID token's {@code amr}, or {@code link}
 * @param token the session that began
 */
public record LoginEvent(
    Username username,
    Optional<String> person,
    Optional<Binding> identity,
    Set<String> methods,
    Visitor visitor,
    Outcome outcome,
    Optional<TokenKey> token,
    Instant time) {
  /** How a login ended. Later releases may add outcomes. */
  public enum Outcome {
    SUCCESS,
    /** No group of the person may use the site. */
    NO_GROUP,
    /** The account is frozen or has expired. */
    ACCOUNT_STOPPED,
    /** The username is another account's, or has been replaced. */
    NAME_TAKEN,
    /** The sign-in link's grounds are gone. */
    LINK_WITHDRAWN
  }

  public LoginEvent {
    methods = ImmutableSortedSet.copyOf(methods);
  }
}
