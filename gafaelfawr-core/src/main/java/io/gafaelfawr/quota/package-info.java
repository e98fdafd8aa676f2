/** Quotas and rate limits. */
@NullMarked
package io.gafaelfawr.quota;

import org.jspecify.annotations.NullMarked;
