/** Secrets as a type. */
@NullMarked
package io.gafaelfawr.secret;

import org.jspecify.annotations.NullMarked;
