package io.gafaelfawr.adapters.http.internal;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.access.Decision.Denied;
import io.gafaelfawr.access.Decision.Reason;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.adapters.http.internal.input.JsonText;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Scopes;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/**
 * Explains refusals to people.
 *
 * @param hasProvider whether the site is known to have a login provider, by which whoever signs out
 *     can come back
 * @param accounts finds the account that stopped a token
 * @param footer the operator's own HTML
 */
public record RefusalPages(
    WebUrl baseUrl,
    boolean hasProvider,
    Function<TokenData, CompletionStage<Account>> accounts,
    Map<Scope, String> descriptions,
    String footer) {
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("HH:mm:ss 'UTC on' d MMMM uuuu", Locale.US)
          .withZone(ZoneOffset.UTC);

  public RefusalPages(Gafaelfawr gate, Map<Scope, String> descriptions, String footer) {
    this(
        gate.baseUrl(),
        !gate.signInLinks().isEnabled(),
        gate.accounts()::behind,
        descriptions,
        footer);
  }

  /** Returns the page for a refusal of which nothing is known but its words. */
  public String of(Refusal refusal) {
    if (refusal.status() == 401) {
      return new ErrorPage("You are not signed in")
          .say("This request had no session or token, or one that has ended or ends too soon.")
          .say(
              "Sign in, then go back and try again. If this address takes only tokens, you can make one after you sign in.")
          .link(baseUrl.resolve("/auth/tokens"), "Sign in")
          .html(footer);
    }
    var page =
        new ErrorPage(
            refusal.status() >= 500
                ? "Something went wrong on our side"
                : "This request was refused");
    for (JsonNode problem : JsonText.parse(refusal.body()).findParents("msg")) {
      JsonNode place = problem.path("loc");
      String message = problem.path("msg").asText();
      if (place.isEmpty()) {
        page.say(message);
      } else {
        page.point(place.path(place.size() - 1).asText(), message);
      }
    }
    return page.html(footer);
  }

  /**
   * Returns the page for a denial, without blocking or failing.
   *
   * @param session whether the browser's session was denied, and not a token that it sent
   */
  public CompletionStage<String> of(
      Refusal refusal, Denied denied, AccessRule rule, boolean session) {
    if (denied.token().isEmpty() || refusal.status() == 401) {
      return completedFuture(of(refusal));
    }
    TokenData token = denied.token().get();
    // The remark is for the owner, and a token may be in an application's hands.
    CompletionStage<Account> account =
        isStopped(denied) && session
            ? accounts.apply(token).exceptionally(unused -> Account.OPEN)
            : completedFuture(Account.OPEN);
    return account.thenApply(state -> of(denied, token.summary(), state, rule, session));
  }

  /** Returns the page for the denial of a token that is live. */
  public String of(
      Denied denied, TokenSummary token, Account account, AccessRule rule, boolean session) {
    ErrorPage page = new ErrorPage(title(denied.reason())).say(who(token, session));
    explain(page, denied, token.grant().scopes(), rule, account);
    if (session) {
      offerWayOut(page, denied);
    }
    return page.html(footer);
  }

  /** With no provider, signing out can be for good. The token page knows, and warns. */
  private void offerWayOut(ErrorPage page, Denied denied) {
    WebUrl tokenPage = baseUrl.resolve("/auth/tokens");
    if (hasProvider) {
      page.link(baseUrl.resolve("/logout"), "Sign out");
    } else if (isStopped(denied)) {
      page.link(
          Links.login(baseUrl, tokenPage.toString()).withParameters(Map.of("prompt", "login")),
          "Sign in as someone else");
    } else {
      page.link(tokenPage, "Your account");
    }
  }

  private static boolean isStopped(Denied denied) {
    return denied.reason() == Reason.ACCOUNT_FROZEN || denied.reason() == Reason.ACCOUNT_EXPIRED;
  }

  private static String title(Reason reason) {
    return switch (reason) {
      case ACCOUNT_FROZEN -> "Your account is frozen";
      case ACCOUNT_EXPIRED -> "Your account has expired";
      case RATE_LIMITED -> "You have made too many requests";
      default -> "You do not have access to this page";
    };
  }

  private static String who(TokenSummary token, boolean session) {
    return session
        ? "You are signed in as "
            + token.impersonator().map(admin -> admin + ", acting as ").orElse("")
            + token.username()
            + "."
        : "This request used a token of " + token.username() + ".";
  }

  private void explain(
      ErrorPage page, Denied denied, Scopes held, AccessRule rule, Account account) {
    switch (denied.reason()) {
      case MISSING_SCOPE -> missing(page, rule, held);
      case ACCOUNT_FROZEN, ACCOUNT_EXPIRED -> {
        account
            .expires()
            .filter(unused -> denied.reason() == Reason.ACCOUNT_EXPIRED)
            .ifPresent(end -> page.say("The account expired at " + TIME.format(end) + "."));
        account.reason().ifPresent(reason -> page.point("Reason", reason));
        page.say("An administrator can restore the account. Its tokens are kept until then.");
      }
      case RATE_LIMITED ->
          denied
              .rateLimit()
              .ifPresent(
                  limit ->
                      page.say(
                              "Your limit of requests to "
                                  + limit.service()
                                  + " is "
                                  + limit.limit()
                                  + ", and you have reached it.")
                          .point("Try again", "after " + TIME.format(limit.reset())));
      case SERVICE_FORBIDDEN ->
          page.say("Your quota for " + rule.service().orElse("this service") + " is zero.");
      case RESTRICTED -> page.say("This page is open only to another user or service.");
      default -> page.say("The rule for this page does not admit you.");
    }
  }

  private void missing(ErrorPage page, AccessRule rule, Scopes held) {
    Scopes lacking = rule.scopes().minus(held);
    if (lacking.isEmpty()) {
      page.say("The rule for this page admits nobody.");
      return;
    }
    page.say(
        lacking.names().size() == 1
            ? "You lack a permission (a scope) that this page needs:"
            : rule.acceptsAnyScope()
                ? "This page needs one of these permissions (scopes), and you have none of them:"
                : "You lack these permissions (scopes), which this page needs:");
    lacking.forEach(scope -> page.point(scope.value(), descriptions.getOrDefault(scope, "")));
    page.say(
        "If you have just been given access, reload this page. "
            + (hasProvider
                ? "Access that comes from your login provider needs a new sign-in."
                : "If that does not help, ask an administrator."));
  }
}
