package io.gafaelfawr;

import io.gafaelfawr.access.AccessService;
import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.access.internal.AccessParts;
import io.gafaelfawr.account.AccountService;
import io.gafaelfawr.account.AdminService;
import io.gafaelfawr.account.ImpersonationService;
import io.gafaelfawr.account.ProfileService;
import io.gafaelfawr.account.internal.AccountParts;
import io.gafaelfawr.account.internal.ProfileSources;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.event.internal.Listeners;
import io.gafaelfawr.history.HistoryService;
import io.gafaelfawr.history.internal.HistoryParts;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.login.LoginService;
import io.gafaelfawr.login.PasskeyService;
import io.gafaelfawr.login.SignInLinkService;
import io.gafaelfawr.login.StrongLogin;
import io.gafaelfawr.login.internal.LoginParts;
import io.gafaelfawr.login.internal.LoginPolicy;
import io.gafaelfawr.notice.MailService;
import io.gafaelfawr.notice.internal.NoticeParts;
import io.gafaelfawr.openid.OpenIdService;
import io.gafaelfawr.openid.internal.OpenIdParts;
import io.gafaelfawr.people.AccessRequestService;
import io.gafaelfawr.people.GroupService;
import io.gafaelfawr.people.PeopleService;
import io.gafaelfawr.people.internal.PeopleParts;
import io.gafaelfawr.people.internal.Persons;
import io.gafaelfawr.quota.QuotaService;
import io.gafaelfawr.secret.Sealer;
import io.gafaelfawr.token.TokenAuditor;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.token.internal.TokenParts;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import io.gafaelfawr.user.internal.Stamps;
import io.gafaelfawr.user.internal.UserParts;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ScheduledExecutorService;

/**
 * The gateway's services, wired together and safe to share between threads. Closing it leaves the
 * storage and other adapters open: whoever opened them closes them.
 */
public final class Gafaelfawr implements AutoCloseable {
  private static final Duration FLUSH_PAUSE = Duration.ofSeconds(2);

  /** A replica that has just started needs its processor for the requests. */
  private static final Duration FIRST_FLUSH = Duration.ofSeconds(9);

  private final ExecutorService storeWorkers = Futures.boundedPool("store", 8, 1000);
  private final ExecutorService directoryWorkers = Futures.boundedPool("directory", 8, 1000);

  /** These may wait for the allocator, whose outage must not stop a decision. */
  private final ExecutorService profileWorkers = Futures.boundedPool("profile", 8, 1000);

  private final ScheduledExecutorService background = Futures.scheduler("usage");
  private final Stores stores;
  private final AllowedHosts hosts;
  private final Listeners listeners;
  private final Clock clock;
  private final LoginPolicy policy;
  private final TokenParts tokens;
  private final UserParts users;
  private final HistoryParts history;
  private final QuotaService quotas;
  private final AccountParts accounts;
  private final ProfileService profiles;
  private final AccessParts access;
  private final PeopleParts people;
  private final LoginParts login;
  private final Optional<OpenIdService> openId;
  private final NoticeParts notices;

  Gafaelfawr(GafaelfawrBuilder site, Stores stores) {
    this.stores = stores;
    clock = site.clock.orElseGet(stores::clock);
    listeners = new Listeners(List.copyOf(site.listeners));
    var ambient = new Ambient(clock, site.random, storeWorkers, directoryWorkers);
    var wiring = new Wiring(site, stores, new Stamps(ambient, stores.stamps()), listeners);
    AccessParts.Policy decisions = wiring.accessPolicy();
    hosts = decisions.hosts();
    policy = wiring.loginPolicy();
    tokens = wiring.tokens();
    users = wiring.users();
    history = wiring.history(tokens);
    quotas = wiring.quotas(history);
    Optional<Persons> persons = stores.people().map(ports -> PeopleParts.persons(ports, tokens));
    accounts = wiring.accounts(tokens, users, history, persons);
    notices = wiring.notices(tokens, users, history, persons);
    people = PeopleParts.of(site.accessRequests, persons, tokens, users, accounts, notices.mail());
    profiles =
        new ProfileService(
            new ProfileSources(users.service(), quotas, site.systemGroups, profileWorkers));
    access = AccessParts.of(decisions, tokens, users, history, accounts, quotas, listeners);
    login =
        LoginParts.of(
            policy,
            stores.links(),
            stores.returnUrls(),
            wiring.passkeys(tokens, history, persons),
            tokens,
            users,
            history,
            accounts,
            people,
            access);

    openId =
        site.openId
            .map(wiring::openIdPorts)
            .map(
                ports ->
                    new OpenIdService(
                        new OpenIdParts(
                            ports,
                            tokens,
                            users,
                            history,
                            accounts,
                            people,
                            access,
                            notices.couriers())));
    Futures.repeat(background, FIRST_FLUSH, FLUSH_PAUSE, history.usage()::flush);
  }

  public static GafaelfawrBuilder builder() {
    return new GafaelfawrBuilder();
  }

  public TokenService tokens() {
    return tokens.service();
  }

  public AccessService access() {
    return access.service();
  }

  public UserInfoService users() {
    return users.service();
  }

  public ProfileService profiles() {
    return profiles;
  }

  public QuotaService quotas() {
    return quotas;
  }

  public HistoryService history() {
    return history.service();
  }

  public AdminService admins() {
    return accounts.admins();
  }

  public AccountService accounts() {
    return accounts.service();
  }

  public ImpersonationService impersonation() {
    return accounts.impersonation();
  }

  /**
   * Returns the site's people. Like the next two, it throws {@link RefusedException} if the storage
   * keeps none.
   */
  public PeopleService people() {
    return people.require().people();
  }

  public GroupService groups() {
    return people.require().groups();
  }

  public AccessRequestService accessRequests() {
    return people.require().requests();
  }

  public LoginService login() {
    return login.service();
  }

  public SignInLinkService signInLinks() {
    return login.links();
  }

  /** Returns the passkeys, if the site has a verifier for them and no login provider. */
  public Optional<PasskeyService> passkeys() {
    return login.passkeys();
  }

  /** Returns the site's mail, if it sends any. */
  public Optional<MailService> mail() {
    return notices.service();
  }

  /** Returns the OpenID Connect provider, if the site is one. */
  public Optional<OpenIdService> openId() {
    return openId;
  }

  public TokenAuditor auditor() {
    return tokens.auditor();
  }

  /** Returns the address at which browsers reach the site. */
  public WebUrl baseUrl() {
    return policy.baseUrl();
  }

  /** Returns the scopes that tokens may have. */
  public Scopes knownScopes() {
    return policy.knownScopes();
  }

  /** Returns which usernames the site accepts. Read every name that comes as input with it. */
  public UsernamePolicy usernames() {
    return policy.usernames();
  }

  /** Returns which scopes need a strong login, if any do. */
  public Optional<StrongLogin> strongLogin() {
    return policy.strongLogin();
  }

  /** Returns what encrypts the site's cookies. */
  public Sealer sealer() {
    return stores.sealer();
  }

  public AllowedHosts hosts() {
    return hosts;
  }

  /** Reaches every store, the directory and the allocator; throws {@link UnavailableException}. */
  public void checkHealth() {
    stores.check();
    users().check(stores.admins().list().stream().findFirst().orElse(Username.of("nobody")));
  }

  /** What a round of maintenance did. */
  public record Maintenance(long expiredTokens, long trimmedHistory) {}

  /**
   * Moves expired tokens to the history, drops history older than 365 days, and reminds people of
   * what will soon end.
   */
  public Maintenance maintain() {
    accounts.owners().reconcile();
    stores.outbox().ifPresent(outbox -> outbox.trim(clock.instant()));

    var done =
        new Maintenance(tokens.sweeper().expire(), history().trim() + people.arrivals().maintain());
    if (!listeners.all().isEmpty()) {
      TokenCatalog.Census census = stores.catalog().census(clock.instant());
      listeners.tell(listener -> listener.counted(census));
    }
    // Last, since it may need the directory.
    people.reminders().send();
    return done;
  }

  /** Writes out what is waiting, and stops the gateway's threads. */
  @Override
  public void close() {
    notices.couriers().close();
    background.shutdown();
    storeWorkers.shutdown();
    profileWorkers.shutdown();
    directoryWorkers.shutdown();
    history.usage().flush();
  }
}
