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
import java.util.function.Function;

/**
 * This package's parts, wired together.
 *
 * @param strictCheck follows the directory's groups, even on a site whose decisions do not
 */
public record AccessParts(
    AccessService service,
    Authenticator authenticator,
    ScopeCheck strictCheck,
    Listeners listeners) {
  /**
   * What a site's decisions go by.
   *
   * @param mapped the scopes that the directory's groups grant, if there is a directory
   * @param rechecks whether those count only while a group grants them
   * @param needStrong the scopes that need a strong login
   * @param cacheLifetime how long an answer about the list of administrators serves
   */
  public record Policy(
      AllowedHosts hosts,
      Duration tokenLifetime,
      Optional<Scopes> mapped,
      boolean rechecks,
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
    Function<Optional<Scopes>, ScopeCheck> check =
        rechecked ->
            new ScopeCheck(
                ambient,
                new SiteScopes(users.service(), policy.needStrong),
                rechecked,
                accounts.ports().admins(),
                policy.cacheLifetime);
    ScopeCheck scopeCheck = check.apply(policy.mapped.filter(unused -> policy.rechecks));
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
        check.apply(policy.mapped),
        listeners);
  }
}
