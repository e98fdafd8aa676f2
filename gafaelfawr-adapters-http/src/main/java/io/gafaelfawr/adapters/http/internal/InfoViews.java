package io.gafaelfawr.adapters.http.internal;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.account.Profile;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.quota.internal.QuotaMaps;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenSummary;

/** The JSON for a token and for a user. Absent fields are left out. */
public final class InfoViews {
  private InfoViews() {}

  public static ObjectNode token(TokenInfo info) {
    ObjectNode node = summary(info.summary()).put("created", info.created().getEpochSecond());
    Json.putTime(node, "last_used", info.lastUsed());
    return node;
  }

  public static ObjectNode profile(Profile profile) {
    ObjectNode node =
        Json.object()
            .put("username", profile.username().value())
            .setAll(Json.tree(profile.metadata().toMap()));
    node.withArrayProperty("groups");
    profile.quota().ifPresent(quota -> node.set("quota", Json.tree(QuotaMaps.of(quota))));
    Json.put(node, "impersonator", profile.impersonator());
    return node;
  }

  public static ObjectNode summary(TokenSummary token) {
    ObjectNode node =
        Json.object()
            .put("token", token.key().value())
            .put("username", token.username().value())
            .put("token_type", Text.lower(token.type()));
    Json.put(node, "token_name", token.name());
    node.set("scopes", Json.strings(token.grant().scopes()));
    Json.putTime(node, "expires", token.grant().expires());
    Json.put(node, "parent", token.parent());
    Json.put(node, "service", token.service());
    Json.put(node, "client", token.client());
    Json.put(node, "impersonator", token.impersonator());
    return node;
  }
}
