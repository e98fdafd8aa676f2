/** OpenID Connect: {@link io.gafaelfawr.adapters.oidc.OidcLogin} logs people in at a provider. */
@NullMarked
package io.gafaelfawr.adapters.oidc;

import org.jspecify.annotations.NullMarked;
