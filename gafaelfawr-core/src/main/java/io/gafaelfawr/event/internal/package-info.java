/** Shared by Gafaelfawr's own packages. Not public API. */
@NullMarked
package io.gafaelfawr.event.internal;

import org.jspecify.annotations.NullMarked;
