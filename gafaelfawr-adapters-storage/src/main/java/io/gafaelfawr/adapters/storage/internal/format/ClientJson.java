package io.gafaelfawr.adapters.storage.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.openid.ClientOptions;
import io.gafaelfawr.openid.GrantType;
import io.gafaelfawr.user.Scopes;

/** A client's options, as the JSON that their row holds. */
public final class ClientJson {
  private ClientJson() {}

  public static String write(ClientOptions options) {
    ObjectNode node =
        Json.object().put("public", options.isPublic()).put("subject_is_id", options.subjectIsId());
    node.set("redirect_uris", Json.strings(options.redirectUris()));
    node.set("grant_types", Json.strings(options.grantTypes()));
    node.set("scopes", Json.strings(options.scopes()));
    node.set("post_logout_redirect_uris", Json.strings(options.postLogoutUris()));
    Json.put(node, "backchannel_logout_uri", options.backChannelUri());
    return node.toString();
  }

  public static ClientOptions read(String json) {
    JsonNode node = Json.parse(json.getBytes(UTF_8));
    return ClientOptions.builder()
        .isPublic(node.path("public").asBoolean())
        .subjectIsId(node.path("subject_is_id").asBoolean())
        .redirectUris(Json.texts(node, "redirect_uris"))
        .grantTypes(Json.texts(node, "grant_types").stream().map(GrantType::of).toList())
        .scopes(Scopes.parse(Json.texts(node, "scopes")))
        .postLogoutUris(Json.texts(node, "post_logout_redirect_uris"))
        .backChannelUri(Json.text(node, "backchannel_logout_uri").map(WebUrl::parse))
        .build();
  }
}
