package io.gafaelfawr.account.internal;

import io.gafaelfawr.account.AccountService;
import io.gafaelfawr.account.AdminService;
import io.gafaelfawr.account.ImpersonationService;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.history.internal.HistoryParts;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.internal.UserParts;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** This package's parts, wired together. */
public record AccountParts(
    AccountPorts ports,
    AccountService service,
    AdminService admins,
    ImpersonationService impersonation,
    UsernameOwners owners,
    UserLifecycle lifecycle) {

  public static AccountParts of(
      boolean gitHub,
      Duration impersonationLifetime,
      AccountPorts ports,
      TokenParts tokens,
      UserParts users,
      HistoryParts history,
      List<Holding> others) {
    Ambient ambient = tokens.ambient();
    TokenCatalog catalog = tokens.catalog();
    AdminActions actions = history.actions();
    var aliases =
        new Aliases(ports.bindings(), ports.accounts(), catalog, users.ids(), users.keys());
    var owners =
        new UsernameOwners(
            ambient, ports.bindings(), tokens.store(), catalog, aliases, tokens.stamps(), gitHub);
    List<Holding> holdings =
        Stream.concat(others.stream(), Stream.of(new AccountHoldings(ports, aliases))).toList();
    var lifecycle = new UserLifecycle(tokens, actions, ports, owners, holdings);
    var sightings =
        new Sightings(
            catalog, history.changes(), ports.admins(), ports.bindings(), users.service());
    var service =
        new AccountService(
            ambient,
            ports.accounts(),
            tokens.service(),
            actions,
            lifecycle,
            sightings,
            owners,
            aliases);
    return new AccountParts(
        ports,
        service,
        new AdminService(ports.admins(), actions),
        new ImpersonationService(
            ambient,
            tokens.service(),
            tokens.sessions(),
            users.service(),
            service,
            actions,
            impersonationLifetime),
        owners,
        lifecycle);
  }
}
