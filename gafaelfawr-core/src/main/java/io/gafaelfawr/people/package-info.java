/** The people whom a site knows, the groups that it manages, and their logins. */
@NullMarked
package io.gafaelfawr.people;

import org.jspecify.annotations.NullMarked;
