package io.gafaelfawr.junit.spring;

import io.gafaelfawr.junit.TestGateway;
import io.gafaelfawr.junit.TestUser;
import io.gafaelfawr.spring.GafaelfawrAuthentication;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.test.context.support.WithSecurityContextFactory;

/** Has a gateway make the annotation's user, so that a test gets what production would. */
final class UserContexts implements WithSecurityContextFactory<WithGafaelfawrUser> {
  @Override
  public SecurityContext createSecurityContext(WithGafaelfawrUser wanted) {
    try (TestGateway gateway = TestGateway.withScopes(wanted.scopes())) {
      TestUser user = gateway.user(wanted.value()).scopes(wanted.scopes()).groups(wanted.groups());
      user = wanted.uid() == 0 ? user : user.uid(wanted.uid());
      user = wanted.email().isEmpty() ? user : user.email(wanted.email());
      return new SecurityContextImpl(GafaelfawrAuthentication.of(user.principal()));
    }
  }
}
