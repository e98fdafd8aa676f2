package io.gafaelfawr.adapters.javalin.internal.api;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.ScopeInput;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.people.GroupEdit;
import io.gafaelfawr.people.GroupService;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scope;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Managed groups and their members. */
public record GroupRoutes(Gafaelfawr gate) {
  private static final String GROUPS = Router.API + "/managed-groups";
  private static final String GROUP = GROUPS + "/{group}";
  private static final String MEMBER = GROUP + "/members/{username}";

  public void addTo(Router router) {
    router.get(GROUPS, this::list);
    router.post(GROUPS, this::create);
    router.get(
        GROUP,
        call -> reply(call, 200, gate.groups().get(call.caller(), name(call)), withMembers(call)));
    router.patch(GROUP, this::edit);
    router.delete(
        GROUP,
        call -> {
          gate.groups().delete(call.admin(), name(call));
          call.noContent();
        });
    router.get(
        GROUP + "/members",
        call ->
            HistoryRoutes.reply(
                call,
                call.query(),
                gate.groups().get(call.caller(), name(call)).members(),
                PeopleViews::member));
    router.put(MEMBER, this::putMember);
    router.delete(
        MEMBER,
        call -> {
          gate.groups().removeMember(call.caller(), name(call), call.username());
          call.noContent();
        });
  }

  /** Groups are listed by name, so a cursor is the name with which a page begins. */
  private void list(Call call) {
    List<GroupService.View> all = gate.groups().list(call.caller());
    Input query = call.query();
    String part = query.at("q").text().orElse("").toLowerCase(Locale.ROOT);
    Optional<GroupName> first = query.at("cursor").as(GroupName::of);
    long limit = query.at("limit").integer(1).orElse(Long.MAX_VALUE);
    // A page is asked for to be quick, and one of its groups may have thousands of members.
    boolean members = query.at("members").flag(!query.at("limit").isSet());
    query.findings().check();
    List<GroupService.View> found =
        all.stream()
            .filter(
                view ->
                    (view.group().name() + "\n" + view.group().description().orElse(""))
                        .toLowerCase(Locale.ROOT)
                        .contains(part))
            .toList();
    List<GroupService.View> rest =
        found.stream()
            .filter(
                view -> first.map(name -> view.group().name().compareTo(name) >= 0).orElse(true))
            .toList();
    rest.stream()
        .skip(limit)
        .findFirst()
        .ifPresent(
            next ->
                call.context.header(
                    "Link",
                    HistoryRoutes.link(
                        call, query.unknownKeys(), Optional.of(next.group().name()), "next")));
    call.context.header("X-Total-Count", Integer.toString(found.size()));
    call.json(rest.stream().limit(limit).toList(), view -> PeopleViews.group(view, members));
  }

  private void create(Call call) {
    Caller caller = call.admin();
    Input body = call.body();
    body.at("name").required();
    GroupEdit edit = read(call, body);
    boolean revive = body.at("revive").flag(false);
    body.findings().check();
    GroupService.View made = gate.groups().create(caller, edit, revive);
    call.context.header("Location", call.publicUrl() + "/" + made.group().name());
    reply(call, 201, made, true);
  }

  private void edit(Call call) {
    Caller caller = call.admin();
    boolean members = withMembers(call);
    Input body = call.body();
    GroupEdit edit = read(call, body);
    body.findings().check();
    reply(call, 200, gate.groups().edit(caller, name(call), edit), members);
  }

  private static GroupEdit read(Call call, Input body) {
    GroupEdit edit =
        body.at("name")
            .as(name -> GroupEdit.NONE.withName(GroupName.of(name)))
            .orElse(GroupEdit.NONE);
    Input description = body.at("description");
    edit =
        description.isNull()
            ? edit.withDescription("")
            : description.as(edit::withDescription).orElse(edit);
    edit = body.at("scopes").isSet() ? edit.withScopes(ScopeInput.read(body.at("scopes"))) : edit;
    Input owners = body.at("owners");
    if (!owners.isSet()) {
      return edit;
    }
    GroupEdit rest = edit;
    List<Username> users =
        owners.at("users").items().stream().flatMap(user -> call.username(user).stream()).toList();
    List<GroupName> groups = owners.at("groups").list(GroupName::of);
    return owners.attempt(() -> rest.withOwnerUsers(users).withOwnerGroups(groups)).orElse(rest);
  }

  private void putMember(Call call) {
    Caller caller = ownerOrAdmin(call);
    Input body = call.body();
    Optional<Instant> expires = body.at("expires").time();

    body.findings().check();
    gate.groups().putMember(caller, name(call), call.username(), expires);
    call.noContent();
  }

  /** Returns a caller who could own a group, so that others learn nothing from validation. */
  static Caller ownerOrAdmin(Call call) {
    Caller caller = call.caller();
    caller.require(caller.has(Scope.ADMIN_TOKEN) ? Scope.ADMIN_TOKEN : Scope.USER_TOKEN);
    return caller;
  }

  private static boolean withMembers(Call call) {
    Input query = call.query();
    boolean members = query.at("members").flag(true);
    query.findings().check();
    return members;
  }

  private static void reply(Call call, int status, GroupService.View group, boolean members) {
    call.json(status, PeopleViews.group(group, members));
  }

  private static GroupName name(Call call) {
    return call.path("group", GroupName::of);
  }
}
