package io.gafaelfawr.adapters.javalin.internal.openid;

import static io.gafaelfawr.adapters.javalin.internal.openid.OpenIdRoutes.provider;

import com.google.common.collect.Maps;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.Links;
import io.gafaelfawr.adapters.http.internal.Refusal;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.InvalidInputException;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.adapters.javalin.internal.login.LoginRoutes;
import io.gafaelfawr.login.LoginOutcome;
import io.gafaelfawr.openid.OAuthException;
import io.gafaelfawr.openid.OpenIdService;
import io.gafaelfawr.token.TokenData;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The provider's endpoints that browsers visit. */
public record BrowserRoutes(Gafaelfawr gate, ConsentPages pages, LoginRoutes logins) {
  private static final Refusal FOREIGN_FORM =
      Refusal.of(403, "invalid_csrf", "This form was not sent from this site's own page");

  public void addTo(Router router) {
    router.get(Discovery.AUTHORIZE, call -> authorize(call, call.query()));
    router.post(Discovery.AUTHORIZE, call -> authorize(call, call.form()));
    router.get(Discovery.DEVICE_PAGE, call -> device(call, call.query()));
    router.post(Discovery.DEVICE_PAGE, call -> device(call, call.form()));
    router.get(Discovery.LOGOUT, call -> logout(call, call.query()));
    router.post(Discovery.LOGOUT, call -> logout(call, call.form()));
  }

  private void authorize(Call call, Input request) {
    OpenIdService provider = provider(gate);
    List.of("client_id", "redirect_uri").forEach(name -> request.at(name).required());
    request.findings().check();
    Map<String, String> parameters = parameters(request);
    if (resentAsGet(call, Discovery.AUTHORIZE, parameters)) {
      return;
    }
    Optional<TokenData> session = call.door.signedIn(call);
    OpenIdService.Outcome outcome =
        isAnswer(call, parameters)
            ? provider.consent(parameters, session)
            : provider.authorize(parameters, session);
    if (outcome instanceof OpenIdService.ToClient back) {
      redirect(call, back.url());
    } else if (outcome instanceof OpenIdService.ToApp app) {
      redirect(call, app.uri());
    } else if (outcome instanceof OpenIdService.ToForm form) {
      call.send(pages.formPost(form));
    } else if (outcome instanceof OpenIdService.ToConsent question) {
      call.send(pages.consent(question, call.publicPath(Discovery.AUTHORIZE)));
    } else if (outcome instanceof OpenIdService.ToLogin login) {
      redirect(
          call,
          Links.login(gate, here(Discovery.AUTHORIZE, login.parameters()).toString())
              .withParameters(login.afresh() ? Map.of("prompt", "login") : Map.of())
              .withParameters(
                  login
                      .maxAge()
                      .map(age -> Map.of("max_age", Long.toString(age.toSeconds())))
                      .orElse(Map.of())));
    }
  }

  private void device(Call call, Input request) {
    OpenIdService provider = provider(gate);
    Map<String, String> parameters = parameters(request);
    Optional<TokenData> session = call.door.signedIn(call);
    String code = parameters.get("user_code");
    String action = call.publicPath(Discovery.DEVICE_PAGE);
    if (session.isEmpty()) {
      redirect(
          call,
          Links.login(
              gate,
              here(Discovery.DEVICE_PAGE, Maps.filterKeys(parameters, "user_code"::equals))
                  .toString()));
    } else if (code == null) {
      call.send(pages.codeEntry(action, Optional.empty()));
    } else {
      try {
        Optional<OpenIdService.ToConsent> question =
            isAnswer(call, parameters)
                ? provider.answerDevice(parameters, session.get())
                : Optional.of(provider.reviewDevice(code, session.get()));
        call.send(
            question
                .map(asked -> pages.device(asked, action))
                .orElseGet(() -> pages.deviceAnswered("allow".equals(parameters.get("decision")))));
      } catch (OAuthException e) {
        call.send(pages.codeEntry(action, Optional.of(e)));
      }
    }
  }

  private void logout(Call call, Input request) {
    OpenIdService provider = provider(gate);
    Map<String, String> parameters = parameters(request);
    if (resentAsGet(call, Discovery.LOGOUT, parameters)) {
      return;
    }
    if (isAnswer(call, parameters) && !"allow".equals(parameters.get("decision"))) {
      redirect(call, gate.baseUrl().resolve("/auth/tokens"));
      return;
    }
    // Someone whose account is stopped can still log out.
    Optional<TokenData> session =
        call.session()
            .credentials()
            .flatMap(
                credentials -> gate.access().authenticate(credentials, call.address()).token());
    OpenIdService.Logout logout = provider.reviewLogout(parameters, session);
    if (logout.question().isPresent()) {
      call.send(
          pages.logout(
              session.orElseThrow(), logout.question().get(), call.publicPath(Discovery.LOGOUT)));
      return;
    }
    LoginOutcome outcome = logins.logout(call, Optional.empty());
    if (outcome instanceof LoginOutcome.Failed) {
      logins.reply(call, outcome);
    } else {
      logout
          .destination()
          .ifPresentOrElse(uri -> redirect(call, uri), () -> logins.saySignedOut(call));
    }
  }

  private static Map<String, String> parameters(Input request) {
    return request
        .singleValues()
        .orElseThrow(
            () -> InvalidInputException.of("value_error", "a parameter is repeated", "query"));
  }

  /** A browser withholds our cookie from another site's POST, but sends it with the GET. */
  private boolean resentAsGet(Call call, String path, Map<String, String> parameters) {
    boolean resends = !call.isRead() && call.session().credentials().isEmpty();
    if (resends) {
      redirect(call, here(path, parameters));
    }
    return resends;
  }

  /** Returns whether a request answers one of our pages, and refuses another site's attempt. */
  private static boolean isAnswer(Call call, Map<String, String> parameters) {
    boolean answers = !call.isRead() && parameters.containsKey("decision");
    if (answers && !call.door.isFromOurPage(call)) {
      throw FOREIGN_FORM.thrown();
    }
    return answers;
  }

  private WebUrl here(String path, Map<String, String> parameters) {
    return gate.baseUrl().resolve(path).withParameters(parameters);
  }

  /** After a form, 307 would post its fields on to the client. */
  private static void redirect(Call call, Object url) {
    call.redirect(call.isRead() ? 307 : 303, url);
  }
}
