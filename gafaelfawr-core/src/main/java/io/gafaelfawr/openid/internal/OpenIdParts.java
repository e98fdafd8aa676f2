package io.gafaelfawr.openid.internal;

import io.gafaelfawr.access.internal.AccessParts;
import io.gafaelfawr.history.internal.HistoryParts;
import io.gafaelfawr.openid.ClientService;
import io.gafaelfawr.openid.ClientStore;
import io.gafaelfawr.openid.CodeStore;
import io.gafaelfawr.openid.OpenIdService;
import io.gafaelfawr.openid.OpenIdSettings;
import io.gafaelfawr.token.internal.ClientTokens;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.internal.UserParts;

/** Wires this package's parts together. */
public final class OpenIdParts {
  private OpenIdParts() {}

  public static OpenIdService of(
      OpenIdSettings settings,
      ClientStore store,
      CodeStore codes,
      TokenParts tokens,
      UserParts users,
      HistoryParts history,
      AccessParts access) {
    var clients =
        new ClientService(
            tokens.ambient(),
            settings,
            store,
            tokens.service(),
            history.actions(),
            new ClientTokens(tokens.stamps(), tokens.catalog(), tokens.sessions()));
    return new OpenIdService(
        tokens.ambient(),
        settings,
        clients,
        codes,
        access.service(),
        tokens.sessions(),
        tokens.stamps(),
        users.service());
  }
}
