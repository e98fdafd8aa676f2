/** Notices that wait in an outbox until they have been delivered. */
@NullMarked
package io.gafaelfawr.notice;

import org.jspecify.annotations.NullMarked;
