/** Opens a gateway from a server's settings file. */
@NullMarked
package io.gafaelfawr.site;

import org.jspecify.annotations.NullMarked;
