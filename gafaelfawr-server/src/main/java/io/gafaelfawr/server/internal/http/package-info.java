/** What all routes share: credentials, the cookie, the client's address, refusals. */
@NullMarked
package io.gafaelfawr.server.internal.http;

import org.jspecify.annotations.NullMarked;
