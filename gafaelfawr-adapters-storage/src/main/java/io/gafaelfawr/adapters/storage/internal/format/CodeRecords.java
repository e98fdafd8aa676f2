package io.gafaelfawr.adapters.storage.internal.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.ImmutableSet;
import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import io.gafaelfawr.adapters.storage.internal.KeyValues;
import io.gafaelfawr.openid.AuthorizationCode;
import io.gafaelfawr.openid.CodeStore;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenKey;
import java.time.Instant;
import java.util.Optional;

/** Authorization codes, encrypted, as the reference stores them. */
public final class CodeRecords implements CodeStore {
  public static final String PREFIX = "oidc:";
  public static final String REDEEMED = "oidc-redeemed:";

  /** The reference refuses a record with any other scope, so ours go in a field of their own. */
  private static final ImmutableSet<String> REFERENCE_SCOPES =
      ImmutableSet.of("openid", "profile", "email", "rubin");

  private final KeyValues values;
  private final Fernet fernet;

  public CodeRecords(KeyValues values, Fernet fernet) {
    this.values = values;
    this.fernet = fernet;
  }

  @Override
  public void put(Issued issued) {
    ObjectNode node =
        Json.object()
            .put("client_id", issued.clientId())
            .put("redirect_uri", issued.redirectUri())
            .put("created_at", issued.created().getEpochSecond());
    node.set("code", TokenJson.pair(issued.code().key(), issued.code().secret()));
    node.set("token", TokenJson.pair(issued.session().key(), issued.session().secret()));
    node.set("scopes", Json.strings(Sets.intersection(issued.scopes(), REFERENCE_SCOPES)));
    node.set("more_scopes", Json.strings(Sets.difference(issued.scopes(), REFERENCE_SCOPES)));
    StampRecords.writeTo(node, issued.stamps());
    Json.put(node, "nonce", issued.nonce());
    Json.put(node, "code_challenge", issued.challenge());
    values.put(PREFIX + issued.code().key(), fernet.seal(Json.bytes(node)), expiry(issued));
  }

  @Override
  public Optional<Issued> find(TokenKey key) {
    return open(PREFIX + key)
        .map(
            node -> {
              Token code = TokenJson.token(node.path("code"));
              return new Issued(
                  new AuthorizationCode(code.key(), code.secret()),
                  Json.required(node, "client_id"),
                  Json.required(node, "redirect_uri"),
                  TokenJson.token(node.path("token")),
                  Json.time(node, "created_at").orElse(Instant.EPOCH),
                  ImmutableSet.copyOf(
                      Iterables.concat(
                          Json.texts(node, "scopes"), Json.texts(node, "more_scopes"))),
                  Json.text(node, "nonce"),
                  Json.text(node, "code_challenge"),
                  StampRecords.readFrom(node));
            });
  }

  /** The note comes first, so that whoever finds the code gone also finds the note. */
  @Override
  public boolean redeem(Issued issued, TokenKey token) {
    AuthorizationCode code = issued.code();
    String note =
        fernet.seal(
            Json.bytes(
                Json.object().put("code", code.secret().digest()).put("token", token.value())));
    return values.create(REDEEMED + code.key(), note, expiry(issued)).equals(Optional.of(note))
        && values.take(PREFIX + code.key()).isPresent();
  }

  @Override
  public Optional<TokenKey> redeemedFor(AuthorizationCode code) {
    return open(REDEEMED + code.key())
        .filter(note -> note.path("code").asText().equals(code.secret().digest()))
        .map(note -> TokenKey.of(Json.required(note, "token")));
  }

  private Optional<JsonNode> open(String key) {
    return values.read(key).flatMap(fernet::open).map(Json::parse);
  }

  private static Optional<Instant> expiry(Issued issued) {
    return Optional.of(issued.created().plus(AuthorizationCode.LIFETIME));
  }
}
