package io.gafaelfawr.adapters.storage.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.account.Binding;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.people.Applicant;
import io.gafaelfawr.people.LoginEvent;
import io.gafaelfawr.people.ManagedGroup;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.people.Visitor;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.user.Contact;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;

/** People, managed groups, requests for access and logins, as the JSON that their rows hold. */
public final class PeopleJson {
  private PeopleJson() {}

  public static String write(Person person) {
    ObjectNode node =
        Json.object()
            .put("id", person.id())
            .put("username", person.username().value())
            .put("created", person.created().getEpochSecond());
    node.set("other_names", Json.strings(person.names().others()));
    node.set("former_names", Json.strings(person.names().former()));
    node.set("stated", contact(person.stated()));
    node.set("seen", contact(person.seen()));
    node.putArray("identities")
        .addAll(
            person.identities().stream()
                .map(identity -> put(Json.object(), Optional.of(identity)))
                .toList());
    Json.putTime(node, "first_login", person.firstLogin());
    Json.putTime(node, "last_login", person.lastLogin());
    Json.put(node, "vouched_email", person.vouched());
    return node.toString();
  }

  public static String write(ManagedGroup group) {
    ObjectNode node = Json.object().put("id", group.id()).put("name", group.name().value());
    Json.put(node, "description", group.description());
    group.gid().ifPresent(gid -> node.put("gid", gid.value()));
    node.set("scopes", Json.strings(group.scopes()));
    node.set("owner_ids", Json.strings(group.ownerIds()));
    node.set("owner_groups", Json.strings(group.ownerGroups()));
    return node.toString();
  }

  public static String write(Applicant applicant) {
    return put(contact(applicant.contact()), applicant.identity())
        .put("username", applicant.username().value())
        .put("pinned", applicant.pinned())
        .put("email_verified", applicant.emailVerified())
        .put("time", applicant.time().getEpochSecond())
        .toString();
  }

  public static String write(LoginEvent event) {
    ObjectNode node =
        put(Json.object(), event.identity())
            .put("username", event.username().value())
            .put("outcome", Text.lower(event.outcome()))
            .put("time", event.time().getEpochSecond());
    node.set("methods", Json.strings(event.methods()));
    Json.put(node, "person", event.person());
    Json.put(node, "user_agent", event.visitor().userAgent());
    Json.put(node, "token", event.token());
    return node.toString();
  }

  public static Person person(String json) {
    JsonNode node = parse(json);
    return new Person(
        Json.required(node, "id"),
        new Person.Names(
            username(node),
            setOf(node, "other_names", Username::new),
            setOf(node, "former_names", Username::new)),
        contactIn(node.path("stated")),
        contactIn(node.path("seen")),
        node.path("identities").valueStream().flatMap(each -> identity(each).stream()).toList(),
        Json.time(node, "created").orElseThrow(),
        Json.time(node, "first_login"),
        Json.time(node, "last_login"),
        Json.text(node, "vouched_email"));
  }

  public static ManagedGroup group(String json) {
    JsonNode node = parse(json);
    return new ManagedGroup(
        Json.required(node, "id"),
        GroupName.of(Json.required(node, "name")),
        Json.text(node, "description"),
        Scopes.parse(Json.texts(node, "scopes")),
        gid(node),
        Set.copyOf(Json.texts(node, "owner_ids")),
        setOf(node, "owner_groups", GroupName::of));
  }

  public static Applicant applicant(String json) {
    JsonNode node = parse(json);
    return new Applicant(
        username(node),
        identity(node),
        node.path("pinned").asBoolean(),
        contactIn(node),
        Json.time(node, "time").orElseThrow(),
        node.path("email_verified").asBoolean());
  }

  /** Reads a login, whose address has a column of its own. */
  public static LoginEvent login(String json, Optional<InetAddress> address) {
    JsonNode node = parse(json);
    return new LoginEvent(
        username(node),
        Json.text(node, "person"),
        identity(node),
        Set.copyOf(Json.texts(node, "methods")),
        new Visitor(address, Json.text(node, "user_agent")),
        Text.constant(LoginEvent.Outcome.class, Json.required(node, "outcome")),
        Json.text(node, "token").map(TokenKey::of),
        Json.time(node, "time").orElseThrow());
  }

  static ObjectNode contact(Contact contact) {
    ObjectNode node = Json.object();
    Json.put(node, "name", contact.name());
    Json.put(node, "email", contact.email());
    return node;
  }

  static Contact contactIn(JsonNode node) {
    return new Contact(Json.text(node, "name"), Json.text(node, "email"));
  }

  static Optional<Gid> gid(JsonNode node) {
    return Json.field(node, "gid").map(id -> new Gid(id.asLong()));
  }

  private static ObjectNode put(ObjectNode node, Optional<Binding> identity) {
    identity.ifPresent(
        account -> node.put("issuer", account.provider()).put("subject", account.subject()));
    return node;
  }

  private static Optional<Binding> identity(JsonNode node) {
    return Json.text(node, "issuer")
        .map(issuer -> new Binding(issuer, Json.required(node, "subject")));
  }

  private static Username username(JsonNode node) {
    return new Username(Json.required(node, "username"));
  }

  private static <T> Set<T> setOf(JsonNode node, String field, Function<String, T> parser) {
    return Json.texts(node, field).stream().map(parser).collect(toSet());
  }

  private static JsonNode parse(String json) {
    return Json.parse(json.getBytes(UTF_8));
  }
}
