package io.gafaelfawr.server.internal.cli;

import static java.util.stream.Collectors.joining;

import com.google.common.base.Strings;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Makes text fit to print where a terminal or a shell will read it. */
final class Terminal {
  /** Controls, and the invisible characters that reorder or break a line. */
  private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

  /** A token's secret, also where the token was cut short or has lost its prefix. */
  private static final Pattern SECRET =
      Pattern.compile("(gt-[\\w-]{22}\\.)[\\w-]+|([\\w-]{22}\\.)[\\w-]{22}");

  private Terminal() {}

  /** Spells out what could steer a terminal, in escapes that JSON reads as the same text. */
  static String safe(String text) {
    return UNSAFE
        .matcher(text)
        .replaceAll(
            found ->
                Matcher.quoteReplacement(
                    found
                        .group()
                        .chars()
                        .mapToObj(unit -> "\\u%04x".formatted(unit))
                        .collect(joining())));
  }

  /** Returns a failure's message, which may quote an argument, with no token's secret. */
  static String message(String text) {
    return SECRET
        .matcher(text)
        .replaceAll("$1$2<secret>")
        .lines()
        .map(Terminal::safe)
        .collect(joining("\n"));
  }

  /** Returns words to append to a membership, if it ends. */
  static String until(Optional<Instant> end) {
    return end.map(time -> ", until " + time).orElse("");
  }

  /** Returns rows as lines with aligned columns. */
  static String table(List<List<String>> rows) {
    List<List<String>> cells =
        rows.stream().map(row -> row.stream().map(Terminal::safe).toList()).toList();
    int[] widths = new int[cells.stream().mapToInt(List::size).max().orElse(0)];
    for (List<String> row : cells) {
      for (int i = 0; i < row.size(); i++) {
        widths[i] = Math.max(widths[i], row.get(i).length());
      }
    }
    var text = new StringBuilder();
    for (List<String> row : cells) {
      var line = new StringBuilder();
      for (int i = 0; i < row.size(); i++) {
        line.append(Strings.padEnd(row.get(i), widths[i] + 2, ' '));
      }
      text.append(line.toString().stripTrailing()).append('\n');
    }
    return text.toString();
  }
}
