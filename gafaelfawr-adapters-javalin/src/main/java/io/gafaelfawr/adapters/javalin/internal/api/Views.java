package io.gafaelfawr.adapters.javalin.internal.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.net.InetAddresses;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.account.Profile;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.quota.internal.QuotaMaps;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.TokenChange;
import io.gafaelfawr.token.TokenInfo;
import io.gafaelfawr.token.TokenSummary;
import io.gafaelfawr.user.Username;
import java.net.InetAddress;
import java.time.Instant;
import java.util.Optional;

/**
 * The JSON that the API and the command line give for each value. Absent fields are left out,
 * unless said.
 */
public final class Views {
  private Views() {}

  public static ObjectNode admin(Username username) {
    return Json.object().put("username", username.value());
  }

  public static ObjectNode account(Username username, Account account, boolean known) {
    ObjectNode node =
        Json.object()
            .put("username", username.value())
            .put("frozen", account.frozen())
            .put("known", known);
    Json.putTime(node, "expires", account.expires());
    Json.put(node, "reason", account.reason());
    return node;
  }

  public static ObjectNode token(TokenInfo info) {
    ObjectNode node = summary(info.summary()).put("created", info.created().getEpochSecond());
    Json.putTime(node, "last_used", info.lastUsed());
    return node;
  }

  /** As in the reference, {@code expires} and {@code ip_address} are null rather than left out. */
  static ObjectNode change(TokenChange change) {
    ObjectNode node = summary(change.token()).put("action", Text.lower(change.action()));
    Optional<Instant> expires = change.token().grant().expires();
    TokenChange.Previous old = change.previous();
    node.put("expires", expires.map(Instant::getEpochSecond).orElse(null));
    Json.put(node, "old_token_name", old.name());
    old.scopes().ifPresent(scopes -> node.set("old_scopes", Json.strings(scopes)));
    if (change.action() == TokenChange.Action.EDIT
        && (old.expires().isPresent() || expires.isPresent())) {
      node.put("old_expires", old.expires().map(Instant::getEpochSecond).orElse(null));
    }
    return event(node, change.actor(), change.time());
  }

  static ObjectNode use(TokenUse use) {
    return event(summary(use.token()), use.address(), use.time());
  }

  static ObjectNode adminEvent(AdminEvent event) {
    ObjectNode node = Json.object().put("action", Text.lower(event.action()));
    Json.put(node, "username", event.username());
    Json.put(node, "detail", event.detail());
    return event(node, event.actor(), event.time());
  }

  static ObjectNode profile(Profile profile) {
    ObjectNode node =
        Json.object()
            .put("username", profile.username().value())
            .setAll(Json.tree(profile.metadata().toMap()));
    node.withArrayProperty("groups");
    profile.quota().ifPresent(quota -> node.set("quota", Json.tree(QuotaMaps.of(quota))));
    Json.put(node, "impersonator", profile.impersonator());
    return node;
  }

  private static ObjectNode summary(TokenSummary token) {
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

  private static ObjectNode event(ObjectNode node, Actor actor, Instant time) {
    Json.put(node.put("actor", actor.name()), "impersonator", actor.impersonator());
    return event(node, actor.address(), time);
  }

  static ObjectNode event(ObjectNode node, Optional<InetAddress> address, Instant time) {
    return node.put("ip_address", address.map(InetAddresses::toAddrString).orElse(null))
        .put("event_time", time.getEpochSecond());
  }
}
