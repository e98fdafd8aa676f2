/** The gateway as an OpenID Connect provider for other applications. */
@NullMarked
package io.gafaelfawr.openid;

import org.jspecify.annotations.NullMarked;
