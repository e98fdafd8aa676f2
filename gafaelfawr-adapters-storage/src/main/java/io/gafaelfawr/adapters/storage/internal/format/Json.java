package io.gafaelfawr.adapters.storage.internal.format;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.internal.Times;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads and writes the JSON of stored records. Null and absent fields are alike. */
final class Json {
  private static final ObjectMapper MAPPER = new ObjectMapper();

  private Json() {}

  static ObjectNode object() {
    return MAPPER.createObjectNode();
  }

  static ArrayNode array() {
    return MAPPER.createArrayNode();
  }

  /** Returns the values' string forms as an array. */
  static ArrayNode strings(Iterable<?> values) {
    ArrayNode array = array();
    values.forEach(value -> array.add(value.toString()));
    return array;
  }

  /** Returns maps, lists, strings and numbers as JSON. */
  static ObjectNode tree(Map<String, ?> fields) {
    return MAPPER.valueToTree(fields);
  }

  /** Sets a field to a value's string form, if there is a value. */
  static void put(ObjectNode node, String field, Optional<?> value) {
    value.ifPresent(present -> node.put(field, present.toString()));
  }

  /** Sets a field to a time in epoch seconds, if there is a time. */
  static void putTime(ObjectNode node, String field, Optional<Instant> time) {
    time.ifPresent(present -> node.put(field, present.getEpochSecond()));
  }

  static byte[] bytes(JsonNode node) {
    try {
      return MAPPER.writeValueAsBytes(node);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Parses an object. A failure does not quote the input, which may hold a secret. */
  static JsonNode parse(byte[] json) {
    try {
      JsonNode node = MAPPER.readTree(json);
      checkArgument(node.isObject(), "not a JSON object");
      return node;
    } catch (IOException e) {
      throw new IllegalArgumentException("not JSON");
    }
  }

  static Optional<JsonNode> field(JsonNode node, String field) {
    return Optional.ofNullable(node.get(field)).filter(value -> !value.isNull());
  }

  static Optional<String> text(JsonNode node, String field) {
    return field(node, field).map(JsonNode::asText);
  }

  static String required(JsonNode node, String field) {
    return text(node, field).orElseThrow(() -> new IllegalArgumentException("no field " + field));
  }

  static List<String> texts(JsonNode node, String field) {
    return node.path(field).valueStream().map(JsonNode::asText).toList();
  }

  /** Returns a time that is written as epoch seconds or in ISO 8601. */
  static Optional<Instant> time(JsonNode node, String field) {
    return field(node, field)
        .map(
            value ->
                value.isNumber()
                    ? Instant.ofEpochSecond(value.longValue())
                    : Times.parse(value.asText()));
  }

  /** Returns the fields of an object whose values are all text. */
  static Map<String, String> textMap(JsonNode object) {
    return object
        .propertyStream()
        .collect(toMap(Map.Entry::getKey, field -> field.getValue().asText()));
  }
}
