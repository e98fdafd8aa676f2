package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** A measuring program's options, each of which is a name and a value. */
final class BenchOptions {
  private final Map<String, String> defaults;
  private final ListMultimap<String, String> given = ArrayListMultimap.create();

  BenchOptions(List<String> arguments, Map<String, String> defaults) {
    this.defaults = new TreeMap<>(defaults);
    for (int i = 0; i < arguments.size(); i += 2) {
      String name = arguments.get(i);
      checkArgument(
          defaults.containsKey(name), "%s is not one of %s", name, this.defaults.keySet());
      checkArgument(i + 1 < arguments.size(), "%s needs a value", name);
      given.put(name, arguments.get(i + 1));
    }
  }

  String text(String name) {
    return Iterables.getLast(given.get(name), defaults.get(name));
  }

  /** Returns each value of an option that may be repeated. */
  List<String> each(String name) {
    return given.get(name);
  }

  /** Returns the names in a list with commas, each of which must be known. */
  List<String> someOf(String name, List<String> known) {
    List<String> chosen = Splitter.on(',').omitEmptyStrings().splitToList(text(name));
    checkArgument(known.containsAll(chosen), "%s takes some of %s", name, known);
    return chosen;
  }

  int count(String name) {
    checkArgument(text(name).matches("[1-9]\\d{0,8}"), "%s needs a whole number above 0", name);
    return Integer.parseInt(text(name));
  }

  double number(String name) {
    checkArgument(text(name).matches("\\d*\\.?\\d+"), "%s needs a number", name);
    return Double.parseDouble(text(name));
  }

  /**
   * Returns the program that a system property names, or else the one at a path in the checkout.
   */
  static Path program(String property, String inCheckout) {
    Path program =
        Path.of(System.getProperty(property, TestSite.ROOT.resolve(inCheckout).toString()));
    checkArgument(
        Files.isExecutable(program),
        "%s is missing: use bench/run, or set -D%s",
        program,
        property);
    return program.toAbsolutePath();
  }
}
