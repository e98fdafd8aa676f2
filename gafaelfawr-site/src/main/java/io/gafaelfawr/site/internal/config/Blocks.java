package io.gafaelfawr.site.internal.config;

import io.gafaelfawr.adapters.http.internal.input.Input;
import io.gafaelfawr.internal.Spelling;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;

/** Reads the blocks that one key switches on. A block that is off is ignored whole. */
final class Blocks {
  private static final List<String> RESTRICTIONS =
      List.of(
          "organizations",
          "pinSubject",
          "recheckScopes",
          "required_scopes",
          "startTls",
          "strongLogin",
          "userFilter",
          "usernameDomain");

  private Blocks() {}

  /** Reads a block whose switch is a setting with a value. */
  static <T> Optional<T> ifSet(Input block, String key, BiFunction<Input, String, T> reader) {
    return whenOn(
        block,
        key,
        block
            .at(key)
            .text()
            .map(String::strip)
            .filter(value -> !value.isEmpty() && !value.equalsIgnoreCase("false"))
            .map(value -> reader.apply(block, value)));
  }

  /** Reads a block whose switch is {@code enabled}. */
  static <T> Optional<T> ifEnabled(Input block, Function<Input, Optional<T>> reader) {
    return block.at("enabled").flag(false)
        ? reader.apply(block)
        : whenOn(block, "enabled", Optional.empty());
  }

  /** With no switch at all, a misspelt one would silently turn the block off. */
  private static <T> Optional<T> whenOn(Input block, String key, Optional<T> settings) {
    if (settings.isEmpty()) {
      if (!block.at(key).isSet() && !block.at(key).isNull()) {
        block.rejectMisspelling(key);
      }
      warnOfRestrictions(block, key);
      block.ignore();
    }
    return settings;
  }

  /** Whoever wrote a restriction believes that it holds, in whichever block they put it. */
  private static void warnOfRestrictions(Input part, String switchKey) {
    if (part.isList()) {
      part.items().forEach(item -> warnOfRestrictions(item, switchKey));
    } else if (part.isMapping()) {
      part.map(key -> key, Optional::of)
          .forEach(
              (key, value) -> {
                if (Spelling.slipFor(key, RESTRICTIONS).isEmpty()) {
                  warnOfRestrictions(value, switchKey);
                } else if (isInUse(value)) {
                  value.warn(
                      "restricts nothing, since its block is off; "
                          + switchKey
                          + " switches it on");
                }
              });
    }
  }

  private static boolean isInUse(Input value) {
    return value.isList()
        || value.isMapping()
        || value
            .scalar(text -> text)
            .filter(text -> !text.matches("(?i)false|no|off|0|"))
            .isPresent();
  }
}
