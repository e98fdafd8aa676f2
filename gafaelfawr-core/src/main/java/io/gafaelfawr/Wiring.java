package io.gafaelfawr;

import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.internal.AccessParts;
import io.gafaelfawr.account.internal.AccountParts;
import io.gafaelfawr.account.internal.AccountPorts;
import io.gafaelfawr.account.internal.Holding;
import io.gafaelfawr.account.internal.Standing;
import io.gafaelfawr.event.internal.Listeners;
import io.gafaelfawr.history.internal.HistoryParts;
import io.gafaelfawr.login.StrongLogin;
import io.gafaelfawr.login.internal.Ceremonies;
import io.gafaelfawr.login.internal.LoginPolicy;
import io.gafaelfawr.login.internal.PasskeyHolding;
import io.gafaelfawr.login.internal.PasskeyParts;
import io.gafaelfawr.notice.internal.Couriers;
import io.gafaelfawr.notice.internal.NoticeParts;
import io.gafaelfawr.notice.internal.Outbox;
import io.gafaelfawr.openid.OpenIdSettings;
import io.gafaelfawr.openid.internal.OpenIdPorts;
import io.gafaelfawr.people.PeopleStores;
import io.gafaelfawr.people.internal.Addresses;
import io.gafaelfawr.people.internal.Persons;
import io.gafaelfawr.quota.QuotaService;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.internal.DirectoryPolicy;
import io.gafaelfawr.user.internal.Stamps;
import io.gafaelfawr.user.internal.UserParts;
import java.util.Optional;
import java.util.stream.Stream;

/** Hands each package its settings and its ports, and lets it wire its own parts. */
record Wiring(GafaelfawrBuilder site, Stores stores, Stamps stamps, Listeners listeners) {
  TokenParts tokens() {
    return TokenParts.of(
        site.scopes,
        site.tokenLifetime,
        stores.tokens(),
        stores.catalog(),
        stamps,
        new Standing(stamps.ambient(), stores.accounts())::confirm);
  }

  UserParts users() {
    return UserParts.of(
        new DirectoryPolicy(site.directoryCacheLifetime, site.usernames, site.scopes),
        site.idRules(),
        site.mapping(),
        site.directory,
        site.allocator,
        stores.uidKeys(),
        stores.people().map(PeopleStores::roster),
        stamps);
  }

  HistoryParts history(TokenParts tokens) {
    var ports =
        new HistoryParts.Ports(
            stores.tokenChanges(),
            stores.tokenUses(),
            stores.adminEvents(),
            stores.usageLog(),
            stores.adminLog());
    return HistoryParts.of(
        ports, tokens, event -> listeners.tell(listener -> listener.administered(event)));
  }

  QuotaService quotas(HistoryParts history) {
    return new QuotaService(
        stamps.ambient(),
        site.quotas,
        stores.quotaOverrides(),
        stores.requestCounter(),
        history.actions());
  }

  AccountParts accounts(
      TokenParts tokens, UserParts users, HistoryParts history, Optional<Persons> persons) {
    var ports = new AccountPorts(stores.accounts(), stores.admins(), stores.bindings());
    return AccountParts.of(
        site.isGitHub(),
        site.impersonationLifetime,
        ports,
        tokens,
        users,
        history,
        persons.stream()
            .flatMap(
                all ->
                    Stream.<Holding>concat(
                        stores.passkeys().stream().map(store -> new PasskeyHolding(store, all)),
                        Stream.of(all)))
            .toList());
  }

  NoticeParts notices(
      TokenParts tokens, UserParts users, HistoryParts history, Optional<Persons> persons) {
    var couriers =
        new Couriers(
            stores.outbox().map(store -> new Outbox(store, stamps, stores.catalog())),
            site.delivers);
    return NoticeParts.of(
        couriers,
        site.mail,
        new Addresses(persons, users.service(), stamps),
        hasPasskeys() ? Ceremonies.named(site.baseUrl) : site.baseUrl,
        tokens,
        history);
  }

  private boolean hasPasskeys() {
    return site.passkeys.isPresent()
        && site.provider.isEmpty()
        && stores.passkeys().isPresent()
        && stores.people().isPresent();
  }

  Optional<PasskeyParts> passkeys(
      TokenParts tokens, HistoryParts history, Optional<Persons> persons) {
    return site.passkeys
        .filter(unused -> hasPasskeys())
        .map(
            verifier ->
                new PasskeyParts(
                    verifier,
                    stores.passkeys().orElseThrow(),
                    persons.orElseThrow(),
                    new Ceremonies(site.baseUrl, stamps, stores.catalog()),
                    tokens,
                    history.actions()));
  }

  OpenIdPorts openIdPorts(OpenIdSettings settings) {
    return new OpenIdPorts(
        settings, stores.clients(), stores.codes(), stores.devices(), stores.requestCounter());
  }

  AccessParts.Policy accessPolicy() {
    return new AccessParts.Policy(
        new AllowedHosts(site.baseUrl.host(), site.allowSubdomains),
        site.tokenLifetime,
        Optional.of(site.mapping().scopes()).filter(unused -> site.directory.isPresent()),
        site.rechecks(),
        site.strongLogin.map(StrongLogin::scopes).orElse(Scopes.of()),
        site.directoryCacheLifetime);
  }

  LoginPolicy loginPolicy() {
    return new LoginPolicy(
        site.provider,
        site.strongLogin,
        site.usernames,
        site.scopes,
        site.baseUrl,
        site.afterLogoutUrl.orElse(
            hasPasskeys() ? site.baseUrl.resolve("/auth/signed-out") : site.baseUrl));
  }
}
