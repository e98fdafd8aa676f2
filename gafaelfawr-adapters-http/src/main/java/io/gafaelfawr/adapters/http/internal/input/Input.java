package io.gafaelfawr.adapters.http.internal.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.google.common.base.Splitter;
import com.google.common.base.Strings;
import com.google.common.collect.ImmutableList;
import io.gafaelfawr.internal.Spelling;
import io.gafaelfawr.internal.Times;
import io.gafaelfawr.secret.Secret;
import java.net.URLDecoder;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One place in a configuration file, request body or query. Reading never throws: a bad value reads
 * as absent and leaves a problem in the {@link Findings}, so that all are reported at once.
 */
public final class Input {
  /** The most parameters in a query or form. */
  private static final int MAX_PARAMETERS = 1000;

  private final JsonNode node;
  private final List<Object> path;
  private final Findings findings;

  /** In a query, every parameter is a list, and a single value is its last item. */
  private final boolean query;

  private final String origin;

  private Input(JsonNode node, List<Object> path, Findings findings, boolean query, String origin) {
    this.node = node;
    this.path = path;
    this.findings = findings;
    this.query = query;
    this.origin = origin;
  }

  /** Returns the root of a tree; {@code path} begins the path of each of its problems. */
  public static Input of(JsonNode tree, Object... path) {
    return new Input(tree, List.of(path), new Findings(), false, "");
  }

  /** Returns the parameters of a query string or form. */
  public static Input ofQuery(String source, @Nullable String encoded) {
    ObjectNode tree = Json.object();
    List<String> parameters =
        Splitter.on('&')
            .omitEmptyStrings()
            .limit(MAX_PARAMETERS + 1)
            .splitToList(Strings.nullToEmpty(encoded));
    if (parameters.size() > MAX_PARAMETERS) {
      throw InvalidInputException.of(
          "too_long", "may have at most " + MAX_PARAMETERS + " parameters", source);
    }
    for (String parameter : parameters) {
      int equals = parameter.indexOf('=');
      try {
        tree.withArrayProperty(
                URLDecoder.decode(equals < 0 ? parameter : parameter.substring(0, equals), UTF_8))
            .add(equals < 0 ? "" : URLDecoder.decode(parameter.substring(equals + 1), UTF_8));
      } catch (IllegalArgumentException e) {
        throw InvalidInputException.of(
            "value_error", "a % must be followed by two hexadecimal digits", source);
      }
    }
    return new Input(tree, List.of(source), new Findings(), true, "");
  }

  /** Returns this place with a value from elsewhere, which its problems will name. */
  public Input replacedBy(JsonNode value, String origin) {
    return new Input(value, path, findings, query, " (from " + origin + ")");
  }

  public Findings findings() {
    return findings;
  }

  /** Returns a key of this object, and marks it as known. */
  public Input at(String key) {
    if (isSet() && !node.isObject()) {
      reject("model_type", "must be a mapping of keys to values");
    }
    findings.noteKey(path, node, key);
    return child(key, node.path(key));
  }

  /** Returns whether there is a value other than null. */
  public boolean isSet() {
    return !node.isMissingNode() && !node.isNull();
  }

  public boolean isNull() {
    return node.isNull();
  }

  public boolean isList() {
    return node.isArray();
  }

  public boolean isMapping() {
    return node.isObject();
  }

  /** Returns this place, with a problem if it has no value. */
  public Input required() {
    if (!isSet()) {
      reject("missing", "is required");
    }
    return this;
  }

  /** Lets this object's other keys pass unread. */
  public void ignore() {
    findings.ignore(path);
  }

  public void reject(String message) {
    reject("value_error", message);
  }

  public void reject(String type, String message) {
    findings.add(new Problem(path, type, message + origin));
  }

  /** Returns text, parsed by a function that throws {@link IllegalArgumentException}. */
  public <T> Optional<T> as(Function<String, T> parser) {
    return parse(parser, false, false);
  }

  /** Returns text as {@link #as} does, or else the parsed default. */
  public <T> T as(Function<String, T> parser, String fallback) {
    return as(parser)
        .orElseGet(
            () -> {
              findings.noteValue(path, fallback);
              return parser.apply(fallback);
            });
  }

  /** Remarks on a value that is accepted, but will not do what its writer hopes. */
  public void warn(String message) {
    findings.warn(path, message);
  }

  /** Returns text as {@link #as} does, but passes over a bad value with only a warning. */
  public <T> Optional<T> asOrWarn(Function<String, T> parser) {
    try {
      return required().text().map(parser);
    } catch (IllegalArgumentException e) {
      findings.warn(path, "is ignored, since " + e.getMessage());
      return Optional.empty();
    }
  }

  /** Returns a list of names, without those that nobody could have. The reference allows them. */
  public <T> List<T> names(Function<String, T> parser) {
    return items().stream().flatMap(item -> item.asOrWarn(parser).stream()).toList();
  }

  public Optional<String> text() {
    return as(text -> text);
  }

  /** Returns the value as JSON, for another reader. */
  public String json() {
    return node.toString();
  }

  /** Returns text that is never shown, not even in a list of settings. */
  public <T> Optional<T> hidden(Function<Secret, T> parser) {
    return parse(text -> parser.apply(Secret.of(text)), false, true);
  }

  public Optional<Secret> secret() {
    return hidden(secret -> secret);
  }

  /** Returns a value that may also be written as a number or a boolean. */
  public <T> Optional<T> scalar(Function<String, T> parser) {
    return parse(parser, true, false);
  }

  public boolean flag(boolean fallback) {
    return scalar(Scalars::flag)
        .orElseGet(
            () -> {
              findings.noteValue(path, fallback);
              return fallback;
            });
  }

  public Optional<Long> integer(long least) {
    return scalar(text -> Scalars.integer(text, least));
  }

  public Optional<Instant> time() {
    return scalar(Times::parse);
  }

  /** Returns the items of a list. */
  public List<Input> items() {
    if (isSet() && !node.isArray()) {
      reject("list_type", "must be a list");
      return List.of();
    }
    return IntStream.range(0, node.size()).mapToObj(i -> child(i, node.get(i))).toList();
  }

  /** Returns a list of text. */
  public <T> List<T> list(Function<String, T> parser) {
    return items().stream().flatMap(item -> item.required().as(parser).stream()).toList();
  }

  /** Returns a mapping whose keys are the user's own. */
  public <K, V> Map<K, V> map(
      Function<String, K> keyParser, Function<Input, Optional<V>> valueReader) {
    if (isSet() && !node.isObject()) {
      reject("dict_type", "must be a mapping of keys to values");
    }
    var map = new LinkedHashMap<K, V>();
    node.forEachEntry(
        (name, value) -> {
          Input entry = child(name, value);
          Optional<K> key = entry.attempt(() -> keyParser.apply(name));
          valueReader
              .apply(entry)
              .ifPresent(read -> key.ifPresent(parsed -> map.put(parsed, read)));
        });
    return map;
  }

  /** Returns the result of a step, or records its {@link IllegalArgumentException} here. */
  public <T> Optional<T> attempt(Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (IllegalArgumentException e) {
      reject(String.valueOf(e.getMessage()));
      return Optional.empty();
    }
  }

  private <T> Optional<T> parse(Function<String, T> parser, boolean anyScalar, boolean hide) {
    if (!isSet()) {
      return Optional.empty();
    }
    JsonNode value = query && node.isArray() ? node.get(node.size() - 1) : node;
    if (!(value.isTextual() || (anyScalar && value.isValueNode()))) {
      reject(
          "string_type",
          value.isValueNode()
              ? "must be a string"
              : "must be a single value, not a list or mapping");
      return Optional.empty();
    }
    findings.noteValue(path, hide ? "<hidden>" : value.asText());
    return attempt(() -> parser.apply(value.asText()));
  }

  private Input child(Object step, JsonNode value) {
    return new Input(value, extend(path, step), findings, query, origin);
  }

  static List<Object> extend(List<Object> path, Object step) {
    return ImmutableList.builder().addAll(path).add(step).build();
  }

  /** Adds a problem for each key of this object that looks like a slip for the given one. */
  public void rejectMisspelling(String key) {
    node.fieldNames()
        .forEachRemaining(
            name ->
                Spelling.nearest(name, List.of(key))
                    .ifPresent(near -> findings.reject(path, name, Optional.of(near))));
  }

  /** Returns the keys of this object that nothing has asked for. */
  public List<String> unknownKeys() {
    return node.propertyStream()
        .map(Map.Entry::getKey)
        .filter(key -> !findings.asked(path).contains(key))
        .toList();
  }

  /** Returns each parameter of a query or form that has a value, or nothing if one is repeated. */
  public Optional<Map<String, String>> singleValues() {
    var values = new LinkedHashMap<String, String>();
    node.forEachEntry((name, given) -> values.put(name, given.path(0).asText()));
    values.values().removeIf(String::isEmpty);
    return node.valueStream().allMatch(given -> given.size() == 1)
        ? Optional.of(values)
        : Optional.empty();
  }
}
