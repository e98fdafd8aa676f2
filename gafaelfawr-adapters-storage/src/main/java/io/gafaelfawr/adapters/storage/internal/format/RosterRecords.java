package io.gafaelfawr.adapters.storage.internal.format;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.collect.Maps;
import io.gafaelfawr.adapters.storage.internal.KeyValues;
import io.gafaelfawr.adapters.storage.internal.RecordCache;
import io.gafaelfawr.adapters.storage.internal.Watch;
import io.gafaelfawr.user.GroupName;
import io.gafaelfawr.user.RosterStore;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletionStage;

/**
 * The copy of groups and memberships that decisions read. It is encrypted, and each record holds
 * its own name, so that write access to the store is not enough to join a group.
 */
public final class RosterRecords implements RosterStore {
  public static final String PREFIX = "gafaelfawr_roster:";

  private static final String GROUPS = PREFIX + "groups";
  private static final String PEOPLE = PREFIX + "user:";

  private final KeyValues values;
  private final Fernet fernet;
  private final RecordCache<Map<String, Listed>> groups;
  private final RecordCache<Entry> entries;

  public RosterRecords(KeyValues values, Watch watch, Fernet fernet) {
    this.values = values;
    this.fernet = fernet;
    this.groups =
        new RecordCache<>(
            GROUPS,
            Integer.MAX_VALUE,
            values::get,
            watch,
            (unused, stored) -> open(GROUPS, stored).map(RosterRecords::listed));
    this.entries =
        new RecordCache<>(
            PEOPLE,
            Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 24),
            values::get,
            watch,
            this::entry);
  }

  @Override
  public CompletionStage<Optional<Map<String, Listed>>> groups() {
    return groups.getRecent("");
  }

  @Override
  public CompletionStage<Entry> find(Username username) {
    return entries.getRecent(username.value()).thenApply(found -> found.orElse(Entry.NONE));
  }

  @Override
  public Entry read(Username username) {
    return values
        .read(PEOPLE + username)
        .flatMap(stored -> entry(username.value(), stored))
        .orElse(Entry.NONE);
  }

  @Override
  public void putGroups(Map<String, Listed> all) {
    ObjectNode node = Json.object();
    ObjectNode byId = node.putObject("groups");
    all.forEach(
        (id, group) -> {
          ObjectNode each = byId.putObject(id).put("name", group.name().value());
          group.gid().ifPresent(gid -> each.put("gid", gid.value()));
          each.set("scopes", Json.strings(group.scopes()));
        });
    seal(GROUPS, node);
  }

  @Override
  public void put(Username username, Entry entry) {
    if (entry.equals(Entry.NONE)) {
      values.take(PEOPLE + username);
      return;
    }
    ObjectNode node = PeopleJson.contact(entry.contact());
    ObjectNode ends = node.putObject("memberships");
    entry
        .memberships()
        .forEach((group, end) -> ends.put(group, end.map(Instant::getEpochSecond).orElse(null)));
    seal(PEOPLE + username, node);
  }

  /**
   * Encrypts anew the records that are under an earlier key. One that changes meanwhile is under
   * the current key anyway.
   */
  public void reencrypt() {
    if (fernet.hasEarlierKeys()) {
      values.scan(
          PREFIX,
          keys ->
              keys.forEach(
                  key ->
                      values
                          .read(key)
                          .ifPresent(
                              stored ->
                                  fernet
                                      .renew(stored)
                                      .ifPresent(
                                          renewed ->
                                              values.replace(
                                                  key, stored, renewed, Optional.empty())))));
    }
  }

  private void seal(String key, ObjectNode node) {
    values.put(key, fernet.seal(Json.bytes(node.put("key", key))), Optional.empty());
  }

  private Optional<JsonNode> open(String key, String stored) {
    return fernet
        .open(stored)
        .map(Json::parse)
        .filter(node -> node.path("key").asText().equals(key));
  }

  private Optional<Entry> entry(String username, String stored) {
    return open(PEOPLE + username, stored)
        .map(
            node -> {
              JsonNode ends = node.path("memberships");
              return new Entry(
                  PeopleJson.contactIn(node),
                  Maps.toMap(ends.fieldNames(), group -> Json.time(ends, group)));
            });
  }

  private static Map<String, Listed> listed(JsonNode node) {
    JsonNode byId = node.path("groups");
    return Maps.toMap(
        byId.fieldNames(),
        id ->
            new Listed(
                GroupName.of(Json.required(byId.path(id), "name")),
                PeopleJson.gid(byId.path(id)),
                Scopes.parse(Json.texts(byId.path(id), "scopes"))));
  }
}
