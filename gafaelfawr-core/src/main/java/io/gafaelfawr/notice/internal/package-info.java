/** The outbox, and what delivers it. */
@NullMarked
package io.gafaelfawr.notice.internal;

import org.jspecify.annotations.NullMarked;
