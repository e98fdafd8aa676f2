/** The routes that a proxy asks, on the non-blocking path. */
@NullMarked
package io.gafaelfawr.server.internal.ingress;

import org.jspecify.annotations.NullMarked;
