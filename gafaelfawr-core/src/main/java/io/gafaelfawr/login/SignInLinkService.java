package io.gafaelfawr.login;

import io.gafaelfawr.account.AccountService;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.login.internal.LinkKind;
import io.gafaelfawr.login.internal.SignInLinks;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.util.Optional;
import java.util.stream.Stream;

/** Lets an administrator make a sign-in link for someone, on a site with no login provider. */
public final class SignInLinkService {
  private final SignInLinks links;
  private final AccountService accounts;
  private final AdminActions actions;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public SignInLinkService(SignInLinks links, AccountService accounts, AdminActions actions) {
    this.links = links;
    this.accounts = accounts;
    this.actions = actions;
  }

  /** Returns whether links work here, which they do until a login provider is configured. */
  public boolean isEnabled() {
    return links.enabled();
  }

  /**
   * Returns the code of a link that signs a user in once, with these scopes besides their own.
   * Needs {@code admin:token}, and is refused during an impersonation.
   */
  public Secret create(Caller caller, Username username, Scopes scopes) {
    return create(LinkKind.LINK, caller, username, scopes);
  }

  /**
   * Returns the code of an invitation: a link that lasts a week, and that only {@link
   * LoginService#acceptInvitation} spends. It is made like any other, and also mailed if the site
   * sends mail.
   */
  public Secret invite(Caller caller, Username username, Scopes scopes) {
    return create(LinkKind.INVITATION, caller, username, scopes);
  }

  private Secret create(LinkKind kind, Caller caller, Username username, Scopes scopes) {
    if (caller.actor().impersonator().isPresent()) {
      throw RefusedException.denied("A sign-in link cannot be made while impersonating");
    }
    caller.require(Scope.ADMIN_TOKEN);
    accounts.requireUsable(username);
    // Links may be kept outside the history's transaction, so the code is held back until it is
    // recorded.
    Secret code = links.create(kind, username, scopes, caller.token());
    Optional<String> detail =
        Stream.concat(
                Stream.of("invitation").filter(unused -> kind == LinkKind.INVITATION),
                scopes.names().stream())
            .reduce((some, next) -> some + ", " + next);
    actions.perform(
        caller,
        AdminEvent.Action.CREATE_SIGN_IN_LINK,
        Optional.of(username),
        detail,
        () -> {
          if (kind == LinkKind.INVITATION) {
            links.arrivals().mailInvitation(username, code, caller.actor());
          }
        });
    return code;
  }
}
