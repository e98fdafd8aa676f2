package io.gafaelfawr.openid.internal;

import io.gafaelfawr.access.internal.AccessParts;
import io.gafaelfawr.account.internal.AccountParts;
import io.gafaelfawr.history.internal.HistoryParts;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.notice.internal.Couriers;
import io.gafaelfawr.openid.OpenIdSettings;
import io.gafaelfawr.people.internal.PeopleParts;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.internal.Stamps;
import io.gafaelfawr.user.internal.UserParts;

/** What the provider is wired from. Its own parts are private to its package. */
public record OpenIdParts(
    OpenIdPorts ports,
    TokenParts tokens,
    UserParts users,
    HistoryParts history,
    AccountParts accounts,
    PeopleParts people,
    AccessParts access,
    Couriers couriers) {
  public Ambient ambient() {
    return tokens.ambient();
  }

  public Stamps stamps() {
    return tokens.stamps();
  }

  public OpenIdSettings settings() {
    return ports.settings();
  }
}
