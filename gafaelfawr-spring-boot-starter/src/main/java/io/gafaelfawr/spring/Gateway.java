package io.gafaelfawr.spring;

import io.gafaelfawr.adapters.http.RequestGuard;
import java.util.Optional;

/**
 * What the application's requests are decided by.
 *
 * @param table present if the application has a bean of routes
 */
record Gateway(RequestGuard guard, Optional<TableFilter> table) {}
