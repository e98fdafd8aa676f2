package io.gafaelfawr.adapters.storage.internal;

import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.quota.Quota;
import io.gafaelfawr.quota.QuotaRules;
import io.gafaelfawr.user.GroupName;
import java.util.HashMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** Quotas as JSON, which is the same in Redis and in the API. */
public final class QuotaJson {
  private QuotaJson() {}

  public static ObjectNode write(Quota quota) {
    ObjectNode node = Json.object();
    ObjectNode api = node.putObject("api");
    new TreeMap<>(quota.api()).forEach(api::put);
    quota
        .notebook()
        .ifPresent(
            n ->
                node.putObject("notebook")
                    .put("cpu", n.cpu())
                    .put("memory", n.memory())
                    .put("spawn", n.spawn()));
    ObjectNode tap = node.putObject("tap");
    new TreeMap<>(quota.tap())
        .forEach((service, limit) -> tap.putObject(service).put("concurrent", limit));
    return node;
  }

  public static ObjectNode write(QuotaRules rules) {
    ObjectNode node = Json.object();
    node.set("default", write(rules.base()));
    ObjectNode groups = node.putObject("groups");
    new TreeMap<>(rules.groups())
        .forEach((group, quota) -> groups.set(group.value(), write(quota)));
    node.set("bypass", Json.strings(new TreeSet<>(rules.bypass())));
    return node;
  }

  /** Reads stored rules. The reference accepts any text as a group's name; no user is in those. */
  public static QuotaRules read(JsonNode node) {
    var groups = new HashMap<GroupName, Quota>();
    node.path("groups")
        .forEachEntry(
            (name, quota) ->
                GroupName.tryParse(name).ifPresent(group -> groups.put(group, readQuota(quota))));
    return new QuotaRules(
        readQuota(node.path("default")),
        groups,
        Json.texts(node, "bypass").stream()
            .flatMap(name -> GroupName.tryParse(name).stream())
            .collect(toSet()));
  }

  private static Quota readQuota(JsonNode node) {
    var api = new HashMap<String, Long>();
    var tap = new HashMap<String, Long>();
    node.path("api").forEachEntry((service, limit) -> api.put(service, limit.asLong()));
    node.path("tap")
        .forEachEntry((service, limit) -> tap.put(service, limit.path("concurrent").asLong()));
    return new Quota(
        api,
        Json.field(node, "notebook")
            .map(
                n ->
                    new Quota.Notebook(
                        n.path("cpu").asDouble(),
                        n.path("memory").asDouble(),
                        n.path("spawn").asBoolean(true))),
        tap);
  }
}
