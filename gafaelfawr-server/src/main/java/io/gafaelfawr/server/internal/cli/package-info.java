/** The commands. */
@NullMarked
package io.gafaelfawr.server.internal.cli;

import org.jspecify.annotations.NullMarked;
