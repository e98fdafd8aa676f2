package io.gafaelfawr.adapters.javalin.internal.api;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.history.HistoryFilter;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Username;
import java.util.Optional;

/** People, their logins, and their requests for access. */
public record PeopleRoutes(Gafaelfawr gate) {
  private static final String PERSON = Router.API + "/people/{username}";
  private static final String REQUESTS = Router.API + "/access-requests";

  public void addTo(Router router) {
    router.get(
        Router.API + "/people",
        call -> {
          Caller caller = call.admin();
          Input query = call.query();
          HistoryRoutes.reply(
              call, query, gate.people().list(caller, query.at("q").text()), PeopleViews::person);
        });
    router.get(PERSON, call -> reply(call, gate.people().get(call.caller(), call.username())));
    router.put(PERSON, this::put);
    router.post(PERSON + "/rename", this::rename);
    router.get(
        Router.API + "/users/{username}/login-history",
        call -> {
          Caller caller = call.caller();
          Input query = call.query();
          HistoryRoutes.reply(
              call,
              query,
              gate.people().loginsOf(caller, call.username(), HistoryRoutes.filter(query)),
              PeopleViews::login);
        });
    router.get(Router.API + "/history/logins", this::logins);
    router.get(
        REQUESTS,
        call ->
            HistoryRoutes.reply(
                call,
                call.query(),
                gate.accessRequests().list(call.admin()),
                PeopleViews::applicant));
    router.put(REQUESTS + "/{username}", this::admit);
    router.delete(
        REQUESTS + "/{username}",
        call -> {
          gate.accessRequests().dismiss(call.admin(), call.username());
          call.noContent();
        });
  }

  private void put(Call call) {
    Caller caller = call.admin();
    Input body = call.body();
    var contact =
        new Contact(line(body.at("name"), "a name"), line(body.at("email"), "an email address"));
    body.findings().check();
    reply(call, gate.people().put(caller, call.username(), contact));
  }

  /** A form sends empty text for a field that was left blank. */
  private static Optional<String> line(Input field, String what) {
    return field
        .as(text -> text.isBlank() ? "" : Text.line(what, text.strip()))
        .filter(text -> !text.isEmpty());
  }

  private void rename(Call call) {
    Caller caller = call.admin();
    Input body = call.body();
    Optional<Username> username = call.username(body.at("username").required());
    body.findings().check();
    reply(call, gate.people().rename(caller, call.username(), username.orElseThrow()));
  }

  private void logins(Call call) {
    Caller caller = call.adminOrBootstrap();
    Input query = call.query();
    HistoryFilter filter = HistoryRoutes.filter(query);
    filter = call.username(query.at("username")).map(filter::username).orElse(filter);
    HistoryRoutes.reply(
        call,
        query,
        gate.people().logins(caller, filter, query.at("subject").text()),
        PeopleViews::login);
  }

  private void admit(Call call) {
    Caller caller = GroupRoutes.ownerOrAdmin(call);
    Input body = call.body();
    Optional<GroupName> group = body.at("group").required().as(GroupName::of);
    body.findings().check();
    gate.accessRequests().admit(caller, call.username(), group.orElseThrow());
    call.noContent();
  }

  private void reply(Call call, Person person) {
    // The caller may have renamed themselves, and so have no token any more.
    call.json(
        PeopleViews.person(
            person, gate.people().memberships(Caller.internal(), person.username())));
  }
}
