package io.gafaelfawr.adapters.javalin.internal.openid;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Suppliers;
import com.google.common.collect.ImmutableList;
import com.google.common.net.UrlEscapers;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.internal.input.ClientInput;
import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.openid.ClientOptions;
import io.gafaelfawr.openid.ClientService;
import io.gafaelfawr.openid.OpenIdClient;
import io.gafaelfawr.token.Caller;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.Locale;
import java.util.Optional;
import java.util.function.UnaryOperator;

/** Managing OpenID Connect clients. */
public record ClientRoutes(Gafaelfawr gate) {
  private static final String CLIENTS = Router.API + "/oidc-clients";

  private static final ImmutableList<String> READ_ONLY =
      ImmutableList.of(
          "id", "client_id", "url", "configured", "created", "last_modified", "last_modified_by");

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
    UnaryOperator<OpenIdClient> fields = ClientInput.read(body, Optional::empty);
    check(body);
    ClientService.WithSecret created = clients().register(caller, id, fields);
    call.context.header("Location", url(created.client()));
    withSecret(call, 201, created);
  }

  private void edit(Call call) {
    Caller caller = manager(call);
    Input body = call.body();
    UnaryOperator<OpenIdClient> fields =
        ClientInput.read(
            body, Suppliers.memoize(() -> Optional.of(clients().get(caller, id(call)))));
    check(body);
    call.json(view(clients().edit(caller, id(call), fields)));
  }

  /** Refuses an unknown field, since it may be a limit. What we give out may be sent back. */
  private static void check(Input body) {
    READ_ONLY.forEach(body::at);
    body.findings().rejectUnknownKeys();
    body.findings().check();
  }

  private void withSecret(Call call, int status, ClientService.WithSecret made) {
    String secret = made.secret().reveal();
    ObjectNode view = view(made.client());
    call.secretJson(
        status, secret.isEmpty() ? view : view.put("secret", secret).put("client_secret", secret));
  }

  private ObjectNode view(OpenIdClient client) {
    ObjectNode node =
        Json.object()
            .put("id", client.id())
            .put("client_id", client.id())
            .put("url", url(client))
            .put("configured", clients().isConfigured(client));
    Json.put(
        node,
        "return_uri",
        Optional.of(client.returnUriText()).filter(unused -> client.hasReturnUri()));
    ClientOptions options = client.options();
    node.put("public", options.isPublic())
        .put("subject", options.subjectIsId() ? "id" : "username");
    node.set("redirect_uris", Json.strings(options.redirectUris()));
    node.set("grant_types", Json.strings(options.grantTypes()));
    node.set("scopes", Json.strings(options.scopes()));
    node.set("post_logout_redirect_uris", Json.strings(options.postLogoutUris()));
    Json.put(node, "backchannel_logout_uri", options.backChannelUri());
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
