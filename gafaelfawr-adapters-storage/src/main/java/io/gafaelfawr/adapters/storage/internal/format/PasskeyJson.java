package io.gafaelfawr.adapters.storage.internal.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.login.Passkey;
import io.gafaelfawr.login.PasskeyVerifier;

/** A passkey, as the JSON that its row holds. */
public final class PasskeyJson {
  private PasskeyJson() {}

  public static String write(Passkey passkey) {
    ObjectNode node =
        Json.object()
            .put("person", passkey.person())
            .put("name", passkey.name())
            .put("credential_id", passkey.credential().id())
            .put("public_key", passkey.credential().publicKey())
            .put("counter", passkey.credential().counter())
            .put("created", passkey.created().getEpochSecond());
    Json.putTime(node, "last_used", passkey.lastUsed());
    return node.toString();
  }

  public static Passkey read(String json) {
    JsonNode node = Json.parse(json.getBytes(UTF_8));
    return new Passkey(
        Json.required(node, "person"),
        Json.required(node, "name"),
        new PasskeyVerifier.Credential(
            Json.required(node, "credential_id"),
            Json.required(node, "public_key"),
            node.path("counter").asLong()),
        Json.time(node, "created").orElseThrow(),
        Json.time(node, "last_used"));
  }
}
