/** Who a user is: names, UID and GID rules, groups, and the scopes that groups grant. */
@NullMarked
package io.gafaelfawr.user;

import org.jspecify.annotations.NullMarked;
