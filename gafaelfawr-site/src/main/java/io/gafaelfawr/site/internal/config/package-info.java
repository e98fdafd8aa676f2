/** The settings, from the file and the environment. */
@NullMarked
package io.gafaelfawr.site.internal.config;

import org.jspecify.annotations.NullMarked;
