package io.gafaelfawr.adapters.http.internal.input;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import io.gafaelfawr.internal.Spelling;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;

/** What the reading of one input has found so far: its problems, its keys and their values. */
public final class Findings {
  private static final int MAX_PROBLEMS = 100;

  private final List<Problem> problems = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final List<String> advice = new ArrayList<>();
  private final Map<List<Object>, JsonNode> objects = new LinkedHashMap<>();
  private final SetMultimap<List<Object>, String> asked = LinkedHashMultimap.create();
  private final Map<String, String> values = new LinkedHashMap<>();
  private boolean refusesSlips;

  void add(Problem problem) {
    if (problems.size() < MAX_PROBLEMS && !problems.contains(problem)) {
      problems.add(problem);
    }
  }

  void warn(List<Object> path, String message) {
    String warning = Problem.place(path) + ": " + message;
    if (!warnings.contains(warning)) {
      warnings.add(warning);
    }
  }

  /** Returns what was passed over, which is worth saying but stops nothing. */
  public List<String> warnings() {
    return warnings;
  }

  /** Returns what could be safer, which is said only to someone who asks for a check. */
  public List<String> advice() {
    return advice;
  }

  void noteKey(List<Object> parent, JsonNode object, String key) {
    objects.put(parent, object);
    asked.put(parent, key);
  }

  Set<String> asked(List<Object> parent) {
    return asked.get(parent);
  }

  void noteValue(List<Object> path, Object shown) {
    values.put(Problem.place(path), shown.toString());
  }

  void ignore(List<Object> path) {
    objects.remove(path);
    values.keySet().removeIf(place -> place.startsWith(Problem.place(path) + "."));
  }

  /** Returns each value that was read, or its default, by place. Secrets are hidden. */
  public Map<String, String> values() {
    return values;
  }

  /** Returns the place of every key that was asked for, present or not. */
  public List<String> keys() {
    return asked.entries().stream()
        .map(key -> Problem.place(Input.extend(key.getKey(), key.getValue())))
        .toList();
  }

  /** Adds a problem for each key that nothing asked for. */
  public void rejectUnknownKeys() {
    forEachUnknownKey((path, key) -> reject(path, key, Spelling.nearest(key, asked.get(path))));
  }

  private void rejectSlips() {
    forEachUnknownKey(
        (path, key) ->
            Spelling.slipFor(key, asked.get(path))
                .ifPresent(meant -> reject(path, key, Optional.of(meant))));
  }

  private void forEachUnknownKey(BiConsumer<List<Object>, String> action) {
    objects.forEach(
        (path, object) ->
            object
                .propertyStream()
                .map(Map.Entry::getKey)
                .takeWhile(unused -> problems.size() < MAX_PROBLEMS)
                .filter(key -> !asked.containsEntry(path, key))
                .forEach(key -> action.accept(path, key)));
  }

  /** Adds a problem for an unknown key, unless it has one. */
  void reject(List<Object> parent, String key, Optional<String> meant) {
    List<Object> path = Input.extend(parent, key);
    if (problems.stream().noneMatch(problem -> problem.path().equals(path))) {
      add(
          new Problem(
              path,
              "extra_forbidden",
              "unknown key" + meant.map(near -> "; did you mean " + near + "?").orElse("")));
    }
  }

  /**
   * Makes {@link #check} refuse a key, at any depth, that is one edit from a key that was asked
   * for. Passing over a misspelt restriction would lift it.
   */
  public void refuseSlips() {
    refusesSlips = true;
  }

  /** Throws {@link InvalidInputException} if there are problems. Call it when all has been read. */
  public void check() {
    if (refusesSlips) {
      rejectSlips();
    }
    if (!problems.isEmpty()) {
      throw new InvalidInputException(problems);
    }
  }
}
