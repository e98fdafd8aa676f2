/** Logging in and out. */
@NullMarked
package io.gafaelfawr.login;

import org.jspecify.annotations.NullMarked;
