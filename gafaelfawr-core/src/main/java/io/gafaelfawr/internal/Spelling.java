package io.gafaelfawr.internal;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.primitives.Ints;
import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import java.util.stream.Stream;

/** Guesses what a misspelt key was meant to be. */
public final class Spelling {
  private Spelling() {}

  /** Returns the key that is closest, if any is close. */
  public static Optional<String> nearest(String typed, Collection<String> known) {
    String plain = Ascii.truncate(typed, 64, "").toLowerCase(Locale.ROOT).replace("_", "");
    ToIntFunction<String> distance = key -> distance(plain, key.toLowerCase(Locale.ROOT));
    return known.stream()
        .min(Comparator.comparingInt(distance))
        .filter(key -> distance.applyAsInt(key) <= Math.max(2, key.length() / 3));
  }

  /**
   * Returns the key that is at most one edit away, with case, {@code -}, {@code _} and brackets set
   * aside. So is one that escaping has glued to its neighbour, as in {@code amp;scope}.
   */
  public static Optional<String> slipFor(String typed, Collection<String> known) {
    return words(typed).flatMap(word -> slipInWord(word, known).stream()).findFirst();
  }

  /**
   * Returns the words of a key, in lower case and without {@code -}, {@code _} and brackets. It has
   * several if escaping has glued them together.
   */
  public static Stream<String> words(String typed) {
    return Splitter.on(CharMatcher.anyOf(";=:")).limit(3).splitToStream(typed).map(Spelling::bare);
  }

  private static Optional<String> slipInWord(String word, Collection<String> known) {
    // Lengths are compared first, since a body may have thousands of long keys.
    return known.stream()
        .filter(key -> Math.abs(bare(key).length() - word.length()) <= 1)
        .filter(key -> distance(word, bare(key)) <= 1)
        .min(Comparator.comparingInt(key -> distance(word, bare(key))));
  }

  private static String bare(String key) {
    return CharMatcher.anyOf("-_[]").removeFrom(key).toLowerCase(Locale.ROOT);
  }

  /**
   * Returns how many insertions, deletions, substitutions and swaps turn one text into the other.
   */
  private static int distance(String from, String to) {
    int[][] edits = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          edits[i][j] = i + j;
          continue;
        }
        boolean swapped =
            i > 1
                && j > 1
                && from.charAt(i - 1) == to.charAt(j - 2)
                && from.charAt(i - 2) == to.charAt(j - 1);
        edits[i][j] =
            Ints.min(
                edits[i - 1][j] + 1,
                edits[i][j - 1] + 1,
                edits[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1),
                swapped ? edits[i - 2][j - 2] + 1 : Integer.MAX_VALUE);
      }
    }
    return edits[from.length()][to.length()];
  }
}
