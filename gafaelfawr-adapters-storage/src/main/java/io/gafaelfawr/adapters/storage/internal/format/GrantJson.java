package io.gafaelfawr.adapters.storage.internal.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.GrantTerms;
import io.gafaelfawr.token.Renewal;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.user.Scopes;
import java.util.Set;

/** The terms of a client's grant, as a field of its token's record. */
final class GrantJson {
  private GrantJson() {}

  static ObjectNode write(GrantTerms terms) {
    ObjectNode node =
        Json.object()
            .put("subject", terms.subject())
            .put("exact_claims", terms.exactClaims())
            .put("ends_at_logout", terms.endsAtLogout());
    Json.put(node, "session", terms.session());
    terms.renewal().ifPresent(renewal -> node.set("renewal", write(renewal)));
    return node;
  }

  private static ObjectNode write(Renewal renewal) {
    ObjectNode node =
        Json.object()
            .put("family_sha256", renewal.family().reveal())
            .put("current_sha256", renewal.current().reveal());
    StampRecords.writeTo(node, renewal.stamps());
    node.set("held", Json.strings(renewal.held()));
    node.set("owed", Json.strings(renewal.owed()));
    ArrayNode accesses = node.putArray("accesses");
    for (Renewal.Access access : renewal.accesses()) {
      ObjectNode entry = accesses.addObject().put("secret", access.secret().reveal());
      entry.set("scopes", Json.strings(access.grant().scopes()));
      entry.set("claims", Json.strings(access.claims()));
      Json.putTime(entry, "expires", access.grant().expires());
    }
    return node;
  }

  static GrantTerms read(JsonNode node) {
    return new GrantTerms(
        Json.required(node, "subject"),
        node.path("exact_claims").asBoolean(),
        Json.text(node, "session").map(TokenKey::of),
        node.path("ends_at_logout").asBoolean(),
        Json.field(node, "renewal").map(GrantJson::renewal));
  }

  private static Renewal renewal(JsonNode node) {
    return new Renewal(
        Secret.of(Json.required(node, "family_sha256")),
        Secret.of(Json.required(node, "current_sha256")),
        StampRecords.readFrom(node),
        Scopes.parse(Json.texts(node, "held")),
        Scopes.parse(Json.texts(node, "owed")),
        node.path("accesses")
            .valueStream()
            .map(
                entry ->
                    new Renewal.Access(
                        Secret.of(Json.required(entry, "secret")),
                        new Grant(
                            Scopes.parse(Json.texts(entry, "scopes")), Json.time(entry, "expires")),
                        Set.copyOf(Json.texts(entry, "claims"))))
            .toList());
  }
}
