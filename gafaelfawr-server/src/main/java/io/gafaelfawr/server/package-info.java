/** The {@code gafaelfawr} command. This module is a program, and has no Java API. */
@NullMarked
package io.gafaelfawr.server;

import org.jspecify.annotations.NullMarked;
