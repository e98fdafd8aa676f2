package io.gafaelfawr.adapters.javalin.internal.api;

import io.gafaelfawr.adapters.http.internal.InfoViews;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.http.internal.input.ScopeInput;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.NewToken;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenEdit;
import io.gafaelfawr.token.TokenService;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Optional;

/** Creating, listing, editing and revoking tokens. */
public record TokenRoutes(TokenService tokens) {
  private static final String USER_TOKENS = Router.API + "/users/{username}/tokens";

  private enum Creatable {
    USER,
    SERVICE
  }

  public void addTo(Router router) {
    router.get(
        Router.API + "/token-info",
        call -> call.json(InfoViews.token(tokens.describe(call.token()))));
    router.post(Router.API + "/tokens", this::createForAnyone);
    router.get(
        USER_TOKENS,
        call -> call.json(tokens.list(call.caller(), call.username()), InfoViews::token));
    router.get(
        Router.API + "/service-tokens",
        call -> call.json(tokens.listServiceTokens(call.caller()), InfoViews::token));
    router.post(USER_TOKENS, this::createOwn);
    router.get(
        USER_TOKENS + "/{key}",
        call -> call.json(InfoViews.token(tokens.get(call.caller(), call.username(), call.key()))));
    router.patch(USER_TOKENS + "/{key}", this::edit);
    router.delete(
        USER_TOKENS + "/{key}",
        call -> {
          tokens.revoke(call.caller(), call.username(), call.key());
          call.noContent();
        });
  }

  private void createForAnyone(Call call) {
    Caller caller = call.adminOrBootstrap();
    Input body = call.body();
    Optional<Username> username = call.username(body.at("username").required());
    Optional<Creatable> type =
        body.at("token_type").required().as(text -> Text.constant(Creatable.class, text));
    Input name = body.at("token_name");
    if (type.isPresent() && name.isSet() != (type.get() == Creatable.USER)) {
      name.reject("a user token has a name, and a service token has none");
    }
    UserMetadata metadata = metadata(body);
    NewToken request = request(body, username).withMetadata(metadata);
    created(call, username.orElseThrow(), tokens.create(caller, request));
  }

  private void createOwn(Call call) {
    Caller caller = call.caller();
    Username username = call.username();
    caller.requireOwnerOrAdmin(username);
    Input body = call.body();
    body.at("token_name").required();
    created(call, username, tokens.createOwn(caller, request(body, Optional.of(username))));
  }

  /** Reads the rest of a body, and throws if anything in it was wrong. */
  private static NewToken request(Input body, Optional<Username> username) {
    Optional<String> name = name(body);
    Scopes scopes = ScopeInput.read(body.at("scopes"));
    Optional<Instant> expires = body.at("expires").time();
    body.findings().check();
    NewToken request =
        name.map(label -> NewToken.user(username.orElseThrow(), label, scopes))
            .orElseGet(() -> NewToken.service(username.orElseThrow(), scopes));
    return expires.map(request::expiring).orElse(request);
  }

  private static UserMetadata metadata(Input body) {
    return new UserMetadata(
        body.at("name").as(text -> Text.line("a name", text)),
        body.at("email").as(text -> Text.line("an email address", text)),
        body.at("uid").integer(1).map(Uid::new),
        body.at("gid").integer(1).map(Gid::new),
        body.at("groups").items().stream().flatMap(group -> group(group).stream()).toList());
  }

  private static Optional<Group> group(Input group) {
    Optional<GroupName> name = group.at("name").required().as(GroupName::of);
    return group
        .at("id")
        .required()
        .integer(1)
        .flatMap(id -> name.map(valid -> new Group(valid, new Gid(id))));
  }

  private void edit(Call call) {
    Caller caller = call.admin();
    Input body = call.body();
    TokenEdit edit = name(body).map(TokenEdit.NONE::withName).orElse(TokenEdit.NONE);
    Input scopes = body.at("scopes");
    Input expires = body.at("expires");
    edit = scopes.isSet() ? edit.withScopes(ScopeInput.read(scopes)) : edit;
    edit = expires.isSet() || expires.isNull() ? edit.withExpiry(expires.time()) : edit;
    body.findings().check();
    call.json(InfoViews.token(tokens.edit(caller, call.username(), call.key(), edit)));
  }

  private static Optional<String> name(Input body) {
    return body.at("token_name").as(text -> Text.label("a token name", text));
  }

  private static void created(Call call, Username owner, Token token) {
    call.context.header(
        "Location",
        call.publicPath(USER_TOKENS.replace("{username}", owner.value())) + "/" + token.key());
    call.secretJson(201, Json.object().put("token", token.reveal()));
  }
}
