package io.gafaelfawr.adapters.javalin.internal.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.net.InetAddresses;
import io.gafaelfawr.account.Account;
import io.gafaelfawr.adapters.http.internal.InfoViews;
import io.gafaelfawr.adapters.http.internal.input.Json;
import io.gafaelfawr.history.AdminEvent;
import io.gafaelfawr.history.TokenUse;
import io.gafaelfawr.internal.Text;
import io.gafaelfawr.token.Actor;
import io.gafaelfawr.token.TokenChange;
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

  /** As in the reference, {@code expires} and {@code ip_address} are null rather than left out. */
  static ObjectNode change(TokenChange change) {
    ObjectNode node = InfoViews.summary(change.token()).put("action", Text.lower(change.action()));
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
    return event(InfoViews.summary(use.token()), use.address(), use.time());
  }

  static ObjectNode adminEvent(AdminEvent event) {
    ObjectNode node = Json.object().put("action", Text.lower(event.action()));
    Json.put(node, "username", event.username());
    Json.put(node, "detail", event.detail());
    return event(node, event.actor(), event.time());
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
