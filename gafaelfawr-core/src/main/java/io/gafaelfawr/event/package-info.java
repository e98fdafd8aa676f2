/** What the gateway reports as it works. */
@NullMarked
package io.gafaelfawr.event;

import org.jspecify.annotations.NullMarked;
