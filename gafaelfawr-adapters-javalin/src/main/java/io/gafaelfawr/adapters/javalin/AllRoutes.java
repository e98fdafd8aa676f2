package io.gafaelfawr.adapters.javalin;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.internal.SessionCookie;
import io.gafaelfawr.adapters.javalin.internal.api.AccountRoutes;
import io.gafaelfawr.adapters.javalin.internal.api.AdminRoutes;
import io.gafaelfawr.adapters.javalin.internal.api.GroupRoutes;
import io.gafaelfawr.adapters.javalin.internal.api.HistoryRoutes;
import io.gafaelfawr.adapters.javalin.internal.api.PasskeyRoutes;
import io.gafaelfawr.adapters.javalin.internal.api.PeopleRoutes;
import io.gafaelfawr.adapters.javalin.internal.api.TokenRoutes;
import io.gafaelfawr.adapters.javalin.internal.api.UserRoutes;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.adapters.javalin.internal.login.LoginRoutes;
import io.gafaelfawr.adapters.javalin.internal.login.TokenPage;
import io.gafaelfawr.adapters.javalin.internal.openid.BrowserRoutes;
import io.gafaelfawr.adapters.javalin.internal.openid.ClientRoutes;
import io.gafaelfawr.adapters.javalin.internal.openid.ConsentPages;
import io.gafaelfawr.adapters.javalin.internal.openid.OpenIdRoutes;
import io.gafaelfawr.adapters.javalin.internal.site.SiteRoutes;

/** The routes that the plugin gives any application. */
final class AllRoutes {
  private AllRoutes() {}

  static void addTo(Router routes, Guard guard, SessionCookie cookie) {
    Gafaelfawr gate = guard.gate();
    var logins = new LoginRoutes(gate, cookie, guard.errorFooter());
    new SiteRoutes(gate).addTo(routes);
    logins.addTo(routes);
    new TokenRoutes(gate.tokens()).addTo(routes);
    new HistoryRoutes(gate.history()).addTo(routes);
    new UserRoutes(gate, guard.scopeDescriptions()).addTo(routes);
    new AdminRoutes(gate).addTo(routes);
    new AccountRoutes(gate).addTo(routes);
    new PeopleRoutes(gate).addTo(routes);
    new PasskeyRoutes(gate).addTo(routes);
    new GroupRoutes(gate).addTo(routes);
    new OpenIdRoutes(gate).addTo(routes);
    new BrowserRoutes(gate, new ConsentPages(guard), logins).addTo(routes);
    new ClientRoutes(gate).addTo(routes);
    new TokenPage(gate).addTo(routes);
  }
}
