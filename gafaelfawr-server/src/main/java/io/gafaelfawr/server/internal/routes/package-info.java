/** The blocking routes: login, pages and the API. */
@NullMarked
package io.gafaelfawr.server.internal.routes;

import org.jspecify.annotations.NullMarked;
