package io.gafaelfawr.adapters.javalin.internal.login;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.Links;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Pages;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.people.AccessRequestService;
import java.util.Map;
import java.util.Optional;

/** The page on which people manage their tokens, and administrators the site. */
public record TokenPage(Gafaelfawr gate) {
  static final String PATH = "/auth/tokens";

  public void addTo(Router router) {
    router.get(PATH, this::show);
  }

  private void show(Call call) {
    if (call.door.signedIn(call).isEmpty()) {
      WebUrl here =
          gate.hosts()
              .admit(call.origin() + call.publicPath(PATH))
              .orElse(gate.baseUrl().resolve(PATH));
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
            "links",
            Boolean.toString(gate.signInLinks().isEnabled()),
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
}
