package io.gafaelfawr;

import io.gafaelfawr.access.AccessService;
import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.access.internal.Authenticator;
import io.gafaelfawr.access.internal.ScopeCheck;
import io.gafaelfawr.account.AccountService;
import io.gafaelfawr.account.AdminService;
import io.gafaelfawr.account.ImpersonationService;
import io.gafaelfawr.account.ProfileService;
import io.gafaelfawr.account.internal.Aliases;
import io.gafaelfawr.account.internal.ProfileSources;
import io.gafaelfawr.account.internal.Sightings;
import io.gafaelfawr.account.internal.Standing;
import io.gafaelfawr.account.internal.UserDeletion;
import io.gafaelfawr.account.internal.UsernameOwners;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.event.internal.Listeners;
import io.gafaelfawr.history.HistoryService;
import io.gafaelfawr.history.internal.AdminActions;
import io.gafaelfawr.history.internal.UsageRecorder;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.login.LoginService;
import io.gafaelfawr.login.SignInLinkService;
import io.gafaelfawr.login.StrongLogin;
import io.gafaelfawr.login.internal.BrowserTokens;
import io.gafaelfawr.login.internal.LinkGrounds;
import io.gafaelfawr.login.internal.SessionIssuer;
import io.gafaelfawr.openid.ClientService;
import io.gafaelfawr.openid.OpenIdService;
import io.gafaelfawr.quota.QuotaService;
import io.gafaelfawr.secret.Sealer;
import io.gafaelfawr.token.TokenAuditor;
import io.gafaelfawr.token.TokenCatalog;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.token.internal.CallerLock;
import io.gafaelfawr.token.internal.ClientTokens;
import io.gafaelfawr.token.internal.Delegator;
import io.gafaelfawr.token.internal.RecentListings;
import io.gafaelfawr.token.internal.SessionTokens;
import io.gafaelfawr.token.internal.TokenSweeper;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import io.gafaelfawr.user.internal.DirectoryPolicy;
import io.gafaelfawr.user.internal.IdCache;
import io.gafaelfawr.user.internal.LoginMetadata;
import io.gafaelfawr.user.internal.Stamps;
import io.gafaelfawr.user.internal.UidKeys;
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
  private final WebUrl baseUrl;
  private final Scopes knownScopes;
  private final UsernamePolicy usernames;
  private final Optional<StrongLogin> strongLogin;
  private final TokenAuditor auditor;
  private final UsageRecorder usage;
  private final TokenSweeper sweeper;
  private final UsernameOwners owners;
  private final TokenService tokens;
  private final UserInfoService users;
  private final QuotaService quotas;
  private final AccessService access;
  private final HistoryService history;
  private final AdminService admins;
  private final ProfileService profiles;
  private final AccountService accounts;
  private final ImpersonationService impersonation;
  private final LoginService login;
  private final SignInLinkService signInLinks;
  private final Optional<OpenIdService> openId;

  Gafaelfawr(GafaelfawrBuilder site, Stores stores) {
    clock = site.clock.orElseGet(stores::clock);
    var ambient = new Ambient(clock, site.random, storeWorkers, directoryWorkers);
    this.stores = stores;
    baseUrl = site.baseUrl;
    knownScopes = site.scopes;
    usernames = site.usernames;
    strongLogin = site.strongLogin;
    var stamps = new Stamps(ambient, stores.stamps());
    listeners = new Listeners(List.copyOf(site.listeners));
    var callerLock =
        new CallerLock(
            ambient,
            stores.tokens(),
            stores.catalog(),
            new Standing(ambient, stores.accounts())::confirm);
    var actions =
        new AdminActions(
            ambient,
            callerLock,
            stores.adminLog(),
            event -> listeners.tell(listener -> listener.administered(event)));
    auditor = new TokenAuditor(ambient, stores.tokens(), stores.catalog(), site.scopes);
    hosts = new AllowedHosts(site.baseUrl.host(), site.allowSubdomains);
    var listings = new RecentListings(ambient, stores.catalog());
    usage =
        new UsageRecorder(
            ambient,
            uses -> {
              stores.usageLog().record(uses);
              uses.forEach(use -> listings.forget(use.token().key()));
            });
    sweeper = new TokenSweeper(ambient, stores.tokens(), stores.catalog());
    tokens =
        new TokenService(
            ambient, stores.tokens(), stores.catalog(), callerLock, listings, stamps, site.scopes);
    var uidKeys = new UidKeys(stores.uidKeys(), stamps);
    Optional<IdCache> ids = site.allocator.map(allocator -> new IdCache(allocator, uidKeys));
    users =
        new UserInfoService(
            ambient,
            site.directory,
            ids,
            site.idRules(),
            new DirectoryPolicy(site.directoryCacheLifetime, usernames),
            stamps.store());
    quotas =
        new QuotaService(
            ambient, site.quotas, stores.quotaOverrides(), stores.requestCounter(), actions);
    history =
        new HistoryService(
            ambient, stores.tokenChanges(), stores.tokenUses(), stores.adminEvents());
    admins = new AdminService(stores.admins(), actions);
    profiles =
        new ProfileService(new ProfileSources(users, quotas, site.systemGroups, profileWorkers));
    var sessions =
        new SessionTokens(ambient, stores.tokens(), stores.catalog(), site.tokenLifetime);
    var delegator = new Delegator(ambient, stores.tokens(), stores.catalog(), site.tokenLifetime);
    Optional<ScopeCheck> scopeCheck =
        site.directory
            .filter(unused -> site.recheckScopes)
            .map(
                unused ->
                    new ScopeCheck(
                        ambient,
                        users,
                        site.mapping().scopes(),
                        stores.admins(),
                        site.directoryCacheLifetime));
    var authenticator = new Authenticator(ambient, tokens, stores.accounts(), usage, scopeCheck);
    var aliases = new Aliases(stores.bindings(), stores.accounts(), stores.catalog(), ids, uidKeys);
    owners =
        new UsernameOwners(
            ambient,
            stores.bindings(),
            stores.tokens(),
            stores.catalog(),
            aliases,
            stamps,
            site.isGitHub());
    var deletion =
        new UserDeletion(
            actions,
            stores.admins(),
            stores.accounts(),
            stores.catalog(),
            sessions,
            owners,
            stamps);
    accounts =
        new AccountService(
            ambient,
            stores.accounts(),
            tokens,
            actions,
            deletion,
            new Sightings(
                stores.catalog(), stores.tokenChanges(), stores.admins(), stores.bindings(), users),
            owners,
            aliases);
    impersonation =
        new ImpersonationService(
            ambient, tokens, sessions, users, accounts, actions, site.impersonationLifetime);
    access =
        new AccessService(
            ambient, authenticator, users, quotas, delegator, hosts, site.tokenLifetime, listeners);
    var issuer =
        new SessionIssuer(
            users,
            new LoginMetadata(site.directory.isPresent(), ids, site.mapping()),
            admins,
            accounts,
            sessions,
            owners,
            site.scopes,
            usernames,
            strongLogin);
    login =
        new LoginService(
            ambient,
            site.provider,
            issuer,
            tokens,
            new BrowserTokens(tokens, stores.tokens(), sessions, impersonation),
            new LinkGrounds(
                stamps, admins, accounts, users, stores.tokens(), authenticator.unrecorded()),
            stores.links(),
            stores.returnUrls(),
            site.baseUrl,
            site.afterLogoutUrl.orElse(site.baseUrl),
            listeners);
    signInLinks = new SignInLinkService(login, accounts, actions, site.provider.isEmpty());
    openId =
        site.openId.map(
            settings ->
                new OpenIdService(
                    ambient,
                    settings,
                    new ClientService(
                        ambient,
                        settings,
                        stores.clients(),
                        tokens,
                        actions,
                        new ClientTokens(stamps, stores.catalog(), sessions)),
                    stores.codes(),
                    access,
                    sessions,
                    stamps,
                    users));
    Futures.repeat(background, FIRST_FLUSH, FLUSH_PAUSE, usage::flush);
  }

  public static GafaelfawrBuilder builder() {
    return new GafaelfawrBuilder();
  }

  public TokenService tokens() {
    return tokens;
  }

  public AccessService access() {
    return access;
  }

  public UserInfoService users() {
    return users;
  }

  public ProfileService profiles() {
    return profiles;
  }

  public QuotaService quotas() {
    return quotas;
  }

  public HistoryService history() {
    return history;
  }

  public AdminService admins() {
    return admins;
  }

  public AccountService accounts() {
    return accounts;
  }

  public ImpersonationService impersonation() {
    return impersonation;
  }

  public LoginService login() {
    return login;
  }

  public SignInLinkService signInLinks() {
    return signInLinks;
  }

  /** Returns the OpenID Connect provider, if the site is one. */
  public Optional<OpenIdService> openId() {
    return openId;
  }

  public TokenAuditor auditor() {
    return auditor;
  }

  /** Returns the address at which browsers reach the site. */
  public WebUrl baseUrl() {
    return baseUrl;
  }

  /** Returns the scopes that tokens may have. */
  public Scopes knownScopes() {
    return knownScopes;
  }

  /** Returns which usernames the site accepts. Read every name that comes as input with it. */
  public UsernamePolicy usernames() {
    return usernames;
  }

  /** Returns which scopes need a strong login, if any do. */
  public Optional<StrongLogin> strongLogin() {
    return strongLogin;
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
    users.check(stores.admins().list().stream().findFirst().orElse(Username.of("nobody")));
  }

  /** What a round of maintenance did. */
  public record Maintenance(long expiredTokens, long trimmedHistory) {}

  /** Moves expired tokens to the history, and drops history older than 365 days. */
  public Maintenance maintain() {
    owners.reconcile();
    var done = new Maintenance(sweeper.expire(), history.trim());
    if (!listeners.all().isEmpty()) {
      TokenCatalog.Census census = stores.catalog().census(clock.instant());
      listeners.tell(listener -> listener.counted(census));
    }
    return done;
  }

  /** Writes out what is waiting, and stops the gateway's threads. */
  @Override
  public void close() {
    background.shutdown();
    storeWorkers.shutdown();
    profileWorkers.shutdown();
    directoryWorkers.shutdown();
    usage.flush();
  }
}
