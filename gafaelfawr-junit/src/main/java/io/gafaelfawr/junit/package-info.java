/** A gateway for tests: {@link io.gafaelfawr.junit.TestGateway}. */
@NullMarked
package io.gafaelfawr.junit;

import org.jspecify.annotations.NullMarked;
