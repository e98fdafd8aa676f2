package io.gafaelfawr.adapters.http.internal.ingress;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.gafaelfawr.access.AccessRequest;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.AllowedHosts;
import io.gafaelfawr.access.Decision.Denied;
import io.gafaelfawr.access.Decision.Reason;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.access.internal.Conditions;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.adapters.http.GafaelfawrPrincipal;
import io.gafaelfawr.adapters.http.RequestGuard;
import io.gafaelfawr.adapters.http.Verdict;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.adapters.http.internal.Challenge;
import io.gafaelfawr.adapters.http.internal.ClientAddress;
import io.gafaelfawr.adapters.http.internal.Disguises;
import io.gafaelfawr.adapters.http.internal.ErrorPage;
import io.gafaelfawr.adapters.http.internal.Identity;
import io.gafaelfawr.adapters.http.internal.Links;
import io.gafaelfawr.adapters.http.internal.Presented;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.adapters.http.internal.RefusalPages;
import io.gafaelfawr.adapters.http.internal.ingress.RemoteGateway.Holder;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.history.IpNetwork;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.UserMetadata;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides requests with no stores: a gateway says whose they are, and the core checks the rule. */
public final class RemoteGuard implements RequestGuard {
  private static final Logger log = LoggerFactory.getLogger(RemoteGuard.class);
  private static final Refusal UNAVAILABLE =
      Refusal.of(
          503, "gateway_unavailable", "The authentication gateway is unavailable; try again later");

  private final RemoteGateway gateway;
  private final WebUrl baseUrl;
  private final AllowedHosts hosts;
  private final ClientAddress addresses;
  private final RefusalPages pages;
  private final Clock clock;

  public RemoteGuard(
      RemoteGateway gateway,
      WebUrl baseUrl,
      boolean subdomains,
      List<IpNetwork> proxies,
      Clock clock) {
    this.gateway = gateway;
    this.baseUrl = baseUrl;
    this.hosts = new AllowedHosts(baseUrl.host(), subdomains);
    this.addresses = new ClientAddress(proxies);
    this.pages =
        new RefusalPages(
            baseUrl,
            /* hasProvider= */ false,
            unused -> completedFuture(Account.OPEN),
            Map.of(),
            "");
    this.clock = clock;
  }

  @Override
  public void validate(AccessRule rule) {
    List<String> needs = Conditions.of(rule).needsStores();
    if (!needs.isEmpty()) {
      throw new IllegalArgumentException(
          "A guard that only asks a gateway cannot enforce a rule with "
              + String.join(" and ", needs)
              + "; have the proxy state that rule, or use a Guard with the stores");
    }
  }

  @Override
  public CompletionStage<Verdict> decide(WebRequest request, AccessRule rule) {
    var question = new Question(request, rule);
    return completedFuture(question).thenCompose(Question::decide).exceptionally(question::failed);
  }

  /** One request under one rule. */
  private final class Question {
    private final WebRequest request;
    private final AccessRule rule;
    private final Presented presented;
    private final Challenge challenge;
    private final String url;

    Question(WebRequest request, AccessRule rule) {
      this.request = request;
      this.rule = rule;
      this.presented = Presented.in(request.headers());
      this.challenge = IngressRule.of(rule, baseUrl.host()).challenge(request);
      this.url = Links.url(request, addresses.isFromProxy(request));
    }

    CompletionStage<Verdict> decide() {
      validate(rule);
      Optional<AccessRequest.Options> options = Examiner.options(request.method(), request);
      if (options.isPresent()) {
        return completedFuture(byOptions(options.get()));
      }
      if (!rule.allowsCookies() || presented.sessionCookies().isEmpty()) {
        return byToken();
      }
      // Sent together, the two would leave us unable to tell which one the gateway believed.
      return gateway
          .holderOfCookies(presented.sessionCookies())
          .thenCompose(
              holder ->
                  holder.isPresent() ? completedFuture(check(holder.get(), true)) : byToken());
    }

    private Verdict byOptions(AccessRequest.Options options) {
      Optional<String> disguise = Disguises.ofOptions(request, url);
      if (disguise.isPresent()) {
        return refuse(challenge.invalidRequest(disguise.get()));
      }
      return Conditions.of(rule).decideOptions(options, hosts) instanceof Denied denied
          ? refuse(challenge.refusal(denied.reason()))
          : pass(Optional.empty());
    }

    private CompletionStage<Verdict> byToken() {
      Optional<Refusal> objection = presented.objection(challenge);
      Optional<Token> token = presented.authorization().token();
      return objection.isEmpty() && token.isPresent()
          ? gateway.holderOf(token.get()).thenApply(holder -> check(holder, false))
          : completedFuture(
              refuse(objection.orElseGet(() -> challenge.refusal(Reason.NO_CREDENTIALS))));
    }

    private Verdict check(Holder holder, boolean byCookie) {
      Optional<Reason> objection = Conditions.of(rule).objection(holder.token(), url, hosts, clock);
      if (objection.isEmpty()) {
        UserMetadata user = holder.metadata();
        var identity =
            new Identity(
                holder.token(),
                byCookie,
                user.email(),
                Optional.empty(),
                () -> user,
                user::groupNames);
        return pass(Optional.of(new GafaelfawrPrincipal(identity)));
      }
      Refusal refusal = challenge.refusal(objection.get());
      return refusal.status() == 401
          ? refuse(refusal)
          : refuse(
              refusal,
              () ->
                  pages.of(
                      Denied.because(objection.get()),
                      holder.token(),
                      Account.OPEN,
                      rule,
                      byCookie));
    }

    Verdict failed(Throwable thrown) {
      Throwable failure = Futures.unwrap(thrown);
      if (failure instanceof RefusedException refused) {
        return refuse(
            switch (refused.reason()) {
              case INVALID_TOKEN -> challenge.refusal(Reason.INVALID_TOKEN);
              case ACCOUNT_FROZEN -> challenge.refusal(Reason.ACCOUNT_FROZEN);
              case ACCOUNT_EXPIRED -> challenge.refusal(Reason.ACCOUNT_EXPIRED);
              default ->
                  Refusal.of(403, "permission_denied", "The gateway refused these credentials");
            });
      }
      if (failure instanceof UnavailableException) {
        log.error("A request could not be decided", failure);
        return refuse(UNAVAILABLE);
      }
      return refuse(Refusal.of(failure));
    }

    private Verdict pass(Optional<GafaelfawrPrincipal> user) {
      return new Verdict.Pass(
          user, presented.shownUnder(rule, Optional.empty(), request.headers()), List.of());
    }

    private Verdict refuse(Refusal refusal) {
      return refuse(refusal, () -> pages.of(refusal));
    }

    private Verdict refuse(Refusal refusal, Supplier<String> page) {
      Optional<String> shown =
          ErrorPage.isNavigation(request) ? Optional.of(page.get()) : Optional.empty();
      return new Verdict.Refuse(
          new Ruling.Refused(refusal, Optional.empty(), shown)
              .toClient(() -> Examiner.loginUrl(baseUrl, rule, request.method(), request, url)));
    }
  }
}
