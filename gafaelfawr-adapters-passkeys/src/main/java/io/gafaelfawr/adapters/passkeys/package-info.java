/** Checks WebAuthn ceremonies. */
@NullMarked
package io.gafaelfawr.adapters.passkeys;

import org.jspecify.annotations.NullMarked;
