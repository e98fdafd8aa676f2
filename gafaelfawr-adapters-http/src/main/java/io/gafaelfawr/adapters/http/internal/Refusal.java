package io.gafaelfawr.adapters.http.internal;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.CharMatcher;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.http.internal.input.Problem;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.internal.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * An error reply.
 *
 * @param body JSON in ASCII, so that it can also travel in a header
 * @param inHeaders whether nginx is also given the status and body as headers
 */
public record Refusal(int status, String body, Optional<String> challenge, boolean inHeaders) {
  private static final Logger log = LoggerFactory.getLogger(Refusal.class);
  private static final CharMatcher NOT_ASCII = CharMatcher.inRange(' ', '~').negate();

  public static final Header JSON = new Header("Content-Type", "application/json");
  public static final Header UNCACHED = new Header("Cache-Control", "no-cache, no-store");

  /** The reply to a request that is shed. */
  public static final Refusal OVERLOADED =
      of(503, "overloaded", "The server is overloaded; try again later");

  /** The reply to a path that no route has. */
  public static final Refusal NO_ROUTE = of(404, "not_found", "There is no such route");

  /** The reply to a method that a route does not have. */
  public static final Refusal NO_METHOD =
      of(405, "method_not_allowed", "This route does not take that method");

  /** The reply to a path that readers may differ on. */
  public static final Refusal AMBIGUOUS_PATH =
      of(400, "invalid_request", "The path is ambiguous or has illegal characters");

  /** Returns a reply with one error. */
  public static Refusal of(int status, String type, String message, Object... location) {
    return of(status, List.of(new Problem(List.of(location), type, message)));
  }

  private static Refusal of(int status, List<Problem> problems) {
    ObjectNode body = Json.object();
    ArrayNode details = body.putArray("detail");
    for (Problem problem : problems) {
      ObjectNode detail =
          details.addObject().put("msg", problem.message()).put("type", problem.type());
      if (!problem.path().isEmpty()) {
        problem.path().forEach(detail.putArray("loc")::addPOJO);
      }
    }
    return new Refusal(status, body.toString(), Optional.empty(), false);
  }

  /** Returns the reply for whatever a route threw, and logs it if it is the system's fault. */
  public static Refusal of(Throwable thrown) {
    Throwable failure = Futures.unwrap(thrown);
    if (failure instanceof Thrown known) {
      return known.refusal;
    }
    if (failure instanceof InvalidInputException invalid) {
      return of(422, invalid.problems());
    }
    if (failure instanceof RefusedException refused) {
      return byRule(refused);
    }
    if (failure instanceof UnavailableException unavailable) {
      log.error("Request failed", unavailable);
      return byOutage(unavailable);
    }
    log.error("Uncaught error", failure);
    return of(500, "internal_error", "The server failed; its log has the cause");
  }

  /** Returns the reply for a rule's refusal; {@code missing} locates something not found. */
  public static Refusal byRule(RefusedException refused, Object... missing) {
    String type = Text.lower(refused.reason());
    String message = String.valueOf(refused.getMessage());
    return switch (refused.reason()) {
      case INVALID_TOKEN -> of(401, type, message);
      case PERMISSION_DENIED, ACCOUNT_FROZEN, ACCOUNT_EXPIRED -> of(403, type, message);
      case NOT_FOUND -> of(404, type, message, missing);
      case NOT_SUPPORTED -> of(404, type, message);
      case INVALID_SCOPES -> of(422, type, message, "body", "scopes");
      case INVALID_EXPIRES -> of(422, type, message, "body", "expires");
      case INVALID_MINIMUM_LIFETIME -> of(422, type, message, "query", "minimum_lifetime");
      case DUPLICATE_TOKEN_NAME -> of(409, type, message, "body", "token_name");
      case DUPLICATE_CLIENT -> of(409, type, message, "body", "id");
      case INVALID_CLIENT -> of(403, type, message, "query", "client_id");
      case RETURN_URI_MISMATCH -> of(403, type, message, "query", "return_uri");
      case LIMIT_REACHED -> of(422, type, message);
      case ALREADY_IMPERSONATING, NAME_TAKEN -> of(409, type, message);
      case DUPLICATE_ADMIN -> of(409, type, message, "body", "username");
    };
  }

  /** Messages name hosts, so the client is told only which kind of service failed. */
  private static Refusal byOutage(UnavailableException failure) {
    return switch (failure.source()) {
      case USER_DATA -> of(500, "user_info_failed", failure.getMessage());
      case LDAP, FIRESTORE ->
          of(
              500,
              "user_info_failed",
              "Cannot get user information from "
                  + (failure.source() == Source.LDAP ? "LDAP" : "Firestore"));
      case PROVIDER -> of(500, "provider_failed", "The login provider failed");
      case REDIS, DATABASE ->
          of(
              503,
              "store_unavailable",
              "A store (" + Text.lower(failure.source()) + ") is unavailable; try again later");
      case OVERLOAD -> OVERLOADED;
      case MAIL -> of(500, "mail_failed", "The mail server failed");
    };
  }

  /** Returns this as a refusal of authentication, which must not be cached. */
  Refusal asDenial(Optional<String> challenge) {
    return new Refusal(status, body, challenge, true);
  }

  public Refusal withStatus(int status) {
    return new Refusal(status, body, challenge, inHeaders);
  }

  /** Returns the whole reply. With {@code forNginx}, what it would not accept becomes 403. */
  public WebReply reply(boolean forNginx, List<Header> more) {
    var headers = new ArrayList<>(more);
    headers.add(JSON);
    challenge.ifPresent(value -> headers.add(new Header("WWW-Authenticate", value)));
    if (inHeaders || challenge.isPresent()) {
      headers.add(UNCACHED);
    }
    if (forNginx && inHeaders) {
      headers.add(new Header("X-Error-Status", Integer.toString(status)));
      headers.add(new Header("X-Error-Body", NOT_ASCII.replaceFrom(body, '?')));
    }
    return new WebReply(forNginx && inHeaders && status != 401 ? 403 : status, headers, body);
  }

  /** Returns the reply with an {@link ErrorPage} as its body. */
  public WebReply asPage(String html, List<Header> more) {
    var headers = new ArrayList<>(more);
    headers.addAll(ErrorPage.HEADERS);
    challenge.ifPresent(value -> headers.add(new Header("WWW-Authenticate", value)));
    return new WebReply(status, headers, html);
  }

  public WebReply reply() {
    return reply(false, List.of());
  }

  /** Returns an exception that ends a route with this reply. */
  public RuntimeException thrown() {
    return new Thrown(this);
  }

  private static final class Thrown extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient Refusal refusal;

    Thrown(Refusal refusal) {
      super(null, null, false, false);
      this.refusal = refusal;
    }
  }
}
