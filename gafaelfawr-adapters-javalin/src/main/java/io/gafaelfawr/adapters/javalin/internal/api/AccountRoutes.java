package io.gafaelfawr.adapters.javalin.internal.api;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.Credentials;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import java.util.Optional;

/** Freezing accounts, and impersonation. */
public record AccountRoutes(Gafaelfawr gate) {
  private static final String ACCOUNT = Router.API + "/users/{username}/account";
  private static final String IMPERSONATION = Router.API + "/impersonation";

  public void addTo(Router router) {
    router.get(ACCOUNT, call -> reply(call, gate.accounts().get(call.caller(), call.username())));
    router.put(ACCOUNT, this::setAccount);
    router.get(
        Router.API + "/users/{username}/directory",
        call ->
            call.json(
                Json.object()
                    .put("listed", gate.profiles().isInDirectory(call.caller(), call.username()))));
    router.delete(
        Router.API + "/users/{username}/tokens",
        call -> {
          gate.accounts().revokeAllTokens(call.caller(), call.username());
          call.noContent();
        });
    router.put(IMPERSONATION, this::impersonate);
    router.get(
        IMPERSONATION,
        call -> {
          TokenData target =
              gate.impersonation()
                  .find(call.door.ownToken(call), second(call))
                  .orElseThrow(() -> RefusedException.notFound("No impersonation is under way"));
          call.json(Json.object().put("username", target.username().value()));
        });
    router.delete(
        IMPERSONATION,
        call -> {
          TokenData session = call.door.ownToken(call);
          gate.impersonation().end(session, second(call), call.address());
          if (second(call).isPresent()) {
            call.setSession(call.session().withCredentials(Credentials.of(session.token())));
          }
          call.noContent();
        });
  }

  private void setAccount(Call call) {
    Caller caller = call.admin();
    Input body = call.body();
    var account =
        new Account(
            body.at("frozen").flag(false),
            body.at("expires").time(),
            body.at("reason")
                .as(text -> text.isEmpty() ? text : Text.line("a reason", text))
                .filter(text -> !text.isEmpty()));
    // A reply has these two as well, and may be sent back.
    body.at("username");
    body.at("known");
    // The state is replaced whole, so a field that was passed over would thaw the account.
    body.findings().rejectUnknownKeys();
    body.findings().check();
    gate.accounts().set(caller, call.username(), account);
    reply(call, account);
  }

  private void reply(Call call, Account account) {
    call.json(Views.account(call.username(), account, gate.accounts().isKnown(call.username())));
  }

  private void impersonate(Call call) {
    TokenData session = call.door.ownToken(call);
    if (call.session().credentials().isEmpty()) {
      throw RefusedException.denied("Impersonation needs a browser's cookie");
    }
    Caller.of(session, call.address()).require(Scope.ADMIN_TOKEN);
    Input body = call.body();
    Optional<Username> target = call.username(body.at("username").required());
    body.findings().check();
    Token token =
        gate.impersonation().begin(session, second(call), target.orElseThrow(), call.address());
    call.setSession(
        call.session().withCredentials(new Credentials(session.token(), Optional.of(token))));
    call.json(Json.object().put("username", target.orElseThrow().value()));
  }

  private static Optional<Token> second(Call call) {
    return call.session().credentials().flatMap(Credentials::impersonation);
  }
}
