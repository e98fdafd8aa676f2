package io.gafaelfawr.adapters.http.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.access.Decision.Reason;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.user.Scopes;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Words the refusals of one rule, with their {@code WWW-Authenticate} challenges. */
public final class Challenge {
  private enum Schemes {
    BEARER,
    BASIC,
    BOTH
  }

  private final String realm;
  private final Schemes schemes;
  private final Scopes scopes;
  private final @Nullable Challenge both;
  private final Map<Reason, Refusal> refusals = new ConcurrentHashMap<>();

  public Challenge(String realm, boolean basic, Scopes scopes) {
    this(realm, basic ? Schemes.BASIC : Schemes.BEARER, scopes);
  }

  private Challenge(String realm, Schemes schemes, Scopes scopes) {
    this.realm = realm;
    this.schemes = schemes;
    this.scopes = scopes;
    this.both = schemes == Schemes.BEARER ? new Challenge(realm, Schemes.BOTH, scopes) : null;
  }

  /** Returns this with Basic offered too, if it is not already. */
  public Challenge withBothSchemes() {
    return both == null ? this : both;
  }

  public Refusal refusal(Reason reason) {
    return refusals.computeIfAbsent(reason, this::word);
  }

  public Refusal invalidRequest(String message) {
    return challenged(400, "invalid_request", message, "");
  }

  private Refusal word(Reason reason) {
    return switch (reason) {
      case NO_CREDENTIALS ->
          unauthenticated("no_authorization", "Authentication is required", header(""));
      case LIFETIME_TOO_SHORT ->
          unauthenticated(
              "invalid_token",
              "The token ends too soon",
              header(error("invalid_token", "The token ends too soon")));
      case INVALID_TOKEN -> challenged(401, "invalid_token", "The token is not valid", "");
      case MISSING_SCOPE ->
          challenged(
              403,
              "insufficient_scope",
              "The token lacks a required scope",
              ", scope=\"" + String.join(" ", scopes.names()) + "\"");
      case RESTRICTED ->
          challenged(403, "insufficient_scope", "This is open only to another user or service", "");
      case SERVICE_FORBIDDEN ->
          challenged(403, "insufficient_scope", "Your quota for this service is zero", "");
      case ACCOUNT_FROZEN -> plain(403, "account_frozen", "The account is frozen");
      case ACCOUNT_EXPIRED -> plain(403, "account_expired", "The account has expired");
      case RATE_LIMITED ->
          plain(429, "rate_limited", "The rate limit for this service is exceeded");
      case PREFLIGHT_REJECTED ->
          plain(403, "cors_preflight_rejected", "Requests from that origin are not allowed");
      case OPTIONS_NOT_SUPPORTED ->
          plain(404, "options_not_supported", "OPTIONS is supported only for CORS preflights");
    };
  }

  /** The reference gives these two a lone object as their detail, and clients rely on it. */
  private static Refusal unauthenticated(String type, String message, String challenge) {
    ObjectNode body = Json.object();
    body.putObject("detail").put("msg", message).put("type", type);
    return new Refusal(401, body.toString(), Optional.of(challenge), false);
  }

  private Refusal challenged(int status, String type, String message, String more) {
    return Refusal.of(status, type, message)
        .asDenial(Optional.of(header(error(type, message) + more)));
  }

  private static Refusal plain(int status, String type, String message) {
    return Refusal.of(status, type, message).asDenial(Optional.empty());
  }

  private static String error(String type, String message) {
    return ", error=\"" + type + "\", error_description=\"" + message + "\"";
  }

  private String header(String bearerDetails) {
    String basic = "Basic realm=\"" + realm + "\"";
    String bearer = "Bearer realm=\"" + realm + "\"" + bearerDetails;
    return switch (schemes) {
      case BEARER -> bearer;
      case BASIC -> basic;
      // In one header, since nginx passes on no more. Basic leads, since a client that reads only
      // the first challenge is one that waits to be asked, and those with tokens send them unasked.
      case BOTH -> basic + ", " + bearer;
    };
  }
}
