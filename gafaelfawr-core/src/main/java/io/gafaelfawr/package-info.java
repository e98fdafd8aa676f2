/** The entry point for programs that embed the gateway: {@link io.gafaelfawr.Gafaelfawr}. */
@NullMarked
package io.gafaelfawr;

import org.jspecify.annotations.NullMarked;
