package io.gafaelfawr.login;

import io.gafaelfawr.error.RefusedException;

/**
 * Checks WebAuthn ceremonies. A response is the JSON of the browser's {@code PublicKeyCredential},
 * and bytes are in unpadded URL-safe base64. Each method throws {@link RefusedException} for a
 * response that is malformed or fails a check.
 */
public interface PasskeyVerifier {
  /**
   * What a response must have been made for, by an authenticator that verified its user, and not in
   * another site's frame.
   *
   * @param origin the one origin that counts, such as {@code https://example.org}
   * @param host that origin's host, which is WebAuthn's relying party ID
   */
  record Expected(String origin, String host, String challenge) {}

  /**
   * A passkey's public half.
   *
   * @param id WebAuthn's credential ID
   * @param publicKey the key in COSE's format
   * @param counter the authenticator's count of signatures, which many leave at zero
   */
  record Credential(String id, String publicKey, long counter) {}

  /** Returns the credential that a registration has made. No attestation is required. */
  Credential register(String response, Expected expected);

  /** Returns the ID of the credential that an assertion claims to be by. It proves nothing. */
  String credentialId(String response);

  /**
   * Checks an assertion, and returns the credential with its new count. A count that is in use and
   * has not risen is refused, since the passkey may have been copied.
   *
   * @param userHandle what the response must name as its user
   */
  Credential verify(String response, Expected expected, Credential credential, String userHandle);
}
