/** The decision on each request. */
@NullMarked
package io.gafaelfawr.access;

import org.jspecify.annotations.NullMarked;
