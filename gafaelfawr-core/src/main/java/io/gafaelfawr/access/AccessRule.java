package io.gafaelfawr.access;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.access.internal.Conditions;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Delegation;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** What a request must satisfy to pass, and what the application is then handed. */
public final class AccessRule {
  static {
    Conditions.readWith(rule -> rule.conditions);
  }

  private final Scopes scopes;
  private final boolean anyScope;
  private final boolean replaceAuthorization;
  private final boolean allowCookies;
  private final boolean basicChallenge;
  private final boolean basicForPrograms;
  private final Optional<String> service;
  final Conditions conditions;
  final Optional<Delegation> delegation;
  final Optional<Duration> minimumLifetime;

  final Set<UserDetails.Kind> details;

  private AccessRule(Builder builder) {
    details = Set.copyOf(builder.details);
    scopes = builder.scopes;
    anyScope = builder.anyScope;
    replaceAuthorization = builder.replaceAuthorization;
    allowCookies = builder.allowCookies;
    basicChallenge = builder.basicChallenge;
    basicForPrograms = builder.basicForPrograms;
    service = builder.service;
    delegation = builder.delegation;
    minimumLifetime =
        builder.minimumLifetime.or(
            () -> builder.delegation.map(unused -> TokenService.MINIMUM_LIFETIME));
    conditions =
        new Conditions(
            scopes,
            anyScope,
            minimumLifetime,
            builder.username,
            builder.onlyServices,
            builder.userDomain,
            builder.allowOptions,
            needsStores(builder));
  }

  private static List<String> needsStores(Builder rule) {
    var needs = new ArrayList<String>();
    rule.service.ifPresent(name -> needs.add("the rate limit of the service " + name));
    rule.delegation.ifPresent(unused -> needs.add("a delegated token"));
    if (rule.details.contains(UserDetails.Kind.UID)) {
      needs.add("a required UID");
    }
    return List.copyOf(needs);
  }

  /** Returns the rule that asks for every one of these scopes; with none, for any valid token. */
  public static AccessRule allOf(String... scopes) {
    return builder().allOf(Scopes.of(scopes)).build();
  }

  /** Returns the rule that asks for at least one of these scopes. */
  public static AccessRule anyOf(String... scopes) {
    return builder().anyOf(Scopes.of(scopes)).build();
  }

  public static Builder builder() {
    return new Builder();
  }

  public Scopes scopes() {
    return scopes;
  }

  public Optional<String> service() {
    return service;
  }

  /** Returns whether one of the scopes is enough. */
  public boolean acceptsAnyScope() {
    return anyScope;
  }

  /** Returns whether the application sees the child token, or nothing, as the authorization. */
  public boolean replacesAuthorization() {
    return replaceAuthorization;
  }

  /** Returns whether a browser's session counts. */
  public boolean allowsCookies() {
    return allowCookies;
  }

  /** Returns whether a client with no credentials is asked for a username and password. */
  public boolean challengesWithBasic() {
    return basicChallenge;
  }

  /** Returns whether a program that is no browser is offered Basic as well as Bearer. */
  public boolean offersBasicToPrograms() {
    return basicForPrograms;
  }

  /** Returns how long a token must still last. */
  public Optional<Duration> minimumLifetime() {
    return minimumLifetime;
  }

  /** Returns whether a pass comes with a child token. */
  public boolean delegates() {
    return delegation.isPresent();
  }

  /** Returns, in words, each limit on who may pass besides the scopes. */
  public List<String> restrictions() {
    var limits = new ArrayList<String>();
    conditions.username().ifPresent(user -> limits.add("only the user " + user));
    if (!conditions.onlyServices().isEmpty()) {
      limits.add(
          "only internal tokens of "
              + String.join(" or ", new TreeSet<>(conditions.onlyServices())));
    }
    if (conditions.userDomain()) {
      limits.add("only the user whom the first label of the host names");
    }
    return List.copyOf(limits);
  }

  /** Builds a rule, beginning with one that any valid token passes. */
  public static final class Builder {
    private Scopes scopes = Scopes.of();
    private boolean anyScope;
    private boolean replaceAuthorization;
    private boolean allowCookies = true;
    private boolean basicChallenge;
    private boolean basicForPrograms;
    private Optional<String> service = Optional.empty();
    private Optional<Username> username = Optional.empty();
    private Set<String> onlyServices = Set.of();
    private boolean userDomain;
    private boolean allowOptions;
    private Optional<Delegation> delegation = Optional.empty();
    private Optional<Duration> minimumLifetime = Optional.empty();

    private final Set<UserDetails.Kind> details = EnumSet.noneOf(UserDetails.Kind.class);

    private Builder() {}

    public Builder allOf(Scopes scopes) {
      this.scopes = scopes;
      this.anyScope = false;
      return this;
    }

    public Builder anyOf(Scopes scopes) {
      this.scopes = scopes;
      this.anyScope = true;
      return this;
    }

    /** Names the service, for its rate limit. */
    public Builder service(String service) {
      this.service = Optional.of(Text.service(service));
      return this;
    }

    /** Lets only this user pass. */
    public Builder onlyUser(Username username) {
      this.username = Optional.of(username);
      return this;
    }

    /** Lets only the internal tokens of these services pass. With none, there is no such limit. */
    public Builder onlyServices(Collection<String> services) {
      services.forEach(Text::service);
      this.onlyServices = Set.copyOf(services);
      return this;
    }

    /** Lets only the user named by the first label of the request's host pass. */
    public Builder userDomain(boolean userDomain) {
      this.userDomain = userDomain;
      return this;
    }

    /** Lets {@code OPTIONS} requests that are not CORS preflights pass unauthenticated. */
    public Builder allowOptions(boolean allowOptions) {
      this.allowOptions = allowOptions;
      return this;
    }

    /** Hands the application a child token. */
    public Builder delegate(Delegation delegation) {
      this.delegation = Optional.of(delegation);
      return this;
    }

    /**
     * Hides whatever authorization the client sent from the application, and puts the child token,
     * if there is one, in its place.
     */
    public Builder replaceAuthorization(boolean replace) {
      this.replaceAuthorization = replace;
      return this;
    }

    /**
     * Sets whether a browser's session counts, as it does by default, or only a token that is sent.
     */
    public Builder allowCookies(boolean allow) {
      this.allowCookies = allow;
      return this;
    }

    /**
     * Sets whether a client with no credentials is asked for a username and password, as Git needs.
     */
    public Builder challengeWithBasic(boolean basic) {
      this.basicChallenge = basic;
      return this;
    }

    /**
     * Sets whether a program that is no browser is offered Basic as well as Bearer, while browsers
     * still go to login. {@link #challengeWithBasic} overrides it.
     */
    public Builder offerBasicToPrograms(boolean offer) {
      this.basicForPrograms = offer;
      return this;
    }

    /** Puts a detail of the user in the pass. If that is the UID, a person who has none fails. */
    public Builder detail(UserDetails.Kind kind) {
      details.add(kind);
      return this;
    }

    /** Sets how long the token must still last: five minutes or more. */
    public Builder minimumLifetime(Duration lifetime) {
      checkArgument(
          lifetime.compareTo(TokenService.MINIMUM_LIFETIME) >= 0,
          "a minimum lifetime is at least 300 seconds");
      this.minimumLifetime = Optional.of(lifetime);
      return this;
    }

    public AccessRule build() {
      return new AccessRule(this);
    }
  }
}
