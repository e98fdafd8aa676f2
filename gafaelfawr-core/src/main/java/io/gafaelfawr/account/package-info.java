/** Administrators, and what can be seen of and done to a user's account. */
@NullMarked
package io.gafaelfawr.account;

import org.jspecify.annotations.NullMarked;
