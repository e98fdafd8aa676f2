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
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.LoginAttempt;
import io.gafaelfawr.login.LoginOutcome;
import io.gafaelfawr.login.LoginService;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.secret.Secret;
import io.javalin.http.HandlerType;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Where browsers log in, land, and log out. */
public record LoginRoutes(Gafaelfawr gate, SessionCookie cookie, String errorFooter) {
  private static final String SIGNED_OUT = "/auth/signed-out";

  /** Not {@code /login}, to which an application that has the plugin may post a form of its own. */
  private static final String ACCEPT = "/auth/invitation";

  private static final String INVITATION = "invitation";
  private static final int MAX_RETURN_URL = 8000;

  public void addTo(Router router) {
    router.get(SIGNED_OUT, this::signedOut);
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
          if (gate.passkeys().isPresent()
              && Stream.of("link", "state").noneMatch(name -> call.query().at(name).isSet())) {
            new PasskeyPage(gate, gate.passkeys().get(), errorFooter)
                .show(
                    call,
                    askedUrl(call).map(this::returnUrl).orElse(landing(call)),
                    this::requireFits);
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
          LoginOutcome outcome = logout(call, returnUrl);
          if (outcome instanceof LoginOutcome.Redirect left
              && left.url().equals(gate.baseUrl().resolve(SIGNED_OUT))) {
            call.redirect(307, here(call, SIGNED_OUT));
          } else {
            reply(call, outcome);
          }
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
        gate.login().acceptInvitation(call.session(), code.get(), landing(call), visitor(call));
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

  /** Someone may come here by a bookmark, so the page must not claim what is not so. */
  private void signedOut(Call call) {
    if (call.session()
        .credentials()
        .filter(held -> gate.access().authenticate(held, call.address()).token().isPresent())
        .isPresent()) {
      call.redirect(307, landing(call));
    } else {
      saySignedOut(call);
    }
  }

  public void saySignedOut(Call call) {
    call.send(
        new WebReply(
            200,
            ErrorPage.HEADERS,
            new ErrorPage("You are signed out")
                .link(landing(call), "Sign in again")
                .html(errorFooter)));
  }

  private WebUrl landing(Call call) {
    return here(call, TokenPage.PATH);
  }

  /** Each name of loopback has its own cookies, so a browser stays with the one that it came by. */
  private WebUrl here(Call call, String path) {
    WebUrl url = gate.baseUrl().resolve(path);
    return gate.hosts()
        .admit(call.origin())
        .filter(unused -> gate.hosts().isLoopback())
        .map(
            origin ->
                WebUrl.parse(
                    url.toString()
                        .replaceFirst(
                            "(?i)" + Pattern.quote("//" + url.host()), "//" + origin.host())))
        .orElse(url);
  }

  private LoginOutcome login(Call call) {
    LoginService login = gate.login();
    BrowserSession session = call.session();
    Input query = call.query();
    Optional<Secret> state = query.at("state").secret();
    Optional<String> assertion = query.at("passkey").text();
    if (assertion.isPresent() && gate.passkeys().isPresent()) {
      return gate.passkeys().get().finish(session, assertion.get(), state, visitor(call));
    }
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
                    .map(code -> login.followLinkFor(session, code, landing(call), visitor(call))))
        .orElseGet(() -> begin(session, query, askedUrl(call)));
  }

  private static Optional<String> askedUrl(Call call) {
    return call.query()
        .at("rd")
        .text()
        .filter(url -> !url.isEmpty())
        .or(() -> call.header("X-Auth-Request-Redirect"));
  }

  private WebUrl returnUrl(String asked) {
    if (asked.length() > MAX_RETURN_URL) {
      throw invalidUrl("may have at most 8,000 characters");
    }
    return admit(asked);
  }

  private LoginOutcome begin(BrowserSession session, Input query, Optional<String> asked) {
    WebUrl url = returnUrl(asked.orElseThrow(() -> invalidUrl("a URL to return to is required")));
    Duration maxAge = Duration.ofSeconds(query.at("max_age").text().flatMap(Text::id).orElse(0L));
    LoginOutcome outcome =
        query.at("prompt").text().equals(Optional.of("login"))
            ? gate.login().beginAfresh(session, url, maxAge)
            : gate.login().begin(session, url);
    requireFits(outcome.session());
    return outcome;
  }

  private void requireFits(BrowserSession session) {
    if (!cookie.fits(session)) {
      throw invalidUrl(
          "could not be stored, and is too long for a cookie; about 2,500 characters fit");
    }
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
    if (gate.passkeys().isPresent()) {
      Optional<Secret> state = call.query().at("state").secret();
      WebUrl wanted =
          call.session().attempts().stream()
              .filter(attempt -> state.equals(Optional.of(attempt.state())))
              .map(LoginAttempt::returnUrl)
              .findFirst()
              .orElse(landing(call));
      page.link(
          here(call, "/login").withParameters(Map.of("rd", wanted.toString())),
          "Sign in with a passkey");
    }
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
