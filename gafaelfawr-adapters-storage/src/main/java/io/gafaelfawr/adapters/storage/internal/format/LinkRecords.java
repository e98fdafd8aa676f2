package io.gafaelfawr.adapters.storage.internal.format;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.adapters.storage.internal.KeyValues;
import io.gafaelfawr.login.LinkStore;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.util.Optional;

/** Sign-in links, encrypted so that write access to the store is not enough to forge one. */
public final class LinkRecords implements LinkStore {
  public static final String PREFIX = "link:";

  private final KeyValues values;
  private final Fernet fernet;

  public LinkRecords(KeyValues values, Fernet fernet) {
    this.values = values;
    this.fernet = fernet;
  }

  @Override
  public void put(String name, Link link) {
    ObjectNode node =
        Json.object()
            .put("link", name)
            .put("username", link.username().value())
            .put("expires", link.expires().getEpochSecond());
    node.set("scopes", Json.strings(link.scopes()));
    StampRecords.writeTo(node, link.stamps());
    link.maker()
        .ifPresent(
            maker -> {
              node.put("maker", maker.username().value()).put("maker_in_office", maker.inOffice());
              Json.put(node, "maker_token", maker.token());
            });
    values.put(PREFIX + name, fernet.seal(Json.bytes(node)), Optional.of(link.expires()));
  }

  @Override
  public Optional<Link> take(String name) {
    return values
        .take(PREFIX + name)
        .flatMap(fernet::open)
        .map(Json::parse)
        .filter(node -> node.path("link").asText().equals(name))
        .map(
            node ->
                new Link(
                    new Username(Json.required(node, "username")),
                    Scopes.parse(Json.texts(node, "scopes")),
                    Json.time(node, "expires").orElseThrow(),
                    StampRecords.readFrom(node),
                    Json.text(node, "maker")
                        .map(
                            maker ->
                                new Maker(
                                    new Username(maker),
                                    node.path("maker_in_office").asBoolean(),
                                    Json.text(node, "maker_token").map(TokenKey::of)))));
  }
}
