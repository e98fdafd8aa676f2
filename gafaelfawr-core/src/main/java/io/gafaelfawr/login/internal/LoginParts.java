package io.gafaelfawr.login.internal;

import io.gafaelfawr.access.internal.AccessParts;
import io.gafaelfawr.account.internal.AccountParts;
import io.gafaelfawr.history.internal.HistoryParts;
import io.gafaelfawr.login.LinkStore;
import io.gafaelfawr.login.LoginService;
import io.gafaelfawr.login.PasskeyService;
import io.gafaelfawr.login.ReturnUrlStore;
import io.gafaelfawr.login.SignInLinkService;
import io.gafaelfawr.people.internal.PeopleParts;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.internal.UserParts;
import java.util.Optional;

/** This package's parts, wired together. */
public record LoginParts(
    LoginService service, SignInLinkService links, Optional<PasskeyService> passkeys) {
  public static LoginParts of(
      LoginPolicy policy,
      LinkStore store,
      Optional<ReturnUrlStore> returnUrls,
      Optional<PasskeyParts> passkeys,
      TokenParts tokens,
      UserParts users,
      HistoryParts history,
      AccountParts accounts,
      PeopleParts people,
      AccessParts access) {
    var issuer = new SessionIssuer(policy, users, accounts, people.arrivals(), tokens.sessions());
    var grounds =
        new LinkGrounds(
            tokens.stamps(),
            accounts.admins(),
            accounts.service(),
            users.service(),
            tokens.store(),
            access.authenticator().unrecorded());
    var links =
        new SignInLinks(
            tokens.ambient(),
            store,
            grounds,
            issuer,
            people.arrivals(),
            tokens.service(),
            policy.provider().isEmpty());
    var browsers =
        new BrowserTokens(
            tokens.service(), tokens.store(), tokens.sessions(), accounts.impersonation());
    var attempts = new Attempts(tokens.ambient(), returnUrls);
    return new LoginParts(
        new LoginService(policy, issuer, links, attempts, browsers, access.listeners()),
        new SignInLinkService(links, accounts.service(), history.actions()),
        passkeys.map(
            parts -> new PasskeyService(parts, issuer, attempts, browsers, access.listeners())));
  }
}
