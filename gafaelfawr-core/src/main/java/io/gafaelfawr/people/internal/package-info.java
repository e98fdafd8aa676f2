/** The parts behind the services for people and groups. */
@NullMarked
package io.gafaelfawr.people.internal;

import org.jspecify.annotations.NullMarked;
