package io.gafaelfawr.adapters.storage.internal.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.token.ClientGrant;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Provenance;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Gid;
import io.gafaelfawr.user.Group;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Uid;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Set;

/** A token's record as the reference writes it, with our added fields. */
final class TokenJson {
  private static final String AUTH_TIME = "gafaelfawr_auth_time";
  private static final String WITHHELD = "gafaelfawr_withheld";

  private static final String OWED = "gafaelfawr_owed";
  private static final String STRONG = "gafaelfawr_strong";
  private static final String IMPERSONATOR_OWES = "gafaelfawr_impersonator_owes";

  private static final String CLAIMS = "gafaelfawr_claims";
  private static final String TERMS = "gafaelfawr_terms";

  private TokenJson() {}

  static byte[] write(TokenData data) {
    ObjectNode node = Json.tree(data.metadata().toMap());
    node.set("token", pair(data.key(), data.token().secret()));
    node.put("username", data.username().value()).put("token_type", Text.lower(data.type()));
    node.set("scopes", Json.strings(data.scopes()));
    node.put("created", data.created().getEpochSecond());
    Json.putTime(node, "expires", data.expires());
    Json.put(node, "service", data.service());
    data.client()
        .ifPresent(
            client ->
                node.put("client", client.id())
                    .set("client_scopes", Json.strings(client.scopes())));
    data.client()
        .flatMap(ClientGrant::terms)
        .ifPresent(terms -> node.set(TERMS, GrantJson.write(terms)));
    Json.put(node, "impersonator", data.impersonator());
    Json.putTime(node, AUTH_TIME, data.authenticated());
    if (!data.withheld().isEmpty()) {
      node.set(WITHHELD, Json.strings(data.withheld()));
    }
    if (!data.provenance().equals(Provenance.NONE)) {
      node.put(STRONG, data.provenance().strong())
          .put(IMPERSONATOR_OWES, data.provenance().impersonatorOwes())
          .set(OWED, Json.strings(data.provenance().owed()));
      data.provenance().claims().forEach(node.putObject(CLAIMS)::put);
    }
    return Json.bytes(node);
  }

  static TokenData read(byte[] json) {
    JsonNode node = Json.parse(json);
    var metadata =
        new UserMetadata(
            Json.text(node, "name"),
            Json.text(node, "email"),
            Json.field(node, "uid").map(id -> new Uid(id.asLong())),
            Json.field(node, "gid").map(id -> new Gid(id.asLong())),
            node.path("groups")
                .valueStream()
                .filter(group -> group.hasNonNull("id"))
                .map(group -> Group.of(Json.required(group, "name"), group.path("id").asLong()))
                .toList());
    return new TokenData(
        token(node.path("token")),
        new Username(Json.required(node, "username")),
        Text.constant(TokenType.class, Json.required(node, "token_type")),
        new Grant(Scopes.parse(Json.texts(node, "scopes")), Json.time(node, "expires")),
        Json.time(node, "created").orElse(Instant.EPOCH),
        metadata.equals(UserMetadata.NONE) ? UserMetadata.NONE : metadata,
        Json.text(node, "service"),
        Json.text(node, "client")
            .map(
                id ->
                    new ClientGrant(
                        id,
                        Set.copyOf(Json.texts(node, "client_scopes")),
                        Json.field(node, TERMS).map(GrantJson::read))),
        Json.text(node, "impersonator").map(Username::new),
        Json.time(node, AUTH_TIME),
        Scopes.parse(Json.texts(node, WITHHELD)),
        node.has(OWED)
            ? new Provenance(
                Scopes.parse(Json.texts(node, OWED)),
                node.path(STRONG).asBoolean(),
                node.path(IMPERSONATOR_OWES).asBoolean(),
                Json.textMap(node.path(CLAIMS)))
            : Provenance.NONE);
  }

  static ObjectNode pair(TokenKey key, Secret secret) {
    return Json.object().put("key", key.value()).put("secret", secret.reveal());
  }

  static Token token(JsonNode pair) {
    return new Token(
        TokenKey.of(Json.required(pair, "key")), Secret.of(Json.required(pair, "secret")));
  }
}
