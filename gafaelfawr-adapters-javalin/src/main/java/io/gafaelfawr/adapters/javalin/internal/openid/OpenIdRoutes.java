package io.gafaelfawr.adapters.javalin.internal.openid;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Ascii;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.Decision;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.internal.Authorization;
import io.gafaelfawr.adapters.http.internal.LogContext;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.adapters.javalin.internal.call.Call;
import io.gafaelfawr.adapters.javalin.internal.call.Router;
import io.gafaelfawr.error.RefusedException;
import io.gafaelfawr.openid.ClientCredentials;
import io.gafaelfawr.openid.OAuthException;
import io.gafaelfawr.openid.OpenIdService;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.TokenData;
import java.net.URLDecoder;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The provider's endpoints that clients call. */
public record OpenIdRoutes(Gafaelfawr gate) {
  private static final Logger log = LoggerFactory.getLogger(OpenIdRoutes.class);
  private static final String ALLOW_ORIGIN = "Access-Control-Allow-Origin";

  public void addTo(Router router) {
    for (String name : List.of("openid-configuration", "oauth-authorization-server")) {
      publish(router, "/.well-known/" + name, () -> Discovery.document(provider(gate).issuer()));
    }
    publish(router, Discovery.KEYS, () -> Json.tree(Map.of("keys", provider(gate).publicKeys())));
    router.get(Discovery.USERINFO, shared(call -> userInfo(call, call.door.bearerOrCookie(call))));
    router.post(
        Discovery.USERINFO, shared(call -> userInfo(call, call.door.tokenOrFormField(call))));
    // The reference refuses a wrong client at the token endpoint with 400, so we do too.
    router.post(
        Discovery.TOKEN,
        shared(
            call ->
                forClient(
                    call,
                    400,
                    (client, form) ->
                        tokens(provider(gate).redeem(client, form, call.address())))));
    router.post(
        Discovery.DEVICE,
        call ->
            forClient(
                call,
                401,
                (client, form) -> codes(provider(gate).beginDevice(client, form, call.address()))));
    router.post(
        Discovery.INTROSPECT,
        call ->
            forClient(
                call,
                401,
                (client, form) ->
                    Json.tree(provider(gate).introspect(client, form, call.address()))));
    router.post(
        Discovery.REVOKE,
        shared(
            call ->
                forClient(
                    call,
                    401,
                    (client, form) -> {
                      provider(gate).revoke(client, form, call.address());
                      return Json.object();
                    })));
    for (String path : List.of(Discovery.USERINFO, Discovery.TOKEN, Discovery.REVOKE)) {
      router.options(path, shared(OpenIdRoutes::preflight));
    }
  }

  /** Serves a document that any origin may read. */
  private static void publish(Router router, String path, Supplier<JsonNode> document) {
    router.get(
        path,
        call -> {
          call.context.header(ALLOW_ORIGIN, "*");
          call.json(document.get());
        });
    router.options(
        path,
        call -> {
          call.context.header(ALLOW_ORIGIN, "*");
          preflight(call);
        });
  }

  /** Opens a route to the pages of registered clients. No cookie is allowed, so none is sent. */
  private Consumer<Call> shared(Consumer<Call> route) {
    return call -> {
      call.context.header("Vary", "Origin");
      call.header("Origin")
          .filter(origin -> provider(gate).isClientOrigin(origin))
          .ifPresent(
              origin ->
                  call.context
                      .header(ALLOW_ORIGIN, origin)
                      .header("Access-Control-Expose-Headers", "WWW-Authenticate"));
      route.accept(call);
    };
  }

  private static void preflight(Call call) {
    call.context
        .header("Access-Control-Allow-Methods", "GET, POST")
        .header("Access-Control-Allow-Headers", "Authorization, Content-Type")
        .header("Access-Control-Max-Age", "600");
    call.noContent();
  }

  static OpenIdService provider(Gafaelfawr gate) {
    return gate.openId()
        .orElseThrow(
            () ->
                new RefusedException(
                    RefusedException.Reason.NOT_SUPPORTED,
                    "The OpenID Connect provider is not enabled"));
  }

  private void userInfo(Call call, TokenData token) {
    call.context.header("Cache-Control", "no-store");
    call.json(
        Json.tree(
            provider(gate)
                .userInfo(token)
                .orElseThrow(() -> call.door.refusal(Decision.Reason.INVALID_TOKEN))));
  }

  private static JsonNode tokens(OpenIdService.Tokens tokens) {
    ObjectNode node =
        Json.object()
            .put("access_token", tokens.accessToken().reveal())
            .put("token_type", "Bearer")
            .put("expires_in", tokens.lifetime().toSeconds())
            .put("scope", tokens.scope());
    Json.put(
        node, "id_token", Optional.of(tokens.idToken().reveal()).filter(text -> !text.isEmpty()));
    Json.put(node, "refresh_token", tokens.refreshToken().map(Secret::reveal));
    return node;
  }

  private JsonNode codes(OpenIdService.DeviceCodes codes) {
    WebUrl page = gate.baseUrl().resolve(Discovery.DEVICE_PAGE);
    return Json.object()
        .put("device_code", codes.deviceCode().reveal())
        .put("user_code", codes.userCode())
        .put("verification_uri", page.toString())
        .put(
            "verification_uri_complete",
            page.withParameters(Map.of("user_code", codes.userCode())).toString())
        .put("expires_in", codes.lifetime().toSeconds())
        .put("interval", codes.interval().toSeconds());
  }

  /** Serves a client's form, with errors as OAuth words them. */
  private void forClient(
      Call call,
      int wrongClient,
      BiFunction<ClientCredentials, Map<String, String>, JsonNode> endpoint) {
    call.context.header("Cache-Control", "no-store").header("Pragma", "no-cache");
    Optional<Map<String, String>> form = call.form().singleValues();
    if (form.isEmpty()) {
      error(call, 400, "invalid_request", "A parameter is repeated");
      return;
    }
    List<ClientCredentials> readings = credentials(call, form.get());
    for (Iterator<ClientCredentials> next = readings.iterator(); ; ) {
      ClientCredentials client = next.next();
      LogContext.client(Ascii.truncate(client.id(), 64, "..."));
      try {
        call.json(endpoint.apply(client, form.get()));
        return;
      } catch (OAuthException e) {
        boolean wrong = e.error().equals("invalid_client");
        if (!wrong || !next.hasNext()) {
          boolean flood = e.error().equals("slow_down") && !form.get().containsKey("device_code");
          boolean challenged = e.challenges() && call.header("Authorization").isPresent();
          error(
              call,
              challenged ? 401 : wrong ? wrongClient : flood ? 429 : 400,
              e.error(),
              String.valueOf(e.getMessage()));
          return;
        }
      }
    }
  }

  /**
   * OAuth has Basic credentials form-encoded, but many clients send them raw, so both are tried.
   */
  private static List<ClientCredentials> credentials(Call call, Map<String, String> form) {
    return call.header("Authorization")
        .flatMap(Authorization::basic)
        .map(
            basic ->
                Stream.<UnaryOperator<String>>of(OpenIdRoutes::decoded, text -> text)
                    .map(
                        reading ->
                            new ClientCredentials(
                                reading.apply(basic.getKey()),
                                Secret.of(reading.apply(basic.getValue()))))
                    .distinct()
                    .toList())
        .orElse(
            List.of(
                new ClientCredentials(
                    form.getOrDefault("client_id", ""),
                    Secret.of(form.getOrDefault("client_secret", "")))));
  }

  private static String decoded(String text) {
    try {
      return URLDecoder.decode(text, UTF_8);
    } catch (IllegalArgumentException e) {
      return text;
    }
  }

  private void error(Call call, int status, String error, String description) {
    // A device that waits asks every few seconds.
    (error.equals("authorization_pending") ? log.atDebug() : log.atWarn())
        .addKeyValue("error", error + ": " + description)
        .log("Refused an OpenID Connect client");
    if (status == 429) {
      call.context.header("Retry-After", "60");
    }
    if (status == 401) {
      call.context.header("WWW-Authenticate", "Basic realm=\"" + gate.baseUrl().host() + "\"");
    }
    call.json(status, Json.object().put("error", error).put("error_description", description));
  }
}
