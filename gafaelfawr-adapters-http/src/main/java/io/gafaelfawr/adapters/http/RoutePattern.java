package io.gafaelfawr.adapters.http;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import io.gafaelfawr.adapters.http.internal.StrictReading;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;

/** The method and the paths that one row of {@link Routes} is for. */
final class RoutePattern {
  private static final String ANY_SEGMENT = "*";
  private static final String INDEX = "index.html";

  private final Optional<String> method;
  private final String text;
  private final List<String> segments;
  private final boolean andBelow;

  RoutePattern(Optional<String> method, String path) {
    checkArgument(
        method.stream().allMatch(name -> name.matches("[A-Z][A-Z_-]*")),
        "A row takes one method in capitals, such as GET, and then its path, not \"%s\"",
        method.orElse(""));
    checkArgument(
        StrictReading.isClear(path) && path.equals(path.strip()) && !path.matches(".*[%?#].*"),
        "A row's path begins with a slash, and has no escape, query, semicolon, dot segment,"
            + " doubled slash or space at its end: \"%s\"",
        path);
    // It means everything below to servlets and Javalin, and one segment to Spring.
    checkArgument(
        !path.endsWith("/*"),
        "End %s with /** for everything below, or with /{name} for one segment",
        path);
    this.method = method;
    this.text = path;
    this.andBelow = path.endsWith("/**");
    List<String> written = segments(path);
    this.segments =
        written.subList(0, written.size() - (andBelow ? 1 : 0)).stream()
            .map(segment -> segment.matches("\\{[\\w-]+}") ? ANY_SEGMENT : segment)
            .toList();
    checkArgument(
        segments.stream().allMatch(segment -> segment.matches("\\*|[^*{}<>]*")),
        "A wildcard is a whole segment, either {name} or a final **: %s",
        path);
  }

  /** Splits a path. One that ends with a slash has an empty last segment. */
  static List<String> segments(String path) {
    return Splitter.on('/').splitToList(path.substring(1));
  }

  boolean matches(String requested, List<String> path) {
    return takes(requested) && fits(segments, path, String::equals);
  }

  /** Returns whether a lenient framework would take a request for one that matches. */
  boolean resembles(String requested, List<String> path) {
    List<String> bare = withoutLast("", path);
    return takes(Ascii.toUpperCase(requested))
        && (fits(withoutLast("", segments), bare, String::equalsIgnoreCase)
            || fits(withoutLast(INDEX, segments), bare, String::equalsIgnoreCase));
  }

  /**
   * Returns whether this matches the index of a folder that is asked for, unless the row that
   * matched was written for that very path, as {@code /notes} is beside {@code /notes/{id}}.
   */
  boolean holdsIndex(String requested, List<String> path, RoutePattern matched) {
    var index = new ArrayList<>(withoutLast("", path));
    int folder = index.size() - 1;
    index.add(INDEX);
    return Ascii.toUpperCase(requested).matches("GET|HEAD")
        && takes(Ascii.toUpperCase(requested))
        && segments.size() == index.size()
        && fits(segments, index, String::equalsIgnoreCase)
        && (matched.andBelow || (folder >= 0 && matched.isWildAt(folder) && !isWildAt(folder)));
  }

  private boolean isWildAt(int place) {
    return segments.get(place).equals(ANY_SEGMENT);
  }

  /** Returns a path that nearly matches, spelt so that it does. */
  List<String> respelt(List<String> path) {
    var spelt = new ArrayList<String>();
    List<String> bare = withoutLast("", path);
    for (int i = 0; i < segments.size(); i++) {
      spelt.add(!isWildAt(i) ? segments.get(i) : i < bare.size() ? bare.get(i) : INDEX);
    }
    if (andBelow) {
      path.stream().skip(segments.size()).forEach(spelt::add);
    }
    return spelt;
  }

  /** Returns whether this matches every request that another does. */
  boolean covers(RoutePattern other) {
    return other.method.map(this::takes).orElse(method.isEmpty())
        && (andBelow || !other.andBelow)
        && fits(segments, other.segments, String::equals);
  }

  /** Servlets answer HEAD by running the handler for GET. */
  private boolean takes(String requested) {
    return method
        .map(own -> own.equals(requested) || (own.equals("GET") && requested.equals("HEAD")))
        .orElse(true);
  }

  private boolean fits(List<String> wanted, List<String> path, BiPredicate<String, String> same) {
    boolean fits = andBelow ? path.size() >= wanted.size() : path.size() == wanted.size();
    for (int i = 0; fits && i < wanted.size(); i++) {
      fits =
          wanted.get(i).equals(ANY_SEGMENT)
              ? !path.get(i).isEmpty()
              : same.test(wanted.get(i), path.get(i));
    }
    return fits;
  }

  private static List<String> withoutLast(String name, List<String> path) {
    int last = path.size() - 1;
    return last >= 0 && path.get(last).equals(name) ? path.subList(0, last) : path;
  }

  @Override
  public String toString() {
    return method.map(name -> name + " ").orElse("") + text;
  }
}
