package io.gafaelfawr.adapters.http.internal.ingress;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRequest;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.DecisionReport;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.adapters.http.internal.Disguises;
import io.gafaelfawr.adapters.http.internal.ErrorPage;
import io.gafaelfawr.adapters.http.internal.Links;
import io.gafaelfawr.adapters.http.internal.LogContext;
import io.gafaelfawr.adapters.http.internal.Presented;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.adapters.http.internal.RefusalPages;
import io.gafaelfawr.adapters.http.internal.SessionCookie;
import io.gafaelfawr.internal.Text;
import java.net.InetAddress;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Takes a request's credentials to the core for a decision, and reports it. Nothing here blocks.
 */
public final class Examiner {
  /** Well under what proxies take in a reply's headers. */
  private static final int MAX_LOGIN_URL = 32_768;

  private static final Optional<String> COOKIE = Optional.of("cookie");

  private record Report(
      Asked asked,
      @Override Optional<String> tokenSource,
      @Override AccessRule rule,
      @Override String outcome,
      @Override Optional<Decision> decision)
      implements DecisionReport {
    @Override
    public String method() {
      return asked.method();
    }

    @Override
    public String url() {
      return asked.url();
    }

    @Override
    public Optional<InetAddress> address() {
      return asked.address();
    }

    @Override
    public long elapsedNanos() {
      return System.nanoTime() - asked.startNanos();
    }
  }

  private final Gafaelfawr gate;
  private final SessionCookie cookie;
  private final RefusalPages pages;
  private final Consumer<DecisionReport> observer;

  public Examiner(Gafaelfawr gate, RefusalPages pages, Consumer<DecisionReport> observer) {
    this.pages = pages;
    this.gate = gate;
    this.cookie = new SessionCookie(gate);
    this.observer = observer;
  }

  /** Returns the ruling. A failure is a ruling too. */
  public CompletionStage<Ruling> examine(
      IngressRule rule, Asked asked, WebRequest request, Presented presented) {
    if (!rule.access().allowsCookies()) {
      return examine(rule, asked, request, presented, Optional.empty());
    }
    if (presented.sessionCookies().size() < 2) {
      return examine(rule, asked, request, presented, cookie.credentials(presented));
    }
    return cookie
        .choose(presented)
        .handle(
            (chosen, failure) ->
                chosen == null
                    ? explain(failed(rule, asked, failure), rule, request, false)
                    : examine(rule, asked, request, presented, chosen))
        .thenCompose(ruling -> ruling);
  }

  private CompletionStage<Ruling> examine(
      IngressRule rule,
      Asked asked,
      WebRequest request,
      Presented presented,
      Optional<Credentials> session) {
    CompletableFuture<Ruling> ruling =
        decide(rule, asked, request, presented, session).toCompletableFuture();
    return ruling.getNow(null) instanceof Ruling.Passed
        ? ruling
        : ruling.thenCompose(made -> explain(made, rule, request, session.isPresent()));
  }

  /** Gives a refusal its page, if a person is there to read it. */
  private CompletionStage<Ruling> explain(
      Ruling ruling, IngressRule rule, WebRequest request, boolean session) {
    if (!(ruling instanceof Ruling.Refused refused)) {
      return completedFuture(ruling);
    }
    return refused.denied().isPresent() && ErrorPage.isNavigation(request)
        ? pages
            .of(refused.refusal(), refused.denied().get(), rule.access(), session)
            .thenApply(refused::shownAs)
        : completedFuture(refuse(refused.refusal(), refused.denied(), request));
  }

  /** Returns a refusal whose page, if one is wanted, only repeats its words. */
  Ruling.Refused refuse(Refusal refusal, Optional<Decision.Denied> denied, WebRequest request) {
    return new Ruling.Refused(
        refusal,
        denied,
        ErrorPage.isNavigation(request) ? Optional.of(pages.of(refusal)) : Optional.empty());
  }

  private CompletionStage<Ruling> decide(
      IngressRule rule,
      Asked asked,
      WebRequest request,
      Presented presented,
      Optional<Credentials> session) {
    Optional<AccessRequest.Options> options = options(asked.method(), request);
    if (options.isPresent()) {
      Optional<String> disguise = Disguises.ofOptions(request, asked.url());
      if (disguise.isPresent()) {
        observer.accept(
            new Report(
                asked, Optional.empty(), rule.access(), "invalid_request", Optional.empty()));
        return completedFuture(
            Ruling.Refused.with(rule.challenge(request).invalidRequest(disguise.get())));
      }
    }
    Optional<Credentials> credentials = session;
    Optional<String> source =
        credentials.isPresent()
            ? COOKIE
            : options.isEmpty() ? presented.authorization().source() : Optional.empty();
    if (credentials.isEmpty() && options.isEmpty()) {
      Optional<Refusal> objection = presented.objection(rule.challenge(request));
      if (objection.isPresent()) {
        observer.accept(
            new Report(
                asked,
                source,
                rule.access(),
                objection.get().status() == 401 ? "invalid_token" : "invalid_request",
                Optional.empty()));
        return completedFuture(Ruling.Refused.with(objection.get()));
      }
      credentials = presented.authorization().token().map(Credentials::of);
    }
    try {
      return gate.access()
          .decide(
              new AccessRequest(credentials, asked.address(), asked.url(), options), rule.access())
          .handle(
              (decision, failure) ->
                  decision == null
                      ? failed(rule, asked, failure)
                      : decided(rule, asked, request, source, decision));
    } catch (RuntimeException e) {
      return completedFuture(failed(rule, asked, e));
    }
  }

  /** Returns the CORS headers of a request, if the client's method is {@code OPTIONS}. */
  static Optional<AccessRequest.Options> options(String method, WebRequest request) {
    return method.equals("OPTIONS")
        ? Optional.of(
            new AccessRequest.Options(
                request.header("Origin"),
                request.header("Access-Control-Request-Method").isPresent()))
        : Optional.empty();
  }

  private Ruling decided(
      IngressRule rule,
      Asked asked,
      WebRequest request,
      Optional<String> source,
      Decision decision) {
    if (decision instanceof Decision.Denied denied) {
      observer.accept(
          new Report(
              asked, source, rule.access(), Text.lower(denied.reason()), Optional.of(decision)));
      return new Ruling.Refused(
          rule.challenge(request).refusal(denied.reason()), Optional.of(denied), Optional.empty());
    }
    observer.accept(new Report(asked, source, rule.access(), "allowed", Optional.of(decision)));
    return new Ruling.Passed((Decision.Allowed) decision, source.equals(COOKIE));
  }

  private Ruling failed(IngressRule rule, Asked asked, Throwable failure) {
    observer.accept(new Report(asked, Optional.empty(), rule.access(), "error", Optional.empty()));
    LogContext.begin(asked.method(), asked.url(), asked.address());
    try {
      return Ruling.Refused.with(Refusal.of(failure));
    } finally {
      LogContext.end();
    }
  }

  /**
   * Returns where to log in, if the client is a browser that is opening a page and the rule sends
   * those there.
   */
  public Supplier<Optional<WebUrl>> loginUrl(IngressRule rule, Asked asked, WebRequest request) {
    return () ->
        rule.loginRedirect() ? loginUrl(rule, asked, request, asked.url()) : Optional.empty();
  }

  /** Returns where to log in and then go on to a URL, if a login could help this client. */
  Optional<WebUrl> loginUrl(IngressRule rule, Asked asked, WebRequest request, String returnTo) {
    return loginUrl(gate.baseUrl(), rule.access(), asked.method(), request, returnTo);
  }

  static Optional<WebUrl> loginUrl(
      WebUrl baseUrl, AccessRule rule, String method, WebRequest request, String returnTo) {
    boolean helps =
        ErrorPage.isNavigation(request)
            && rule.allowsCookies()
            && !rule.challengesWithBasic()
            && request.header("Authorization").isEmpty()
            && (method.equals("GET") || method.equals("HEAD"));
    return helps
        ? Optional.of(Links.login(baseUrl, returnTo))
            .filter(url -> url.toString().length() <= MAX_LOGIN_URL)
        : Optional.empty();
  }
}
