package io.gafaelfawr.people;

import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Optional;

/**
 * A member of a managed group.
 *
 * @param username the person's current name
 * @param expires when the membership ends by itself
 */
public record Member(Username username, Optional<Instant> expires) {}
