/** Stored formats that the server also needs. Not public API. */
@NullMarked
package io.gafaelfawr.adapters.storage.internal;

import org.jspecify.annotations.NullMarked;
