/** Wires the core to its adapters. */
@NullMarked
package io.gafaelfawr.site.internal;

import org.jspecify.annotations.NullMarked;
