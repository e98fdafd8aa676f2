/** The two ways in which a call can fail: refused by a rule, or failed by a service. */
@NullMarked
package io.gafaelfawr.error;

import org.jspecify.annotations.NullMarked;
