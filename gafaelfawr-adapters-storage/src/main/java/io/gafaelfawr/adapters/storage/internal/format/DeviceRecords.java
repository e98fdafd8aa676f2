package io.gafaelfawr.adapters.storage.internal.format;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.adapters.storage.internal.KeyValues;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.openid.DeviceStore;
import io.gafaelfawr.secret.Secret;
import java.util.Optional;
import java.util.Set;

/** Devices' requests, encrypted, under {@code gafaelfawr_device:<digest of the user code>}. */
public record DeviceRecords(KeyValues values, Fernet fernet) implements DeviceStore {
  public static final String PREFIX = "gafaelfawr_device:";

  @Override
  public boolean add(Request request) {
    String sealed = seal(request);
    return values
        .create(key(request.userCode()), sealed, Optional.of(request.expires()))
        .equals(Optional.of(sealed));
  }

  @Override
  public Optional<Request> find(String userCode) {
    return values
        .read(key(userCode))
        .flatMap(this::open)
        .filter(request -> request.userCode().equals(userCode));
  }

  @Override
  public boolean replace(Request expected, Request changed) {
    String key = key(expected.userCode());
    return values
        .read(key)
        .filter(stored -> open(stored).equals(Optional.of(expected)))
        .map(stored -> values.replace(key, stored, seal(changed), Optional.of(changed.expires())))
        .orElse(false);
  }

  private static String key(String userCode) {
    return PREFIX + Secret.of(userCode).digest();
  }

  private String seal(Request request) {
    ObjectNode node =
        Json.object()
            .put("user_code", request.userCode())
            .put("secret_sha256", request.secretDigest().reveal())
            .put("client_id", request.clientId())
            .put("address", request.address())
            .put("expires", request.expires().getEpochSecond())
            .put("state", Text.lower(request.state()));
    node.set("scopes", Json.strings(request.scopes()));
    StampRecords.writeTo(node, request.stamps());
    request
        .session()
        .ifPresent(token -> node.set("session", TokenJson.pair(token.key(), token.secret())));
    return fernet.seal(Json.bytes(node));
  }

  private Optional<Request> open(String stored) {
    return fernet
        .open(stored)
        .map(Json::parse)
        .map(
            node ->
                new Request(
                    Json.required(node, "user_code"),
                    Secret.of(Json.required(node, "secret_sha256")),
                    Json.required(node, "client_id"),
                    Set.copyOf(Json.texts(node, "scopes")),
                    Json.required(node, "address"),
                    Json.time(node, "expires").orElseThrow(),
                    StampRecords.readFrom(node),
                    Text.constant(State.class, Json.required(node, "state")),
                    Json.field(node, "session").map(TokenJson::token)));
  }
}
