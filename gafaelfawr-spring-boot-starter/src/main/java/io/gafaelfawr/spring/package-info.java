/** Gafaelfawr in Spring Security: {@link io.gafaelfawr.spring.GafaelfawrSecurity}. */
@NullMarked
package io.gafaelfawr.spring;

import org.jspecify.annotations.NullMarked;
