package io.gafaelfawr.adapters.javalin.internal.api;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableMap;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.account.Profile;
import io.gafaelfawr.account.ProfileService;
import io.gafaelfawr.adapters.http.internal.InfoViews;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import java.security.SecureRandom;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** Who the caller is, and the users and groups of the directory. */
public record UserRoutes(Gafaelfawr gate, Map<Scope, String> descriptions) {
  public void addTo(Router router) {
    ProfileService profiles = gate.profiles();
    router.get(Router.API + "/login", this::loginInfo);
    router.get(
        Router.API + "/user-info", call -> call.json(InfoViews.profile(profiles.of(call.token()))));
    router.get(
        Router.API + "/users",
        call -> call.json(profiles.list(call.caller()), UserRoutes::withoutEmptyFields));
    router.get(
        Router.API + "/users/{username}",
        call -> call.json(withoutEmptyFields(profiles.find(call.caller(), call.username()))));
    router.delete(
        Router.API + "/users/{username}",
        call -> {
          gate.accounts().deleteUser(call.caller(), call.username());
          call.noContent();
        });
    router.get(Router.API + "/groups", call -> call.json(groups(profiles.groups(call.caller()))));
    router.get("/auth/gms", this::groupMembership);
  }

  private void loginInfo(Call call) {
    TokenData token = call.door.cookieToken(call);
    Secret csrf =
        call.session()
            .csrf()
            .orElseGet(
                () -> {
                  Secret fresh = Secret.random(new SecureRandom());
                  call.setSession(call.session().withCsrf(fresh));
                  return fresh;
                });
    ObjectNode info =
        Json.object()
            .put("csrf", csrf.reveal())
            .put("username", token.username().value())
            .set("scopes", Json.strings(token.scopes()));
    Json.put(info, "impersonator", token.impersonator());
    gate.strongLogin()
        .filter(unused -> !token.withheld().isEmpty())
        .ifPresent(
            rule -> {
              ObjectNode withheld = info.putObject("withheld");
              withheld.set("scopes", Json.strings(token.withheld()));
              withheld.set("amr", Json.strings(rule.methods()));
            });
    gate.passkeys()
        .ifPresent(
            passkeys ->
                info.putObject("passkeys")
                    .put("origin", passkeys.origin())
                    .put(
                        "count",
                        passkeys.list(Caller.of(token, call.address()), token.username()).size())
                    .put("can_add", passkeys.mayAdd(token)));
    ArrayNode known = info.putObject("config").putArray("scopes");
    gate.knownScopes()
        .forEach(
            scope ->
                known
                    .addObject()
                    .put("name", scope.value())
                    .put("description", descriptions.getOrDefault(scope, "")));
    call.secretJson(200, info);
  }

  /** The IVOA Group Membership Service: one name to a line. */
  private void groupMembership(Call call) {
    List<GroupName> groups = Futures.await(gate.users().membership(call.token())).groups();
    List<String> asked = call.query().at("group").list(name -> name);
    call.context
        .contentType("text/plain; charset=utf-8")
        .result(
            groups.stream()
                .map(GroupName::value)
                .filter(name -> asked.isEmpty() || asked.contains(name))
                .map(name -> name + "\r\n")
                .collect(joining()));
  }

  private static JsonNode withoutEmptyFields(Profile profile) {
    ObjectNode node = InfoViews.profile(profile);
    Predicate<JsonNode> empty = value -> value.isContainerNode() && value.isEmpty();
    if (node.get("quota") instanceof ObjectNode quota) {
      quota.removeIf(empty);
    }
    return node.removeIf(empty);
  }

  private static JsonNode groups(ProfileService.Groups groups) {
    ObjectNode node = Json.object();
    ImmutableMap.of("user", groups.user(), "system", groups.system())
        .forEach(
            (kind, members) ->
                members.forEach(
                    group ->
                        node.withArrayProperty(kind)
                            .addObject()
                            .put("name", group.name().value())
                            .put("id", group.id().value())));
    return node;
  }
}
