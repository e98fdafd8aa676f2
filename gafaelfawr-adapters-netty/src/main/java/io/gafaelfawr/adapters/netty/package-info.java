/** A private port for decisions. */
@NullMarked
package io.gafaelfawr.adapters.netty;

import org.jspecify.annotations.NullMarked;
