package io.gafaelfawr.adapters.javalin.internal.api;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.people.Applicant;
import io.gafaelfawr.people.GroupService;
import io.gafaelfawr.people.LoginEvent;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.people.Member;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GroupName;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The JSON that the API and the command line give for people and groups. Unknown fields are null.
 */
public final class PeopleViews {
  private PeopleViews() {}

  public static ObjectNode person(Person person) {
    ObjectNode node =
        contact(
                Json.object().put("id", person.id()).put("username", person.username().value()),
                person.contact())
            .put("first_login", seconds(person.firstLogin()))
            .put("last_login", seconds(person.lastLogin()));
    node.set("other_usernames", Json.strings(person.names().others()));
    node.set("former_usernames", Json.strings(person.names().former()));
    node.putArray("identities")
        .addAll(
            person.identities().stream()
                .map(account -> identity(Json.object(), Optional.of(account)))
                .toList());
    return node;
  }

  /** Returns a person with their managed groups, and when each membership ends. */
  public static ObjectNode person(Person person, Map<GroupName, Optional<Instant>> groups) {
    ObjectNode node = person(person);
    ArrayNode listed = node.putArray("groups");
    groups.forEach(
        (name, end) -> listed.addObject().put("name", name.value()).put("expires", seconds(end)));
    return node;
  }

  public static ObjectNode group(GroupService.View view, boolean withMembers) {
    ManagedGroup group = view.group();
    ObjectNode node =
        Json.object()
            .put("name", group.name().value())
            .put("description", group.description().orElse(null))
            .put("gid", group.gid().map(Gid::value).orElse(null));
    node.set("scopes", Json.strings(group.scopes()));
    ObjectNode owners = node.putObject("owners");
    owners.set("users", Json.strings(view.ownerUsers()));
    owners.set("groups", Json.strings(group.ownerGroups()));
    if (withMembers) {
      ArrayNode members = node.putArray("members");
      view.members().forEach(member -> members.add(member(member)));
    }
    return node;
  }

  static ObjectNode member(Member member) {
    return Json.object()
        .put("username", member.username().value())
        .put("expires", seconds(member.expires()));
  }

  public static ObjectNode applicant(Applicant applicant) {
    return identity(
            contact(
                Json.object().put("username", applicant.username().value()), applicant.contact()),
            applicant.identity())
        .put("event_time", applicant.time().getEpochSecond());
  }

  public static ObjectNode login(LoginEvent login) {
    ObjectNode node =
        identity(Json.object().put("username", login.username().value()), login.identity())
            .put("user_agent", login.visitor().userAgent().orElse(null))
            .put("outcome", Text.lower(login.outcome()))
            .put("token", login.token().map(TokenKey::value).orElse(null));
    node.set("methods", Json.strings(login.methods()));
    return Views.event(node, login.visitor().address(), login.time());
  }

  private static ObjectNode contact(ObjectNode node, Contact contact) {
    return node.put("name", contact.name().orElse(null)).put("email", contact.email().orElse(null));
  }

  private static ObjectNode identity(ObjectNode node, Optional<Binding> account) {
    return node.put("issuer", account.map(Binding::provider).orElse(null))
        .put("subject", account.map(Binding::subject).orElse(null));
  }

  private static @Nullable Long seconds(Optional<Instant> time) {
    return time.map(Instant::getEpochSecond).orElse(null);
  }
}
