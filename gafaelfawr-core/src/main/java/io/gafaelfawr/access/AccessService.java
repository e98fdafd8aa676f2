package io.gafaelfawr.access;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.gafaelfawr.access.Decision.Allowed;
import io.gafaelfawr.access.Decision.Denied;
import io.gafaelfawr.access.Decision.Reason;
import io.gafaelfawr.access.internal.Authenticator;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.event.internal.Listeners;
import io.gafaelfawr.internal.Ambient;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.quota.QuotaService;
import io.gafaelfawr.quota.RateLimit;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.token.internal.Delegator;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.UserInfoService;
import io.gafaelfawr.user.UserMetadata;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * Decides requests, in this order: authenticate, lifetime, scopes, restrictions, rate limit,
 * delegate. When a store or the directory fails there is no decision, but an {@link
 * UnavailableException}.
 */
public final class AccessService {
  private final Authenticator authenticator;
  private final UserInfoService users;
  private final QuotaService quotas;
  private final Delegator delegator;
  private final AllowedHosts hosts;
  private final Duration longestMinimum;
  private final Listeners listeners;
  private final Ambient ambient;

  /** Whether this is the twin that {@link #dryRun} makes, which leaves no trace. */
  private final boolean dry;

  /** Called by {@code Gafaelfawr}, with parts that the module does not export. */
  @SuppressWarnings("exports")
  public AccessService(
      Ambient ambient,
      Authenticator authenticator,
      UserInfoService users,
      QuotaService quotas,
      Delegator delegator,
      AllowedHosts hosts,
      Duration tokenLifetime,
      Listeners listeners) {
    this.listeners = listeners;
    this.authenticator = authenticator;
    this.users = users;
    this.quotas = quotas;
    this.delegator = delegator;
    this.hosts = hosts;
    this.longestMinimum = tokenLifetime.minus(TokenService.MINIMUM_LIFETIME);
    this.ambient = ambient;
    this.dry = false;
  }

  private AccessService(AccessService real) {
    this.listeners = real.listeners;
    this.authenticator = real.authenticator.unrecorded();
    this.users = real.users;
    this.quotas = real.quotas;
    this.delegator = real.delegator;
    this.hosts = real.hosts;
    this.longestMinimum = real.longestMinimum;
    this.ambient = real.ambient;
    this.dry = true;
  }

  /**
   * Returns the decision that a request would get now, waiting for it. It spends no quota, makes no
   * child token, allocates no ID, records no use and tells no listener. So a pass has no child, and
   * may lack its details.
   */
  public Decision dryRun(AccessRequest request, AccessRule rule) {
    return Futures.await(new AccessService(this).decide(request, rule));
  }

  /** Returns the decision for a token, waiting for it if need be. */
  public Decision check(Token token, AccessRule rule) {
    return Futures.await(decide(AccessRequest.of(token), rule));
  }

  /** Returns whose credentials these are, under no rule and with no look-up of the user. */
  public Decision authenticate(Credentials credentials, Optional<InetAddress> address) {
    return Futures.await(identify(credentials, address));
  }

  /** Returns what {@link #authenticate} does, without blocking. */
  public CompletionStage<Decision> identify(
      Credentials credentials, Optional<InetAddress> address) {
    return authenticator.authenticate(credentials, address);
  }

  /**
   * Throws {@link RefusedException} for a rule that asks more life of a token than a new session
   * has, since logging in again could never satisfy it.
   */
  public void validate(AccessRule rule) {
    if (rule.minimumLifetime.isPresent()
        && rule.minimumLifetime.get().compareTo(longestMinimum) > 0) {
      throw new RefusedException(
          RefusedException.Reason.INVALID_MINIMUM_LIFETIME,
          "A minimum lifetime is at most " + longestMinimum.toSeconds() + " seconds on this site");
    }
  }

  /**
   * Returns the decision without blocking. The stage is already complete when everything is cached
   * and no rate limit applies.
   *
   * @throws RefusedException if {@link #validate} does
   */
  public CompletionStage<Decision> decide(AccessRequest request, AccessRule rule) {
    validate(rule);
    if (request.options().isPresent()) {
      return completedFuture(rule.conditions.decideOptions(request.options().get(), hosts));
    }
    if (request.credentials().isEmpty()) {
      return completedFuture(Denied.because(Reason.NO_CREDENTIALS));
    }
    return authenticator
        .authenticate(request.credentials().get(), request.address())
        .thenCompose(
            identity ->
                identity instanceof Allowed
                    ? authorize(identity.token().orElseThrow(), request, rule)
                        .thenApply(decision -> announce(decision, rule))
                    : completedFuture(identity));
  }

  private Decision announce(Decision decision, AccessRule rule) {
    if (dry) {
      return decision;
    }
    if (decision instanceof Allowed) {
      listeners.tell(
          listener ->
              listener.allowed(
                  decision.token().orElseThrow().username(), rule.service(), decision.rateLimit()));
    } else if (decision.rateLimit().isPresent()) {
      listeners.tell(
          listener ->
              listener.rateLimited(
                  decision.token().orElseThrow().username(), decision.rateLimit().get()));
    }
    return decision;
  }

  private CompletionStage<Decision> authorize(
      TokenData token, AccessRequest request, AccessRule rule) {
    Optional<Reason> objection =
        rule.conditions.objection(token.summary(), request.url(), hosts, ambient.clock());
    if (objection.isPresent()) {
      return completedFuture(new Denied(objection.get(), Optional.of(token), Optional.empty()));
    }
    return users
        .membership(token)
        .thenCompose(
            user ->
                // An allocator has an ID for everyone, so asking it could only leave a trace.
                rule.details.isEmpty() || (dry && users.hasAllocator())
                    ? limit(token, user, UserDetails.NONE, request, rule)
                    : details(token, user, rule)
                        .thenCompose(details -> limit(token, user, details, request, rule)));
  }

  private CompletionStage<UserDetails> details(
      TokenData token, UserInfoService.Membership user, AccessRule rule) {
    List<GroupName> groups =
        rule.details.contains(UserDetails.Kind.GROUPS) ? user.groups() : List.of();
    boolean uid = rule.details.contains(UserDetails.Kind.UID);
    boolean gid = rule.details.contains(UserDetails.Kind.GID);
    return (uid || gid ? users.ids(token, uid) : completedFuture(UserMetadata.NONE))
        .thenApply(
            ids ->
                new UserDetails(
                    groups, ids.uid().filter(unused -> uid), ids.gid().filter(unused -> gid)));
  }

  private CompletionStage<Decision> limit(
      TokenData token,
      UserInfoService.Membership user,
      UserDetails details,
      AccessRequest request,
      AccessRule rule) {
    if (rule.service().isEmpty()) {
      return pass(token, user.email(), details, Optional.empty(), request, rule);
    }
    String service = rule.service().get();
    CompletionStage<Optional<RateLimit>> standing =
        dry
            ? quotas.preview(token.username(), user::groups, service)
            : quotas.consume(token.username(), user::groups, service);
    return standing.thenCompose(
        limit ->
            limit.isPresent() && limit.get().exceeded()
                ? completedFuture(overLimit(token, limit.get()))
                : pass(token, user.email(), details, limit, request, rule));
  }

  private static Decision overLimit(TokenData token, RateLimit limit) {
    return limit.limit() == 0
        ? new Denied(Reason.SERVICE_FORBIDDEN, Optional.of(token), Optional.empty())
        : new Denied(Reason.RATE_LIMITED, Optional.of(token), Optional.of(limit));
  }

  private CompletionStage<Decision> pass(
      TokenData token,
      Optional<String> email,
      UserDetails details,
      Optional<RateLimit> limit,
      AccessRequest request,
      AccessRule rule) {
    if (rule.delegation.isEmpty() || dry) {
      return completedFuture(
          new Allowed(Optional.of(token), email, Optional.empty(), limit, details));
    }
    return delegator
        .delegate(
            token, rule.delegation.get(), rule.minimumLifetime.orElseThrow(), request.address())
        .thenApply(
            child ->
                child.isEmpty()
                    ? Denied.because(Reason.INVALID_TOKEN)
                    : new Allowed(
                        Optional.of(token), email, child.map(TokenData::token), limit, details));
  }
}
