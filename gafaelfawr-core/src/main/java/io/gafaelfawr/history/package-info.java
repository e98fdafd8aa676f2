/** What was changed or used, by whom, and from where. */
@NullMarked
package io.gafaelfawr.history;

import org.jspecify.annotations.NullMarked;
