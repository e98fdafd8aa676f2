package io.gafaelfawr.adapters.javalin.internal.login;

import com.google.common.collect.Maps;
import com.google.common.html.HtmlEscapers;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.Links;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Pages;
import io.gafaelfawr.login.BrowserSession;
import io.gafaelfawr.login.PasskeyService;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/** The page on which a browser signs in with a passkey. */
record PasskeyPage(Gafaelfawr gate, PasskeyService passkeys, String footer) {
  /** Begins a sign-in, once {@code check} has accepted what the cookie is to hold. */
  void show(Call call, WebUrl returnUrl, Consumer<BrowserSession> check) {
    WebUrl named = passkeys.named(returnUrl);
    WebUrl there = Links.login(passkeys.named(gate.baseUrl()), named.toString());
    // The base URL may be a loopback address, to which a page at localhost has sent its browser.
    if (returnUrl.host().equals("localhost")
        && WebUrl.tryParse(call.origin()).filter(this::isAddress).isPresent()
        && isAddress(gate.baseUrl())) {
      call.redirect(307, there);
      return;
    }
    PasskeyService.Challenge begun = passkeys.begin(call.session(), named);
    check.accept(begun.session());
    call.setSessionAndLogins(begun.session());
    var slots =
        new HashMap<>(
            Maps.transformValues(
                Map.of(
                    "base",
                    call.publicPath(""),
                    "state",
                    begun.state().reveal(),
                    "challenge",
                    begun.challenge(),
                    "host",
                    passkeys.host(),
                    "origin",
                    passkeys.origin(),
                    "there",
                    there.toString()),
                HtmlEscapers.htmlEscaper()::escape));
    slots.put("footer", footer);
    Pages.page(call, 200, "passkey.html", slots);
  }

  private boolean isAddress(WebUrl url) {
    return !passkeys.named(url).equals(url);
  }
}
