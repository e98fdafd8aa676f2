package io.gafaelfawr.server.internal.input;

import com.google.common.base.Ascii;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;

/** Guesses what a misspelt key was meant to be. */
final class Spelling {
  private Spelling() {}

  static Optional<String> nearest(String typed, Collection<String> known) {
    String plain = Ascii.truncate(typed, 64, "").toLowerCase(Locale.ROOT).replace("_", "");
    ToIntFunction<String> distance = key -> distance(plain, key.toLowerCase(Locale.ROOT));
    return known.stream()
        .min(Comparator.comparingInt(distance))
        .filter(key -> distance.applyAsInt(key) <= Math.max(2, key.length() / 3));
  }

  /** Returns how many insertions, deletions and substitutions turn one text into the other. */
  private static int distance(String from, String to) {
    int[] previous = IntStream.rangeClosed(0, to.length()).toArray();
    for (int i = 0; i < from.length(); i++) {
      int[] row = new int[previous.length];
      row[0] = i + 1;
      for (int j = 0; j < to.length(); j++) {
        row[j + 1] =
            Math.min(
                Math.min(row[j], previous[j + 1]) + 1,
                previous[j] + (from.charAt(i) == to.charAt(j) ? 0 : 1));
      }
      previous = row;
    }
    return previous[to.length()];
  }
}
