package io.gafaelfawr.server.internal.cli;

import java.io.Console;
import java.util.Optional;
import java.util.function.Function;

/** Asks the person at the terminal, if there is one. */
final class Questions {
  // From Java 22 there may be a console with no terminal, which the launcher can tell.
  private final Optional<Console> console =
      Optional.ofNullable(System.console())
          .filter(unused -> Boolean.getBoolean("gafaelfawr.terminal"));

  boolean canAsk() {
    return console.isPresent();
  }

  /** Asks until the parser accepts an answer. Returns nothing if there is nobody to answer. */
  <T> Optional<T> ask(String question, Function<String, T> parser) {
    while (true) {
      Optional<String> answer = console.map(terminal -> terminal.readLine("%s: ", question));
      try {
        return answer.map(String::strip).map(parser);
      } catch (IllegalArgumentException e) {
        console.orElseThrow().printf("  %s%n", e.getMessage());
      }
    }
  }

  /** Returns a flag's value, or else the answer to a question, or else throws. */
  <T> T need(String flag, Optional<String> given, String question, Function<String, T> parser) {
    Optional<T> value;
    try {
      value = given.map(parser);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("Invalid value for " + flag + ": " + e.getMessage(), e);
    }
    return value
        .or(() -> ask(question, parser))
        .orElseThrow(() -> new IllegalArgumentException(flag + " is missing. " + question + "."));
  }

  boolean confirm(String question) {
    return ask(question + " [y/N]", answer -> answer.matches("(?i)y|yes")).orElse(false);
  }

  /** Asks without showing the answer, which is empty if there is none. */
  String askHidden(String question) {
    return console
        .map(terminal -> terminal.readPassword("%s: ", question))
        .map(String::new)
        .orElse("")
        .strip();
  }
}
