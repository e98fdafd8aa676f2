/** Wires the core to its adapters. */
@NullMarked
package io.gafaelfawr.server.internal.site;

import org.jspecify.annotations.NullMarked;
