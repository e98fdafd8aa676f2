/** Logs as one JSON object per line. */
@NullMarked
package io.gafaelfawr.server.internal.log;

import org.jspecify.annotations.NullMarked;
