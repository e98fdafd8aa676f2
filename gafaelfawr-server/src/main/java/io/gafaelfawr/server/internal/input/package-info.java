/** Reads configuration files, request bodies and queries into checked values. */
@NullMarked
package io.gafaelfawr.server.internal.input;

import org.jspecify.annotations.NullMarked;
