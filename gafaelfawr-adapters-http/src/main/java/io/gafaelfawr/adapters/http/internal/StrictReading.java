package io.gafaelfawr.adapters.http.internal;

import com.google.common.base.CharMatcher;
import io.gafaelfawr.adapters.http.WebRequest;
import java.util.Optional;
import java.util.regex.Pattern;

/** Reads a request in the one way that every framework does, or refuses it. */
public final class StrictReading {
  private static final Refusal OVERRIDDEN =
      Refusal.of(
          400, "invalid_request", "A header or _method parameter may not override the method");

  /** An escaped slash ends a segment for some readers only, and some repair a broken escape. */
  private static final Pattern BAD_ESCAPE = Pattern.compile("%2[fF]|%(?!\\p{XDigit}{2})");

  /**
   * Some readers take a backslash for a slash, drop what follows a semicolon or a control
   * character, or have their own idea of bytes that are not UTF-8.
   */
  private static final CharMatcher UNCLEAR =
      CharMatcher.anyOf("\\;\uFFFD").or(CharMatcher.javaIsoControl());

  private StrictReading() {}

  /** Returns why a request could be routed in two ways, if it could. */
  public static Optional<Refusal> objection(WebRequest request) {
    if (!isClear(request.path())) {
      return Optional.of(Refusal.AMBIGUOUS_PATH);
    }
    return Disguises.overridesMethod(request, request.query().orElse(""))
        ? Optional.of(OVERRIDDEN)
        : Optional.empty();
  }

  /** Returns whether every reader finds the same segments in a path as it was sent. */
  public static boolean isClear(String path) {
    return path.startsWith("/")
        && !path.contains("//")
        && !RawPath.hasDotSegment(path)
        && !BAD_ESCAPE.matcher(path).find()
        && UNCLEAR.matchesNoneOf(Spellings.decoded(path));
  }

  /** Returns a clear path decoded and without the context path, unless it lies outside that. */
  public static Optional<String> within(String contextPath, String path) {
    return Spellings.below(Spellings.decoded(contextPath), Spellings.decoded(path));
  }
}
