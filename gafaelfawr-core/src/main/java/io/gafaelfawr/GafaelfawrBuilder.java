package io.gafaelfawr;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Preconditions.checkState;

import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.event.GateListener;
import io.gafaelfawr.login.LoginProvider;
import io.gafaelfawr.login.PasskeyVerifier;
import io.gafaelfawr.login.StrongLogin;
import io.gafaelfawr.notice.MailSender;
import io.gafaelfawr.openid.OpenIdSettings;
import io.gafaelfawr.quota.QuotaRules;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.user.GroupMapping;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.IdAllocator;
import io.gafaelfawr.user.IdRules;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserDirectory;
import io.gafaelfawr.user.Username;
import io.gafaelfawr.user.UsernamePolicy;
import io.gafaelfawr.user.internal.DirectoryPolicy;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Describes a site. Only {@link #storage} is required. */
public final class GafaelfawrBuilder {
  private static final Scopes REQUIRED_SCOPES =
      Scopes.copyOf(List.of(Scope.ADMIN_TOKEN, Scope.ADMIN_USERINFO, Scope.USER_TOKEN));

  private @Nullable Stores stores;
  Scopes scopes = REQUIRED_SCOPES;
  private GroupMapping.Builder groupMapping = GroupMapping.builder();
  private final IdRules.Builder idRules = IdRules.builder();
  Duration tokenLifetime = Duration.ofDays(30);
  Duration impersonationLifetime = Duration.ofHours(2);
  WebUrl baseUrl = WebUrl.parse("http://localhost");
  Optional<WebUrl> afterLogoutUrl = Optional.empty();
  boolean allowSubdomains;
  UsernamePolicy usernames = UsernamePolicy.STRICT;
  Optional<LoginProvider> provider = Optional.empty();
  Optional<StrongLogin> strongLogin = Optional.empty();
  Optional<UserDirectory> directory = Optional.empty();
  Optional<IdAllocator> allocator = Optional.empty();
  boolean accessRequests;
  boolean delivers = true;
  Optional<MailSender> mail = Optional.empty();
  Optional<PasskeyVerifier> passkeys = Optional.empty();
  boolean privateGroups;
  boolean recheckScopes;
  Duration directoryCacheLifetime = DirectoryPolicy.DEFAULT.cacheLifetime();
  Set<GroupName> systemGroups = Set.of();
  QuotaRules quotas = QuotaRules.NONE;
  Optional<OpenIdSettings> openId = Optional.empty();
  final List<GateListener> listeners = new ArrayList<>();
  Optional<Clock> clock = Optional.empty();
  RandomGenerator random = new SecureRandom();

  GafaelfawrBuilder() {}

  public GafaelfawrBuilder storage(Stores stores) {
    this.stores = stores;
    return this;
  }

  /** Sets the scopes that tokens may have, besides the three that the gateway itself uses. */
  public GafaelfawrBuilder scopes(Scopes scopes) {
    this.scopes = scopes.plus(REQUIRED_SCOPES);
    return this;
  }

  /** Gives a scope to the sessions of a group's members. */
  public GafaelfawrBuilder grant(Scope scope, GroupName group) {
    groupMapping.grant(scope.value(), group.value());
    return this;
  }

  /** Sets which groups grant which scopes, in place of any earlier grants. */
  public GafaelfawrBuilder groupMapping(GroupMapping mapping) {
    groupMapping = mapping.toBuilder();
    return this;
  }

  /**
   * Puts these users in a group, besides any members that the provider or directory gives it. The
   * group has a GID only from those, or from an allocator.
   */
  public GafaelfawrBuilder localGroup(GroupName group, Collection<Username> members) {
    idRules.localGroup(group, members);
    return this;
  }

  /** Puts everyone but bots in a group, as {@link #localGroup} does. */
  public GafaelfawrBuilder localGroupOfEveryone(GroupName group) {
    idRules.localGroupOfEveryone(group);
    return this;
  }

  /** Sets how long sessions and delegated tokens last: 30 days by default, ten minutes at least. */
  public GafaelfawrBuilder tokenLifetime(Duration lifetime) {
    checkArgument(
        lifetime.compareTo(TokenService.MINIMUM_LIFETIME.multipliedBy(2)) >= 0,
        "a token lifetime is at least 10 minutes");
    this.tokenLifetime = lifetime.truncatedTo(ChronoUnit.SECONDS);
    return this;
  }

  /** Sets how long an impersonation lasts: two hours by default, a second at least. */
  public GafaelfawrBuilder impersonationLifetime(Duration lifetime) {
    checkArgument(lifetime.toSeconds() >= 1, "an impersonation lasts at least a second");
    this.impersonationLifetime = lifetime.truncatedTo(ChronoUnit.SECONDS);
    return this;
  }

  /** Sets the site's URL, whose host return URLs and CORS origins must have. */
  public GafaelfawrBuilder baseUrl(WebUrl url) {
    this.baseUrl = url;
    return this;
  }

  /** Counts hosts under the base URL's as the site's own. */
  public GafaelfawrBuilder allowSubdomains(boolean allow) {
    this.allowSubdomains = allow;
    return this;
  }

  /**
   * Sets where a browser goes after logout. By default that is the base URL or, with passkeys, a
   * page that says so.
   */
  public GafaelfawrBuilder afterLogoutUrl(WebUrl url) {
    this.afterLogoutUrl = Optional.of(url);
    return this;
  }

  /** Sets which usernames the site accepts: the strict ones by default. */
  public GafaelfawrBuilder usernames(UsernamePolicy policy) {
    this.usernames = policy;
    return this;
  }

  /** Returns the policy set so far, by which to read the names in other settings. */
  public UsernamePolicy usernames() {
    return usernames;
  }

  /** Sets where people log in. With no provider, they sign in by one-time links. */
  public GafaelfawrBuilder provider(LoginProvider provider) {
    this.provider = Optional.of(provider);
    return this;
  }

  /** Lets people sign in with passkeys, for as long as the site has no login provider. */
  public GafaelfawrBuilder passkeys(PasskeyVerifier verifier) {
    this.passkeys = Optional.of(verifier);
    return this;
  }

  /** Tells people by mail of what happens to their accounts. */
  public GafaelfawrBuilder mail(MailSender sender) {
    this.mail = Optional.of(sender);
    return this;
  }

  /** Keeps some scopes from sessions whose login the provider does not report as strong. */
  public GafaelfawrBuilder strongLogin(StrongLogin rule) {
    this.strongLogin = Optional.of(rule);
    return this;
  }

  /** Keeps each login that is refused for want of a group, for an administrator to review. */
  public GafaelfawrBuilder accessRequests(boolean keep) {
    this.accessRequests = keep;
    return this;
  }

  public GafaelfawrBuilder directory(UserDirectory directory) {
    this.directory = Optional.of(directory);
    return this;
  }

  /** Sets how long the directory's answers are kept: five minutes by default, a second at least. */
  public GafaelfawrBuilder directoryCacheLifetime(Duration lifetime) {
    checkArgument(lifetime.toSeconds() >= 1, "a cache lifetime is at least a second");
    this.directoryCacheLifetime = lifetime;
    return this;
  }

  /**
   * Makes a person's token count only for those mapped scopes that their groups grant now, as the
   * setting {@code ldap.recheckScopes} does. It has no effect without a directory.
   */
  public GafaelfawrBuilder recheckScopes(boolean recheck) {
    this.recheckScopes = recheck;
    return this;
  }

  public GafaelfawrBuilder allocator(IdAllocator allocator) {
    this.allocator = Optional.of(allocator);
    return this;
  }

  /** Gives each user a private group, as the setting {@code ldap.addUserGroup} does. */
  public GafaelfawrBuilder privateGroups(boolean privateGroups) {
    this.privateGroups = privateGroups;
    return this;
  }

  /** Sets the groups that a listing of the directory shows as the site's own. */
  public GafaelfawrBuilder systemGroups(Collection<GroupName> groups) {
    this.systemGroups = Set.copyOf(groups);
    return this;
  }

  public GafaelfawrBuilder quotas(QuotaRules quotas) {
    this.quotas = quotas;
    return this;
  }

  /** Makes the gateway an OpenID Connect provider. */
  public GafaelfawrBuilder openId(OpenIdSettings settings) {
    this.openId = Optional.of(settings);
    return this;
  }

  /**
   * Sets whether this process delivers notices, as it does by default. A short-lived program that
   * shares a server's storage should leave them to the server.
   */
  public GafaelfawrBuilder deliverNotices(boolean deliver) {
    this.delivers = deliver;
    return this;
  }

  /** Adds a listener to decisions, logins and administrative actions. */
  public GafaelfawrBuilder listener(GateListener listener) {
    listeners.add(listener);
    return this;
  }

  /** Sets the clock. The default is the storage's. */
  public GafaelfawrBuilder clock(Clock clock) {
    this.clock = Optional.of(clock);
    return this;
  }

  /** Sets the source of keys and secrets, which must be secure and safe between threads. */
  public GafaelfawrBuilder random(RandomGenerator random) {
    this.random = random;
    return this;
  }

  IdRules idRules() {
    return idRules
        .gitHub(isGitHub())
        .allocator(allocator.isPresent())
        .addUserGroup(privateGroups)
        .recheckScopes(rechecks())
        .privilegedGroups(
            Stream.of(
                    quotas.groups().keySet(),
                    quotas.bypass(),
                    openId.map(OpenIdSettings::groupsWithDataRights).orElse(Set.of()))
                .flatMap(Set::stream)
                .toList())
        .groupMapping(mapping())
        .build();
  }

  GroupMapping mapping() {
    return groupMapping.build();
  }

  boolean rechecks() {
    return recheckScopes && directory.isPresent();
  }

  boolean isGitHub() {
    return provider.filter(LoginProvider::isGitHub).isPresent();
  }

  /** Returns the gateway, or throws {@link IllegalStateException} if the settings conflict. */
  public Gafaelfawr build() {
    if (stores == null) {
      throw new IllegalStateException("storage is required");
    }
    Scopes unknown = mapping().scopes().minus(scopes);
    checkState(unknown.isEmpty(), "groups grant unknown scopes: %s", unknown);
    checkState(
        !isGitHub() || (directory.isEmpty() && allocator.isEmpty()),
        "GitHub excludes a directory and an allocator");
    checkState(
        strongLogin.stream().allMatch(rule -> scopes.containsAll(rule.scopes())),
        "strongLogin names unknown scopes");
    checkState(mail.isEmpty() || stores.outbox().isPresent(), "mail needs storage with an outbox");
    return new Gafaelfawr(this, stores);
  }
}
