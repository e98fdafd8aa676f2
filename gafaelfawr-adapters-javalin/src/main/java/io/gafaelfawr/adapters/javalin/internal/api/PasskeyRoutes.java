package io.gafaelfawr.adapters.javalin.internal.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableList;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.login.Passkey;
import io.gafaelfawr.login.PasskeyService;
import io.gafaelfawr.people.Person;
import io.gafaelfawr.token.Caller;
import java.util.Optional;

/** Adding, naming and removing passkeys. */
public record PasskeyRoutes(Gafaelfawr gate) {
  private static final String OWN = Router.API + "/passkeys";
  private static final String USERS = Router.API + "/users/{username}/passkeys";

  /** COSE's numbers for ES256, EdDSA and RS256. */
  private static final ImmutableList<Integer> ALGORITHMS = ImmutableList.of(-7, -8, -257);

  public void addTo(Router router) {
    router.post(OWN + "/options", this::offer);
    router.post(OWN, this::add);
    router.get(
        USERS,
        call -> {
          Caller caller = call.caller();
          call.json(passkeys().list(caller, call.username()), PasskeyRoutes::view);
        });
    router.patch(USERS + "/{id}", this::rename);
    router.delete(
        USERS + "/{id}",
        call -> {
          Caller caller = call.caller();
          passkeys().remove(caller, call.username(), call.path("id", id -> id));
          call.noContent();
        });
  }

  private PasskeyService passkeys() {
    return gate.passkeys()
        .orElseThrow(
            () ->
                new RefusedException(
                    RefusedException.Reason.NOT_SUPPORTED,
                    "Only a site with no login provider has passkeys"));
  }

  private void offer(Call call) {
    Caller caller = call.caller();
    PasskeyService.Offer offer = passkeys().offer(caller);
    Person person = offer.person();
    ObjectNode reply = Json.object().put("ticket", offer.ticket());
    ObjectNode options =
        reply.putObject("publicKey").put("challenge", offer.challenge()).put("attestation", "none");
    options.putObject("rp").put("id", passkeys().host()).put("name", passkeys().host());
    options
        .putObject("user")
        .put("id", person.id())
        .put("name", person.username().value())
        .put("displayName", person.contact().name().orElse(person.username().value()));
    options
        .putObject("authenticatorSelection")
        .put("residentKey", "required")
        .put("requireResidentKey", true)
        .put("userVerification", "required");
    ALGORITHMS.forEach(
        number ->
            options
                .withArrayProperty("pubKeyCredParams")
                .addObject()
                .put("type", "public-key")
                .put("alg", number));
    ArrayNode held = options.putArray("excludeCredentials");
    offer.held().forEach(id -> held.addObject().put("type", "public-key").put("id", id));
    call.secretJson(200, reply);
  }

  private void add(Call call) {
    Caller caller = call.caller();
    PasskeyService passkeys = passkeys();
    Input body = call.body();
    Optional<String> ticket = body.at("ticket").required().text();
    Optional<String> name = name(body);
    String response = body.at("credential").required().json();
    body.findings().check();
    call.json(201, view(passkeys.add(caller, ticket.orElseThrow(), name.orElseThrow(), response)));
  }

  private void rename(Call call) {
    Caller caller = call.caller();
    PasskeyService passkeys = passkeys();
    Input body = call.body();
    Optional<String> name = name(body);
    body.findings().check();
    call.json(
        view(
            passkeys.rename(
                caller, call.username(), call.path("id", id -> id), name.orElseThrow())));
  }

  private static Optional<String> name(Input body) {
    return body.at("name").required().as(text -> PasskeyService.checkName(text.strip()));
  }

  private static JsonNode view(Passkey passkey) {
    ObjectNode node =
        Json.object()
            .put("id", passkey.id())
            .put("name", passkey.name())
            .put("created", passkey.created().getEpochSecond());
    Json.putTime(node, "last_used", passkey.lastUsed());
    return node;
  }
}
