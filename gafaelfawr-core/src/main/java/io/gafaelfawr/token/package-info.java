/** Tokens and their life cycle. */
@NullMarked
package io.gafaelfawr.token;

import org.jspecify.annotations.NullMarked;
