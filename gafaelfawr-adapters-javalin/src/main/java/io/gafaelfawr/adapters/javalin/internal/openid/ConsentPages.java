package io.gafaelfawr.adapters.javalin.internal.openid;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.WebReply;
import io.gafaelfawr.adapters.http.internal.FormPage;
import io.gafaelfawr.openid.OAuthException;
import io.gafaelfawr.openid.OpenIdClient;
import io.gafaelfawr.openid.OpenIdService;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Scope;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;

/** The pages on which the provider asks a person something. */
public record ConsentPages(Guard guard) {
  private static final ImmutableMap<String, String> CLAIMS =
      ImmutableMap.of(
          "profile", "Your full name",
          "email", "Your email address",
          "groups", "The groups that you are in",
          "rubin", "Your data rights",
          "offline_access", "Keep its access after you sign out");

  WebReply consent(OpenIdService.ToConsent question, String action) {
    var page = new FormPage("Allow “" + question.client().id() + "” to use your account?");
    describe(page, question);
    String uri = question.asker();
    page.say(
        uri.startsWith("https:")
            ? "You will then go to " + WebUrl.parse(uri).host() + "."
            : "The answer goes to a program on this device. Allow it only if you have just started that program yourself.");
    return send(page.form("post", action, question.fields()).choice("Allow", "Deny"), 200);
  }

  WebReply device(OpenIdService.ToConsent question, String action) {
    var page =
        new FormPage("Let a device use your account?")
            .warn(
                "Go on only if you began this yourself, just now, and your device shows the code below. If someone sent you this link or this code, choose Deny: they would get access as you.")
            .point("Code", question.fields().getOrDefault("user_code", ""))
            .point("Asked from", question.asker());
    describe(page, question);
    page.say(
        "It keeps this access after you sign out here, until you revoke it on your token page.");
    return send(page.form("post", action, question.fields()).choice("Allow", "Deny"), 200);
  }

  private void describe(FormPage page, OpenIdService.ToConsent question) {
    OpenIdClient client = question.client();
    page.say(
        "The application “"
            + client.id()
            + "”"
            + client
                .description()
                .filter(text -> !text.isBlank())
                .map(text -> " (" + text + ")")
                .orElse("")
            + " asks to act as "
            + question.user()
            + ". It will learn who you are"
            + (question.scopes().isEmpty()
                    && Collections.disjoint(CLAIMS.keySet(), question.claims())
                ? "."
                : ", and get:"));
    question
        .scopes()
        .forEach(
            scope -> page.point(scope.value(), guard.scopeDescriptions().getOrDefault(scope, "")));
    Maps.filterKeys(CLAIMS, question.claims()::contains).forEach(page::point);
    if (question.scopes().contains(Scope.USER_TOKEN)
        || question.scopes().contains(Scope.ADMIN_TOKEN)) {
      page.warn("With this it can make other tokens, which stay when you revoke its access.");
    }
  }

  WebReply codeEntry(String action, Optional<OAuthException> problem) {
    var page = new FormPage("Connect a device");
    problem.ifPresent(refusal -> page.warn(refusal.getMessage() + "."));
    page.say(
            "Enter the code that your terminal or device shows. Never enter a code that someone else has given you.")
        .form("get", action, Map.of())
        .field("user_code", "Code")
        .button("Continue");
    return send(
        page,
        switch (problem.map(OAuthException::error).orElse("")) {
          case "" -> 200;
          case "slow_down" -> 429;
          case "access_denied" -> 403;
          default -> 404;
        });
  }

  WebReply deviceAnswered(boolean allowed) {
    return send(
        allowed
            ? new FormPage("The device is connected")
                .say("Go back to it; you can close this page.")
                .link(tokenPage(), "Your token page, where you can revoke its access")
            : new FormPage("The device was refused")
                .say("It got nothing. You can close this page."),
        200);
  }

  WebReply formPost(OpenIdService.ToForm form) {
    return new FormPage("Returning to " + form.action().host())
        .form("post", form.action().toString(), form.fields())
        .button("Continue")
        .submitAtOnce()
        .reply(200, "");
  }

  WebReply logout(TokenData session, Map<String, String> fields, String action) {
    var page =
        new FormPage("Sign out of " + guard.gate().baseUrl().host() + "?")
            .say("You are signed in as " + session.impersonator().orElse(session.username()) + ".");
    if (guard.gate().signInLinks().isEnabled()) {
      page.say(
          "To sign in again you will need a passkey, or a new invitation from an administrator. If you have no passkey, stay signed in and add one on your token page.");
    }
    return send(page.form("post", action, fields).choice("Sign out", "Stay signed in"), 200);
  }

  private WebUrl tokenPage() {
    return guard.gate().baseUrl().resolve("/auth/tokens");
  }

  private WebReply send(FormPage page, int status) {
    return page.reply(status, guard.errorFooter());
  }
}
