package io.gafaelfawr.adapters.javalin.internal.api;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.Links;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.http.internal.input.QuotaInput;
import io.gafaelfawr.adapters.http.internal.input.ScopeInput;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.login.LoginService;
import io.gafaelfawr.quota.QuotaRules;
import io.gafaelfawr.quota.internal.QuotaMaps;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.time.Duration;
import java.util.Optional;

/** The administrators, sign-in links, and quota overrides. */
public record AdminRoutes(Gafaelfawr gate) {
  private static final String ADMINS = Router.API + "/admins";
  private static final String LINKS = Router.API + "/sign-in-links";
  private static final String OVERRIDES = Router.API + "/quota-overrides";

  public void addTo(Router router) {
    router.get(
        ADMINS, call -> call.json(gate.admins().list(call.adminOrBootstrap()), Views::admin));
    router.post(ADMINS, this::addAdmin);
    router.delete(
        ADMINS + "/{username}",
        call -> {
          gate.admins().remove(call.adminOrBootstrap(), call.username());
          call.noContent();
        });
    router.get(
        OVERRIDES,
        call -> {
          call.token();
          Input query = call.query();
          boolean orEmpty = query.at("or_empty").flag(false);
          query.findings().check();
          call.json(
              Json.tree(
                  QuotaMaps.of(
                      orEmpty
                          ? gate.quotas().findOverrides().orElse(QuotaRules.NONE)
                          : gate.quotas().overrides())));
        });
    router.get(
        LINKS,
        call -> {
          call.admin();
          call.json(Json.object().put("enabled", gate.signInLinks().isEnabled()));
        });
    router.post(LINKS, this::createLink);
    router.put(OVERRIDES, this::setOverrides);
    router.delete(
        OVERRIDES,
        call -> {
          gate.quotas().deleteOverrides(call.adminOrBootstrap());
          call.noContent();
        });
  }

  private void addAdmin(Call call) {
    Caller caller = call.adminOrBootstrap();
    Input body = call.body();
    Optional<Username> username = call.username(body.at("username").required());
    body.findings().check();
    gate.admins().add(caller, username.orElseThrow());
    call.noContent();
  }

  private void createLink(Call call) {
    Caller caller = call.admin();
    Input body = call.body();
    Optional<Username> username = call.username(body.at("username").required());
    Scopes scopes = ScopeInput.read(body.at("scopes"));
    boolean invitation = body.at("invitation").flag(false);
    body.findings().check();
    WebUrl link =
        invitation
            ? Links.invitation(
                gate, gate.signInLinks().invite(caller, username.orElseThrow(), scopes))
            : Links.signIn(gate, gate.signInLinks().create(caller, username.orElseThrow(), scopes));
    Duration lifetime = invitation ? LoginService.INVITATION_LIFETIME : LoginService.LINK_LIFETIME;
    call.secretJson(
        201, Json.object().put("url", link.toString()).put("expires_in", lifetime.toSeconds()));
  }

  private void setOverrides(Call call) {
    Caller caller = call.adminOrBootstrap();
    Input body = call.body();
    QuotaRules overrides = QuotaInput.read(body);
    body.findings().rejectUnknownKeys();
    body.findings().check();
    gate.quotas().setOverrides(caller, overrides);
    call.json(Json.tree(QuotaMaps.of(overrides)));
  }
}
