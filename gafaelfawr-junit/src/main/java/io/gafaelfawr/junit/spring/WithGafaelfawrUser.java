package io.gafaelfawr.junit.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.security.test.context.support.WithSecurityContext;

/**
 * Runs a Spring test, or each test of a class, as a user with the principal and the authorities
 * that a real token would give. As with Spring's own mock users, a write needs {@code
 * with(csrf())}.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
@WithSecurityContext(factory = UserContexts.class)
@SuppressWarnings("exports") // Only Spring reads the annotation that names the factory.
public @interface WithGafaelfawrUser {
  /** The username. */
  String value() default "someone";

  String[] scopes() default {};

  String[] groups() default {};

  /** The UID. By default one is chosen. */
  long uid() default 0;

  /** The email address. By default there is none. */
  String email() default "";
}
