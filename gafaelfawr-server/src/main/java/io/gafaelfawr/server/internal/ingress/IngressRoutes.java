package io.gafaelfawr.server.internal.ingress;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableList;
import io.gafaelfawr.access.AccessRequest;
import io.gafaelfawr.access.AccessService;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.server.internal.http.Challenge;
import io.gafaelfawr.server.internal.http.ClientAddress;
import io.gafaelfawr.server.internal.http.Presented;
import io.gafaelfawr.server.internal.http.Refusal;
import io.gafaelfawr.server.internal.http.SessionCookie;
import io.gafaelfawr.server.internal.input.Input;
import io.gafaelfawr.server.internal.log.LogContext;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.server.internal.site.Metrics;
import io.gafaelfawr.server.internal.site.Site;
import io.gafaelfawr.user.Scopes;
import java.util.Optional;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Answers {@code /ingress/*}. It runs on Jetty's selector thread, so nothing here may block. */
public final class IngressRoutes {
  /** The paths that this answers, for the OpenAPI document. */
  public static final ImmutableList<String> PATHS =
      ImmutableList.of(
          "/ingress/auth",
          "/ingress/anonymous",
          "/ingress/forward",
          "/ingress/forward/anonymous",
          "/ingress/envoy/{rule}/{path}");

  private final AccessService access;
  private final Site site;
  private final Refusal forged;
  private final SessionCookie cookie;
  private final ClientAddress addresses;
  private final DecisionLog log;

  /** Caffeine admits by frequency, so a flood of distinct queries leaves the busy rules in. */
  private final Cache<String, IngressRule> rules =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .maximumWeight(4 << 20)
          .<String, IngressRule>weigher((query, rule) -> 1000 + 10 * query.length())
          .build();

  public IngressRoutes(
      Site site, SessionCookie cookie, ClientAddress addresses, LogSink sink, Metrics metrics) {
    this.access = site.gate().access();
    this.site = site;
    this.forged =
        new Challenge(site.baseUrl().host(), false, Scopes.of())
            .invalidRequest("Only the proxy may set X-Auth-Request-* headers");
    this.cookie = cookie;
    this.addresses = addresses;
    this.log = new DecisionLog(sink, metrics);
  }

  /** Answers the request if its path is one of these, and returns whether it was. */
  public boolean handle(Request request, Response response, Callback callback) {
    ProxyDialect dialect = ProxyDialect.of(Strings.nullToEmpty(request.getHttpURI().getPath()));
    if (dialect == null) {
      return false;
    }
    var verdict =
        new Verdict(dialect, request, response, callback, Presented.in(request.getHeaders()));
    try {
      Optional<String> query = dialect.rule(request.getHttpURI());
      if (isForged(request.getHeaders())) {
        verdict.refuse(forged);
      } else if (query.isEmpty()) {
        verdict.passAnonymously();
      } else {
        decide(
            rule(query.get()),
            new Asked(
                dialect.method(request),
                dialect.url(request),
                addresses.of(request),
                request.getBeginNanoTime()),
            verdict);
      }
    } catch (RuntimeException e) {
      verdict.refuse(Refusal.of(e));
    }
    return true;
  }

  /** A proxy that cannot remove every such header asks us to refuse the request instead. */
  private static boolean isForged(HttpFields headers) {
    return headers.contains("X-Gafaelfawr-Refuse-Forged")
        && headers.stream()
            .anyMatch(
                header ->
                    header.getLowerCaseName().replace('_', '-').startsWith("x-auth-request-"));
  }

  /** Returns where to log in, if the client is a browser and the proxy wants it sent there. */
  private Optional<WebUrl> loginUrl(IngressRule rule, Asked asked, Verdict verdict) {
    HttpFields headers = verdict.request().getHeaders();
    if (!rule.allowCookies()
        || rule.basic()
        || headers.contains(HttpHeader.AUTHORIZATION)
        || !(asked.method().equals("GET") || asked.method().equals("HEAD"))) {
      return Optional.empty();
    }
    String returnTo =
        verdict.dialect() == ProxyDialect.NGINX
            ? headers.get("X-Gafaelfawr-Return-To")
            : rule.loginRedirect() && isNavigation(headers) ? asked.url() : null;
    return Optional.ofNullable(returnTo).map(site::loginUrl);
  }

  /**
   * Browsers send {@code Sec-Fetch-Mode} only to secure origins; elsewhere, a page asks for HTML.
   */
  private static boolean isNavigation(HttpFields headers) {
    String mode = headers.get("Sec-Fetch-Mode");
    return !headers.contains("X-Requested-With")
        && (mode != null
            ? mode.equals("navigate")
            : Strings.nullToEmpty(headers.get(HttpHeader.ACCEPT)).contains("text/html"));
  }

  private IngressRule rule(String query) {
    IngressRule rule = rules.getIfPresent(query);
    if (rule == null) {
      rule = IngressRule.read(Input.ofQuery("query", query), site.baseUrl().host());
      access.validate(rule.access());
      rules.put(query, rule);
    }
    return rule;
  }

  private void decide(IngressRule rule, Asked asked, Verdict verdict) {
    Presented presented = verdict.presented();
    Optional<AccessRequest.Options> options = options(asked, verdict.request().getHeaders());
    Optional<Credentials> credentials =
        rule.allowCookies() ? cookie.credentials(presented) : Optional.empty();
    if (credentials.isEmpty() && options.isEmpty()) {
      Optional<Refusal> objection = presented.objection(rule.challenge());
      if (objection.isPresent()) {
        log.malformed(asked, rule, objection.get());
        verdict.refuse(objection.get());
        return;
      }
      credentials = presented.authorization().token().map(Credentials::of);
    }
    Futures.whenDone(
        access.decide(
            new AccessRequest(credentials, asked.address(), asked.url(), options), rule.access()),
        (decision, failure) -> {
          try {
            if (decision == null) {
              log.failed(asked, rule);
              fail(asked, requireNonNull(failure), verdict);
            } else {
              answer(decision, rule, asked, verdict);
            }
          } catch (RuntimeException e) {
            verdict.callback().failed(e);
          }
        });
  }

  private static Optional<AccessRequest.Options> options(Asked asked, HttpFields headers) {
    if (!asked.method().equals("OPTIONS")) {
      return Optional.empty();
    }
    return Optional.of(
        new AccessRequest.Options(
            Optional.ofNullable(headers.get(HttpHeader.ORIGIN)),
            headers.contains(HttpHeader.ACCESS_CONTROL_REQUEST_METHOD)));
  }

  private void answer(Decision decision, IngressRule rule, Asked asked, Verdict verdict) {
    log.decided(asked, rule, decision);
    if (decision instanceof Decision.Allowed allowed) {
      verdict.allow(allowed, rule.useAuthorization());
    } else if (decision instanceof Decision.Denied denied) {

      verdict.deny(denied, rule, () -> loginUrl(rule, asked, verdict));
    }
  }

  private void fail(Asked asked, Throwable failure, Verdict verdict) {
    LogContext.begin(asked.method(), asked.url(), asked.address());
    try {
      verdict.refuse(Refusal.of(failure));
    } finally {
      LogContext.end();
    }
  }
}
