package io.gafaelfawr.adapters.passkeys;

import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.login.PasskeyVerifier;
import java.nio.charset.StandardCharsets;
import java.util.function.Supplier;

/**
 * Checks passkeys with webauthn4j. It takes ES256, RS256 and EdDSA keys, and responses of up to 16
 * kB. It trusts no maker of authenticators more than another, and so contacts nothing.
 */
public final class WebAuthnVerifier implements PasskeyVerifier {
  private static final int MAX_BYTES = 16 * 1024;

  private WebAuthnVerifier() {}

  /** Returns a verifier, which loads webauthn4j only when it is first used. */
  public static WebAuthnVerifier create() {
    return new WebAuthnVerifier();
  }

  @Override
  public Credential register(String response, Expected expected) {
    return reading(response, () -> Ceremonies.register(response, expected));
  }

  @Override
  public String credentialId(String response) {
    return reading(response, () -> Ceremonies.credentialId(response));
  }

  @Override
  public Credential verify(
      String response, Expected expected, Credential credential, String userHandle) {
    return reading(response, () -> Ceremonies.verify(response, expected, credential, userHandle));
  }

  private static <T> T reading(String response, Supplier<T> ceremony) {
    if (response.length() > MAX_BYTES
        || response.getBytes(StandardCharsets.UTF_8).length > MAX_BYTES) {
      throw RefusedException.denied("The passkey's response is larger than 16 kB");
    }
    try {
      return ceremony.get();
    } catch (RefusedException e) {
      throw e;
    } catch (RuntimeException e) {
      // The library's parsers throw many kinds, and quote their input, so the cause is left out.
      throw RefusedException.denied(Ceremonies.reason(e));
    }
  }
}
