package io.gafaelfawr.spring;

import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.error.UnavailableException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.Transient;
import org.springframework.security.core.authority.AuthorityUtils;

/**
 * Who made one request. Its authorities are {@code SCOPE_} and each of the token's scopes, and
 * {@code GROUP_} and each of the user's groups. It holds no secret. No HTTP session keeps it, since
 * that would outlast the token.
 */
@Transient
public final class GafaelfawrAuthentication extends AbstractAuthenticationToken {
  static final String SCOPE = "SCOPE_";

  /** People choose the names of groups, so a bare one could be a scope's authority or a role. */
  private static final String GROUP = "GROUP_";

  private static final long serialVersionUID = 1;

  private final GafaelfawrPrincipal principal;

  private GafaelfawrAuthentication(GafaelfawrPrincipal principal) {
    super(authoritiesOf(principal));
    this.principal = principal;
    setAuthenticated(true);
  }

  /**
   * Returns a user's authentication. Looking up their groups may throw {@link
   * UnavailableException}.
   */
  public static GafaelfawrAuthentication of(GafaelfawrPrincipal principal) {
    return new GafaelfawrAuthentication(principal);
  }

  private static List<GrantedAuthority> authoritiesOf(GafaelfawrPrincipal user) {
    return AuthorityUtils.createAuthorityList(
        Stream.concat(
                user.token().grant().scopes().names().stream().map(scope -> SCOPE + scope),
                user.groups().stream().map(group -> GROUP + group.value()))
            .toList());
  }

  @Override
  public GafaelfawrPrincipal getPrincipal() {
    return principal;
  }

  /** Returns null: the token is not kept. */
  @Override
  public @Nullable Object getCredentials() {
    return null;
  }
}
