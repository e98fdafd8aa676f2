package io.gafaelfawr.login;

import io.gafaelfawr.people.Person;
import io.gafaelfawr.secret.Secret;
import java.time.Instant;
import java.util.Optional;

/**
 * A key that a person's device holds, with which they sign in at a site with no login provider.
 *
 * @param person the {@link Person#id} of its owner, so that it follows them to a new username and
 *     never reaches a name's next holder
 */
public record Passkey(
    String person,
    String name,
    PasskeyVerifier.Credential credential,
    Instant created,
    Optional<Instant> lastUsed) {
  /** Returns a short name for it that is safe to show. */
  public String id() {
    return idOf(credential.id());
  }

  static String idOf(String credentialId) {
    return Secret.of(credentialId).digest();
  }
}
