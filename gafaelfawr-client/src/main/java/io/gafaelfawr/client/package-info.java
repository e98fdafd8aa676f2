/** Asks a running gateway, with no access to its stores. */
@NullMarked
package io.gafaelfawr.client;

import org.jspecify.annotations.NullMarked;
