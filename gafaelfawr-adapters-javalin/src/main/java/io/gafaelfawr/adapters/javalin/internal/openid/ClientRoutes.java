package io.gafaelfawr.adapters.javalin.internal.openid;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Suppliers;
import com.google.common.net.UrlEscapers;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.input.ClientInput;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.http.internal.input.ScopeInput;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.openid.ClientService;
import io.gafaelfawr.openid.OpenIdClient;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Scopes;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;

/** Managing OpenID Connect clients. */
public record ClientRoutes(Gafaelfawr gate) {
  private static final String CLIENTS = Router.API + "/oidc-clients";

  /** As release 16 writes a time, but that it leaves out a fraction of zero. */
  private static final DateTimeFormatter ISO =
      new DateTimeFormatterBuilder().appendInstant(6).toFormatter(Locale.ROOT);

  public void addTo(Router router) {
    router.get(
        CLIENTS,
        call -> {
          Caller caller = manager(call);
          call.json(clients().list(caller), this::view);
        });
    router.post(CLIENTS, this::create);
    router.get(
        CLIENTS + "/{id}",
        call -> {
          Caller caller = manager(call);
          call.json(view(clients().get(caller, id(call))));
        });
    router.patch(CLIENTS + "/{id}", this::edit);
    router.post(
        CLIENTS + "/{id}/secret",
        call -> {
          Caller caller = manager(call);
          withSecret(call, 200, clients().resetSecret(caller, id(call)));
        });
    router.delete(
        CLIENTS + "/{id}",
        call -> {
          Caller caller = manager(call);
          clients().delete(caller, id(call));
          call.noContent();
        });
  }

  private ClientService clients() {
    return OpenIdRoutes.provider(gate).clients();
  }

  /** Comes first in every route, so that others learn nothing from validation. */
  private static Caller manager(Call call) {
    return ClientService.checkCaller(call.door.callerOrBootstrap(call));
  }

  private String url(OpenIdClient client) {
    return gate.baseUrl()
        .resolve(CLIENTS + "/" + UrlEscapers.urlPathSegmentEscaper().escape(client.id()))
        .toString();
  }

  private static String id(Call call) {
    return call.path("id", id -> id);
  }

  private void create(Call call) {
    Caller caller = manager(call);
    Input body = call.body();
    Optional<String> id = body.at("id").as(ClientService::checkId);
    Optional<WebUrl> returnUri = ClientInput.returnUri(body.at("return_uri").required());
    Scopes scopes = ScopeInput.read(body.at("required_scopes"));
    Optional<String> description = body.at("description").as(ClientService::checkDescription);
    Optional<String> notes = ClientInput.notes(body);
    body.findings().check();
    ClientService.WithSecret created =
        clients().create(caller, id, returnUri.orElseThrow(), scopes, description, notes);
    call.context.header("Location", url(created.client()));
    withSecret(call, 201, created);
  }

  private void edit(Call call) {
    Caller caller = manager(call);
    Input body = call.body();
    // The reference's callers send every field back, also those that we would not have accepted.
    Supplier<OpenIdClient> stored = Suppliers.memoize(() -> clients().get(caller, id(call)));
    Optional<WebUrl> returnUri =
        changed(body.at("return_uri"), () -> Optional.of(stored.get().returnUriText()))
            .flatMap(ClientInput::returnUri);
    Optional<Scopes> scopes =
        Optional.of(body.at("required_scopes")).filter(Input::isSet).map(ScopeInput::read);
    Optional<String> description = body.at("description").as(ClientService::checkDescription);
    boolean describes = description.isPresent() || body.at("description").isNull();
    Optional<String> notes =
        changed(body.at("notes"), () -> stored.get().notes())
            .flatMap(unused -> ClientInput.notes(body));
    boolean annotates = notes.isPresent() || body.at("notes").isNull();
    body.findings().check();
    call.json(
        view(
            clients()
                .edit(
                    caller,
                    id(call),
                    old ->
                        old.withReturnUri(returnUri.orElse(old.returnUri()))
                            .withRequiredScopes(scopes.orElse(old.requiredScopes()))
                            .withDescription(describes ? description : old.description())
                            .withNotes(annotates ? notes : old.notes()))));
  }

  /** Returns the field, if it has text other than the stored text. */
  private static Optional<Input> changed(Input field, Supplier<Optional<String>> stored) {
    return field.text().filter(text -> !stored.get().equals(Optional.of(text))).map(text -> field);
  }

  private void withSecret(Call call, int status, ClientService.WithSecret made) {
    String secret = made.secret().reveal();
    call.secretJson(status, view(made.client()).put("secret", secret).put("client_secret", secret));
  }

  private ObjectNode view(OpenIdClient client) {
    ObjectNode node =
        Json.object()
            .put("id", client.id())
            .put("client_id", client.id())
            .put("url", url(client))
            .put("return_uri", client.returnUriText())
            .put("configured", clients().isConfigured(client));
    Json.put(node, "description", client.description());
    Json.put(node, "notes", client.notes());
    putTime(node, "created", client.created());
    putTime(node, "last_modified", client.lastModified());
    Json.put(node, "last_modified_by", client.lastModifiedBy());
    return node.set("required_scopes", Json.strings(client.requiredScopes()));
  }

  private void putTime(ObjectNode node, String field, Optional<Instant> time) {
    if (clients().isReleaseSixteen()) {
      Json.put(node, field, time.map(ISO::format).map(text -> text.replace(".000000", "")));
    } else {
      Json.putTime(node, field, time);
    }
  }
}
