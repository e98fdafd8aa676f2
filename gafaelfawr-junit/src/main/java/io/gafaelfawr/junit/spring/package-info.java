/** A user for MockMvc. It needs the Spring Boot starter and {@code spring-security-test}. */
@NullMarked
package io.gafaelfawr.junit.spring;

import org.jspecify.annotations.NullMarked;
