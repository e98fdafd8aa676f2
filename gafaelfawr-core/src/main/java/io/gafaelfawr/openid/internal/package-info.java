/** The wiring of the OpenID Connect provider. */
@NullMarked
package io.gafaelfawr.openid.internal;

import org.jspecify.annotations.NullMarked;
