package io.gafaelfawr.access.internal;

import io.gafaelfawr.access.AccessService;
import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.account.internal.AccountParts;
import io.gafaelfawr.event.internal.Listeners;
import io.gafaelfawr.history.internal.HistoryParts;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.quota.QuotaService;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.internal.UserParts;
import java.time.Duration;
import java.util.Optional;

/** This package's parts, wired together. */
public record AccessParts(AccessService service, Authenticator authenticator, Listeners listeners) {
  /**
   * What a site's decisions go by.
   *
   * @param rechecked the scopes that count only while a group grants them, if there are such
   * @param needStrong the scopes that need a strong login
   * @param cacheLifetime how long an answer about the list of administrators serves
   */
  public record Policy(
      AllowedHosts hosts,
      Duration tokenLifetime,
      Optional<Scopes> rechecked,
      Scopes needStrong,
      Duration cacheLifetime) {}

  public static AccessParts of(
      Policy policy,
      TokenParts tokens,
      UserParts users,
      HistoryParts history,
      AccountParts accounts,
      QuotaService quotas,
      Listeners listeners) {
    Ambient ambient = tokens.ambient();
    var scopeCheck =
        new ScopeCheck(
            ambient,
            new SiteScopes(users.service(), policy.needStrong),
            policy.rechecked,
            accounts.ports().admins(),
            policy.cacheLifetime);
    var authenticator =
        new Authenticator(
            ambient, tokens.service(), accounts.ports().accounts(), history.usage(), scopeCheck);
    return new AccessParts(
        new AccessService(
            ambient,
            authenticator,
            users.service(),
            quotas,
            tokens.delegator(),
            policy.hosts,
            policy.tokenLifetime,
            listeners),
        authenticator,
        listeners);
  }
}
