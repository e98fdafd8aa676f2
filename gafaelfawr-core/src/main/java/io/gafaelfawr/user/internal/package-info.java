/** Shared by Gafaelfawr's own adapters. Not public API. */
@NullMarked
package io.gafaelfawr.user.internal;

import org.jspecify.annotations.NullMarked;
