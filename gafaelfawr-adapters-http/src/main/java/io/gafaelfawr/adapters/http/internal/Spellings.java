package io.gafaelfawr.adapters.http.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import java.util.ArrayDeque;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The paths that containers, routers and file systems may take one path for. */
public final class Spellings {
  private static final Pattern ESCAPE = Pattern.compile("%\\p{XDigit}{2}");
  private static final Pattern ESCAPES = Pattern.compile("(?:%\\p{XDigit}{2})++");
  private static final Pattern NEEDS_NO_ESCAPE = Pattern.compile("[\\w.~!$&'()*+,=:@-]");
  private static final Pattern PARAMETERS = Pattern.compile(";[^/]*+");
  private static final Pattern SLASHES = Pattern.compile("[/\\\\]++");
  private static final Pattern UNUSUAL = Pattern.compile("[%;\\\\]|/[/.]");

  private Spellings() {}

  /**
   * Returns the path itself and whatever a reader could make of it, without the context path. A
   * reader takes some of these steps and not others, so there are at most 96 results.
   */
  public static Set<String> readings(String contextPath, String path) {
    var all = new LinkedHashSet<>(List.of(path));
    if (UNUSUAL.matcher(path).find()) {
      UnaryOperator<String> bare = text -> PARAMETERS.matcher(text).replaceAll("");
      UnaryOperator<String> merged = text -> SLASHES.matcher(text).replaceAll("/");
      for (List<UnaryOperator<String>> choices :
          List.<List<UnaryOperator<String>>>of(
              List.of(bare),
              List.of(Spellings::plain, Spellings::decoded),
              List.of(bare),
              List.of(merged),
              List.of(Spellings::resolved),
              List.of(merged))) {
        for (String known : List.copyOf(all)) {
          choices.forEach(step -> all.add(step.apply(known)));
        }
      }
    }
    var inside = new LinkedHashSet<String>();
    for (String reading : all) {
      below(contextPath, reading)
          .or(() -> below(decoded(contextPath), reading))
          .ifPresent(inside::add);
    }
    return inside;
  }

  /** Returns the same path with no needless escape, and the others in capitals. */
  public static String plain(String path) {
    return ESCAPE
        .matcher(path)
        .replaceAll(
            escape -> {
              String letter = decoded(escape.group());
              return NEEDS_NO_ESCAPE.matcher(letter).matches()
                  ? Matcher.quoteReplacement(letter)
                  : Ascii.toUpperCase(escape.group());
            });
  }

  /** Decodes once. A broken escape stays, and bytes that are not UTF-8 become U+FFFD. */
  static String decoded(String text) {
    return ESCAPES
        .matcher(text)
        .replaceAll(
            run ->
                Matcher.quoteReplacement(
                    new String(HexFormat.of().withPrefix("%").parseHex(run.group()), UTF_8)));
  }

  static Optional<String> below(String contextPath, String path) {
    if (path.equals(contextPath)) {
      return Optional.of("/");
    }
    return path.startsWith(contextPath + "/")
        ? Optional.of(path.substring(contextPath.length()))
        : Optional.empty();
  }

  /** Returns a path without its literal dot segments. */
  public static String resolved(String path) {
    var kept = new ArrayDeque<String>();
    Splitter.on('/')
        .splitToStream(path)
        .skip(1)
        .forEachOrdered(
            segment -> {
              if (segment.equals("..")) {
                kept.pollLast();
              } else if (!segment.equals(".")) {
                kept.add(segment);
              }
            });
    if (path.endsWith("/.") || path.endsWith("/..")) {
      kept.add("");
    }
    return "/" + String.join("/", kept);
  }
}
