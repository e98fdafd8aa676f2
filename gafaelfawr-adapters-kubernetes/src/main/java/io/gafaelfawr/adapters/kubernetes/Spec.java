package io.gafaelfawr.adapters.kubernetes;

import static com.google.common.base.Preconditions.checkArgument;

import io.fabric8.kubernetes.api.model.GenericKubernetesResource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * A part of a custom resource. A value of the wrong kind is an {@link IllegalArgumentException}.
 */
record Spec(String path, Map<?, ?> fields) {
  /** Returns the top of a resource, or throws if it has an unknown field. */
  static Spec of(GenericKubernetesResource resource) {
    Shape.check(resource);
    return new Spec("", resource.getAdditionalProperties());
  }

  /** Returns a resource's status, which can be read whatever else is wrong with it. */
  static Spec status(GenericKubernetesResource resource) {
    return new Spec("", resource.getAdditionalProperties()).at("status");
  }

  boolean has(String key) {
    return fields.get(key) != null;
  }

  Spec at(String key) {
    return new Spec(
        path + key + ".", has(key) ? value(key, Map.class, "a mapping").orElseThrow() : Map.of());
  }

  Optional<String> text(String key) {
    return value(key, String.class, "a string");
  }

  String requiredText(String key) {
    return text(key).orElseThrow(() -> new IllegalArgumentException(path + key + " is required"));
  }

  boolean flag(String key, boolean fallback) {
    return value(key, Boolean.class, "true or false").orElse(fallback);
  }

  Optional<Long> number(String key) {
    return value(key, Number.class, "a number").map(Number::longValue);
  }

  List<String> texts(String key) {
    List<?> items = has(key) ? value(key, List.class, "a list").orElseThrow() : List.of();
    checkArgument(
        items.stream().allMatch(String.class::isInstance),
        "%s%s must be a list of strings",
        path,
        key);
    return items.stream().map(String.class::cast).toList();
  }

  /** Returns labels or annotations. */
  Map<String, String> textMap(String key) {
    var map = new TreeMap<String, String>();
    at(key).fields.forEach((name, value) -> map.put(String.valueOf(name), String.valueOf(value)));
    return map;
  }

  private <T> Optional<T> value(String key, Class<T> type, String kind) {
    checkArgument(
        !has(key) || type.isInstance(fields.get(key)), "%s%s must be %s", path, key, kind);
    return Optional.ofNullable(fields.get(key)).map(type::cast);
  }
}
