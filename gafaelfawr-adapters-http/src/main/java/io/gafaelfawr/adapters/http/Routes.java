package io.gafaelfawr.adapters.http;

import static com.google.common.base.Preconditions.checkArgument;

import io.gafaelfawr.access.AccessRule;
import io.gafaelfawr.adapters.http.internal.Disguises;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * Says which rule guards each request of an application. The first row that matches decides, and a
 * request that no row matches is refused.
 *
 * <p>A row's path is written without escapes and without the context path. In it, {@code {name}}
 * stands for any one segment, and a final {@code /**} for the path before it and everything below.
 * A row for {@code GET} also covers {@code HEAD}.
 *
 * <p>Some frameworks ignore letter case or a final slash, or answer for a folder with its {@code
 * index.html}. A request that misses another row only in such a way must satisfy that row too.
 */
public final class Routes {
  /** A preflight has no credentials, so every rule decides it alike. */
  private static final AccessRule FOR_PREFLIGHTS = AccessRule.builder().build();

  private static final RoutePattern EVERYTHING = new RoutePattern(Optional.empty(), "/**");

  private record Row(RoutePattern pattern, Optional<AccessRule> rule) {}

  private final List<Row> rows;

  private Routes(List<Row> rows) {
    this.rows = List.copyOf(rows);
  }

  public static Builder builder() {
    return new Builder();
  }

  List<AccessRule> rules() {
    return rows.stream().flatMap(row -> row.rule().stream()).toList();
  }

  /**
   * Returns the rules that a request must all satisfy, which are none if it is open, or nothing if
   * no row matches it.
   *
   * @param path decoded, and without the context path
   */
  Optional<List<AccessRule>> rulesFor(WebRequest request, String path) {
    Optional<List<AccessRule>> own = rulesFor(request.method(), path);
    if (!Disguises.isPreflight(request)) {
      return own;
    }
    // A row for one method is of no use to a script on another host unless its preflight passes.
    Optional<List<AccessRule>> announced =
        request.header("Access-Control-Request-Method").flatMap(method -> rulesFor(method, path));
    boolean isPublic =
        announced.filter(List::isEmpty).isPresent()
            && request.header("Origin").isPresent()
            && Disguises.ofOptions(request, "").isEmpty();
    return isPublic ? announced : own.or(() -> announced.map(unused -> List.of(FOR_PREFLIGHTS)));
  }

  Optional<List<AccessRule>> rulesFor(String method, String path) {
    List<String> segments = RoutePattern.segments(path);
    int first = firstMatch(method, segments);
    if (first == rows.size()) {
      return Optional.empty();
    }
    Row matched = rows.get(first);
    var rules = new ArrayList<AccessRule>();
    for (int i = 0; i < rows.size(); i++) {
      RoutePattern other = rows.get(i).pattern();
      boolean near =
          !other.matches(method, segments)
              && (other.resembles(method, segments)
                  || other.holdsIndex(method, segments, matched.pattern()));
      // A later row has no say where an earlier one takes its spelling of the path too.
      if (near && (i < first || firstMatch(method, other.respelt(segments)) >= i)) {
        rows.get(i).rule().ifPresent(rules::add);
      }
    }
    matched.rule().ifPresent(rules::add);
    return Optional.of(rules);
  }

  /** Returns the rules for a request that could go anywhere, or nothing if some path has no row. */
  Optional<List<AccessRule>> rulesForAnyPath() {
    return rows.stream().anyMatch(row -> row.pattern().covers(EVERYTHING))
        ? Optional.of(rules())
        : Optional.empty();
  }

  private int firstMatch(String method, List<String> path) {
    return (int) rows.stream().takeWhile(row -> !row.pattern().matches(method, path)).count();
  }

  /**
   * Collects rows in order. Each method throws {@link IllegalArgumentException} for a path or
   * method that is malformed, and for a row that an earlier one leaves nothing to match.
   */
  public static final class Builder {
    private final List<Row> rows = new ArrayList<>();

    private Builder() {}

    /** Lets anyone reach a path. Such a request has no user, whatever credentials it carries. */
    public Builder open(String path) {
      return add(Optional.empty(), path, Optional.empty());
    }

    /** Lets anyone reach a path with one method, such as {@code GET}. */
    public Builder open(String method, String path) {
      return add(Optional.of(method), path, Optional.empty());
    }

    /** Guards a path with a rule. */
    public Builder require(String path, AccessRule rule) {
      return add(Optional.empty(), path, Optional.of(rule));
    }

    /** Guards one method of a path with a rule. */
    public Builder require(String method, String path, AccessRule rule) {
      return add(Optional.of(method), path, Optional.of(rule));
    }

    /** Guards whatever the rows so far do not match. It is the last row. */
    public Builder otherwise(AccessRule rule) {
      return require("/**", rule);
    }

    private Builder add(Optional<String> method, String path, Optional<AccessRule> rule) {
      var pattern = new RoutePattern(method, path);
      for (Row earlier : rows) {
        checkArgument(
            !earlier.pattern().covers(pattern),
            "The row for %s would never apply, since that for %s comes first",
            pattern,
            earlier.pattern());
      }
      rows.add(new Row(pattern, rule));
      return this;
    }

    public Routes build() {
      return new Routes(rows);
    }
  }
}
