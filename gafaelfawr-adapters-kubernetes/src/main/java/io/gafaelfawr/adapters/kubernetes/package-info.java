/** The operator for {@code GafaelfawrIngress} and {@code GafaelfawrServiceToken} resources. */
@NullMarked
package io.gafaelfawr.adapters.kubernetes;

import org.jspecify.annotations.NullMarked;
