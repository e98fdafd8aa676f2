package io.gafaelfawr.adapters.javalin.internal.login;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.internal.ErrorPage;
import io.gafaelfawr.adapters.http.internal.FormPage;
import io.gafaelfawr.adapters.http.internal.Links;
import io.gafaelfawr.adapters.http.internal.SessionCookie;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Pages;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.LoginOutcome;
import io.gafaelfawr.login.LoginService;
import io.gafaelfawr.people.AccessRequestService;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.secret.Secret;
import io.javalin.http.HandlerType;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/** Where browsers log in, land, and log out. */
public record LoginRoutes(Gafaelfawr gate, SessionCookie cookie, String errorFooter) {
  private static final String TOKENS_PAGE = "/auth/tokens";

  /** Not {@code /login}, to which an application that has the plugin may post a form of its own. */
  private static final String ACCEPT = "/auth/invitation";

  private static final String INVITATION = "invitation";
  private static final int MAX_RETURN_URL = 8000;

  public void addTo(Router router) {
    router.get(TOKENS_PAGE, this::tokensPage);
    router.get(
        "/login",
        call -> {
          if (losesCookies(call) && call.query().at("state").isSet()) {
            // Any redirect from here would lead to another login, and so round again.
            fail(call, 500, "The sign-in could not be finished.");
            return;
          }
          if (call.context.method().equals(HandlerType.HEAD) && call.query().at("link").isSet()) {
            // Mail and chat programs check links this way, which must not use them up.
            call.noContent();
            return;
          }
          Optional<String> invitation = call.query().at(INVITATION).text();
          if (invitation.isPresent()) {
            offer(call, invitation.get());
            return;
          }
          LoginOutcome outcome = login(call);
          if (!outcome.session().equals(call.session())) {
            call.setSessionAndLogins(outcome.session());
          }
          reply(call, outcome);
        });
    router.post(ACCEPT, this::accept);
    router.get(
        "/logout",
        call -> {
          Optional<WebUrl> returnUrl =
              call.query().at("rd").text().filter(url -> !url.isEmpty()).map(this::admit);
          reply(call, logout(call, returnUrl));
        });
  }

  /**
   * Chat programs fetch a link to show a preview, so only the page's button spends an invitation.
   */
  private void offer(Call call, String code) {
    call.send(
        new FormPage("You are invited to " + gate.baseUrl().host())
            .say("This signs you in, in this browser. The invitation works once.")
            .form("post", call.publicPath(ACCEPT), Map.of(INVITATION, code))
            .button("Accept and sign in")
            .reply(200, errorFooter));
  }

  private void accept(Call call) {
    // Otherwise another site could sign a visitor in as whoever it holds an invitation for.
    Optional<Secret> code =
        call.form().at(INVITATION).secret().filter(unused -> call.door.isFromOurPage(call));
    if (code.isEmpty()) {
      fail(call, 403, "Open the invitation's link, and press its button.");
      return;
    }
    LoginOutcome outcome =
        gate.login()
            .acceptInvitation(
                call.session(), code.get(), gate.baseUrl().resolve(TOKENS_PAGE), visitor(call));
    if (outcome instanceof LoginOutcome.Redirect signedIn) {
      call.setSessionAndLogins(signedIn.session());
      call.redirect(303, signedIn.url());
    } else {
      reply(call, outcome);
    }
  }

  private static Visitor visitor(Call call) {
    return new Visitor(call.address(), call.header("User-Agent"));
  }

  /**
   * Ends every cookie's session, since a cookie for another domain or path outlives our deletion.
   */
  public LoginOutcome logout(Call call, Optional<WebUrl> returnUrl) {
    // Whatever came, even a cookie that cannot be read, is deleted.
    call.setSession(BrowserSession.EMPTY);
    return cookie.sessions(call.presented()).stream()
        .distinct()
        .map(session -> gate.login().logout(session, returnUrl, call.address()))
        .reduce((first, next) -> first instanceof LoginOutcome.Failed ? first : next)
        .orElseGet(() -> gate.login().logout(BrowserSession.EMPTY, returnUrl, call.address()));
  }

  private void tokensPage(Call call) {
    if (call.door.signedIn(call).isEmpty()) {
      WebUrl here =
          gate.hosts()
              .admit(call.origin() + call.publicPath(TOKENS_PAGE))
              .orElse(gate.baseUrl().resolve(TOKENS_PAGE));
      call.redirect(307, Links.login(gate, here.toString()));
      return;
    }
    Optional<AccessRequestService> requests = accessRequests();
    Pages.page(
        call,
        200,
        "tokens.html",
        Map.of(
            "directory",
            Boolean.toString(gate.users().hasDirectory()),
            "openid",
            Boolean.toString(gate.openId().isPresent()),
            "people",
            Boolean.toString(requests.isPresent()),
            "requests",
            Boolean.toString(requests.filter(AccessRequestService::isEnabled).isPresent())));
  }

  /** Returns nothing if the storage keeps no people. */
  private Optional<AccessRequestService> accessRequests() {
    try {
      return Optional.of(gate.accessRequests());
    } catch (RefusedException unsupported) {
      return Optional.empty();
    }
  }

  private LoginOutcome login(Call call) {
    LoginService login = gate.login();
    BrowserSession session = call.session();
    Input query = call.query();
    Optional<Secret> state = query.at("state").secret();
    return state
        .flatMap(unused -> query.at("iss").text())
        .flatMap(issuer -> login.checkIssuer(session, issuer))
        .or(
            () ->
                query
                    .at("code")
                    .secret()
                    .map(code -> login.finishFor(session, code, state, visitor(call))))
        .or(
            () ->
                query
                    .at("error")
                    .text()
                    .map(
                        error ->
                            login.fail(
                                session, error, query.at("error_description").text(), state)))
        .or(
            () ->
                query
                    .at("link")
                    .secret()
                    .map(
                        code ->
                            login.followLinkFor(
                                session, code, gate.baseUrl().resolve(TOKENS_PAGE), visitor(call))))
        .orElseGet(
            () ->
                begin(
                    session,
                    query,
                    query
                        .at("rd")
                        .text()
                        .filter(url -> !url.isEmpty())
                        .or(() -> call.header("X-Auth-Request-Redirect"))));
  }

  private LoginOutcome begin(BrowserSession session, Input query, Optional<String> returnUrl) {
    String asked = returnUrl.orElseThrow(() -> invalidUrl("a URL to return to is required"));
    if (asked.length() > MAX_RETURN_URL) {
      throw invalidUrl("may have at most 8,000 characters");
    }
    WebUrl url = admit(asked);
    Duration maxAge = Duration.ofSeconds(query.at("max_age").text().flatMap(Text::id).orElse(0L));
    LoginOutcome outcome =
        query.at("prompt").text().equals(Optional.of("login"))
            ? gate.login().beginAfresh(session, url, maxAge)
            : gate.login().begin(session, url);
    if (!cookie.fits(outcome.session())) {
      throw invalidUrl(
          "could not be stored, and is too long for a cookie; about 2,500 characters fit");
    }
    return outcome;
  }

  private WebUrl admit(String url) {
    return gate.hosts()
        .admit(url)
        .orElseThrow(() -> invalidUrl("must be an http or https URL at " + gate.baseUrl().host()));
  }

  private static InvalidInputException invalidUrl(String message) {
    return InvalidInputException.of("invalid_return_url", message, "query", "rd");
  }

  /** Redirects, or shows what failed. */
  public void reply(Call call, LoginOutcome outcome) {
    if (outcome instanceof LoginOutcome.Redirect redirect) {
      call.redirect(307, redirect.url());
    } else if (outcome instanceof LoginOutcome.Failed failed) {
      fail(call, failed.usersFault() ? 403 : 500, failed.message());
    }
  }

  private void fail(Call call, int status, String message) {
    ErrorPage page =
        new ErrorPage(
                status >= 500 ? "Something went wrong on our side" : "The sign-in did not succeed")
            .say(message);
    if (losesCookies(call)) {
      page.say(
          "Your browser cannot stay signed in here: this site's address, "
              + gate.baseUrl()
              + ", is plain HTTP, and browsers keep the session cookie only over HTTPS. The site's operator must serve it over HTTPS, and set baseUrl to the https address.");
    }
    call.send(new WebReply(status, ErrorPage.HEADERS, page.html(errorFooter)));
  }

  /** Returns whether a browser came with no cookie to a site whose cookies it must drop. */
  private boolean losesCookies(Call call) {
    return Links.isPlain(gate.baseUrl().toString())
        && !gate.hosts().isLoopback()
        && Links.isPlain(call.origin())
        && call.isNavigation()
        && call.presented().sessionCookies().isEmpty()
        && call.presented().loginCookies().isEmpty();
  }
}
