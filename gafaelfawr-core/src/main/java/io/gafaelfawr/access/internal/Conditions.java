package io.gafaelfawr.access.internal;

import static com.google.common.base.Preconditions.checkState;
import static java.util.Objects.requireNonNull;

import io.gafaelfawr.access.AccessRequest;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.Decision.Reason;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The checks of a rule that need no store, so that a gateway and its clients decide them alike.
 *
 * @param needsStores in words, whatever else the rule asks for
 */
public record Conditions(
    Scopes scopes,
    boolean anyScope,
    Optional<Duration> minimumLifetime,
    Optional<Username> username,
    Set<String> onlyServices,
    boolean userDomain,
    boolean allowOptions,
    List<String> needsStores) {
  private static final Decision UNAUTHENTICATED_PASS =
      new Decision.Allowed(Optional.empty(), Optional.empty(), Optional.empty(), Optional.empty());

  private static volatile @Nullable Function<AccessRule, Conditions> reader;

  /** Called once by {@link AccessRule}, where an accessor would be public for good. */
  public static void readWith(Function<AccessRule, Conditions> accessor) {
    checkState(reader == null);
    reader = accessor;
  }

  public static Conditions of(AccessRule rule) {
    return requireNonNull(reader).apply(rule);
  }

  /** Decides an {@code OPTIONS} request, whose credentials do not count. */
  public Decision decideOptions(AccessRequest.Options options, AllowedHosts hosts) {
    if (options.origin().isPresent() && options.requestsMethod()) {
      return hosts.admit(options.origin().get()).isPresent()
          ? UNAUTHENTICATED_PASS
          : Decision.Denied.because(Reason.PREFLIGHT_REJECTED);
    }
    return allowOptions && options.origin().isEmpty() && !options.requestsMethod()
        ? UNAUTHENTICATED_PASS
        : Decision.Denied.because(Reason.OPTIONS_NOT_SUPPORTED);
  }

  /** Returns why a live token may not reach a URL: its lifetime, its scopes, or a restriction. */
  public Optional<Reason> objection(
      TokenSummary token, String url, AllowedHosts hosts, Clock clock) {
    if (!lastsLongEnough(token, clock)) {
      return Optional.of(Reason.LIFETIME_TOO_SHORT);
    }
    Scopes held = token.grant().scopes();
    if (!(anyScope ? held.containsAny(scopes) : held.containsAll(scopes))) {
      return Optional.of(Reason.MISSING_SCOPE);
    }
    boolean rightUser = username.isEmpty() || username.get().equals(token.username());
    boolean rightService =
        onlyServices.isEmpty()
            || (token.type() == TokenType.INTERNAL
                && token.service().filter(onlyServices::contains).isPresent());
    boolean rightDomain = !userDomain || isDomainOf(token.username(), url, hosts);
    return rightUser && rightService && rightDomain
        ? Optional.empty()
        : Optional.of(Reason.RESTRICTED);
  }

  /** An impersonation is short by design, and logging in again would not lengthen it. */
  private boolean lastsLongEnough(TokenSummary token, Clock clock) {
    return minimumLifetime.isEmpty()
        || token.impersonator().isPresent()
        || token
            .grant()
            .lastsBeyond(
                Instant.ofEpochSecond(clock.instant().getEpochSecond() - 1)
                    .plus(minimumLifetime.get()));
  }

  /**
   * Returns whether a URL's host is under the site's, with the username as its first label. A name
   * with a dot is no label: {@code ada.nb} must not reach {@code ada.nb.<base>}, which is Ada's.
   */
  private static boolean isDomainOf(Username user, String url, AllowedHosts hosts) {
    return WebUrl.tryParse(url)
        .map(WebUrl::host)
        .filter(
            host ->
                host.endsWith("." + hosts.base())
                    && host.substring(0, host.indexOf('.')).equals(user.value()))
        .isPresent();
  }
}
