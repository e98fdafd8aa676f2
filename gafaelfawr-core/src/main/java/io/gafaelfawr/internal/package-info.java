/**
 * Shared by Gafaelfawr's own modules. Nothing here, and no signature that names it, is public API.
 */
@NullMarked
package io.gafaelfawr.internal;

import org.jspecify.annotations.NullMarked;
