/** Checks WebAuthn ceremonies. */
module io.gafaelfawr.passkeys {
  requires transitive io.gafaelfawr.core;
  requires com.webauthn4j.core;

  exports io.gafaelfawr.adapters.passkeys;
}
