package io.gafaelfawr.adapters.kubernetes;

import com.google.common.base.CharMatcher;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;

/** A route as a controller reads it: which requests it matches, and how it ranks among others. */
final class Reading {
  /** A dot alone is left out, since people mean it as a dot. */
  private static final CharMatcher SPECIAL = CharMatcher.anyOf("\\^$|?*+()[]{}");

  private static final Pattern MEANT_AS_REGEX = Pattern.compile("\\.[*+]|[|\\[]");

  final Route route;

  /** Whether the controller reads the path as the start of a regular expression, in any case. */
  final boolean loose;

  /** Whether the path is also written as a regular expression. */
  final boolean pattern;

  /** The text with which each of the route's requests begins. */
  final String stem;

  /** Of two routes that match a request, it belongs to the deeper. */
  final int depth;

  /** Of two routes that match a request, the controller takes the higher. */
  final int rank;

  private final boolean exact;

  /** Whether {@code /a} matches {@code /a/b} and not {@code /ab}. */
  private final boolean bySegment;

  Reading(Route route, IngressController controller, boolean regexHost) {
    boolean traefik = controller == IngressController.TRAEFIK;
    String path = route.path();
    this.route = route;
    exact = route.type().equals(Route.EXACT);
    loose = regexHost && !(traefik && exact);
    pattern = loose && SPECIAL.matchesAnyOf(path);
    bySegment = !exact && (route.type().equals(Route.PREFIX) || (traefik && !loose));
    if (pattern) {
      int end = SPECIAL.indexIn(path);
      boolean repeats = end > 0 && "?*+{".indexOf(path.charAt(end)) >= 0;
      stem = path.substring(0, repeats ? end - 1 : end);
    } else {
      stem = bySegment || (!exact && path.equals("/")) ? path.replaceFirst("/$", "") : path;
    }
    depth = 2 * stem.length() + (exact ? 1 : 0);
    if (traefik) {
      rank = Traefik.priority(route, regexHost);
    } else {
      rank = regexHost ? path.length() : depth;
    }
  }

  /** Returns whether the path looks like a regular expression that will not be read as one. */
  boolean isMisread() {
    return !loose && MEANT_AS_REGEX.matcher(route.path()).find();
  }

  /**
   * Returns whether the controller may match this route with requests that begin as the other's.
   */
  boolean reaches(Reading other) {
    if (pattern) {
      return matches(other.stem, false)
          || (!other.exact && matches(other.stem + (other.bySegment ? "/" : ""), true));
    }
    if (exact && !loose) {
      return other.exact && stem.equals(other.stem);
    }
    return (loose || !bySegment)
        ? other.stem.regionMatches(loose, 0, stem, 0, stem.length())
        : encloses(other);
  }

  /** Returns whether the other's path is this one or lies below it. */
  boolean encloses(Reading other) {
    return (other.stem + "/").startsWith(stem.endsWith("/") ? stem : stem + "/");
  }

  /** Runs the expression on a path, or on the start of one. Where we cannot tell, it matches. */
  boolean matches(String path, boolean mayGoOn) {
    try {
      Matcher matcher =
          Pattern.compile(route.path(), Pattern.CASE_INSENSITIVE).matcher(new Rationed(path));
      return matcher.lookingAt() || (mayGoOn && matcher.hitEnd());
    } catch (PatternSyntaxException | IllegalStateException unknown) {
      return true;
    }
  }

  /** Text that can be read only so often, so that no expression holds up the operator. */
  private static final class Rationed implements CharSequence {
    private final String text;
    private int readsLeft = 1000;

    Rationed(String text) {
      this.text = text;
    }

    @Override
    public char charAt(int index) {
      if (readsLeft-- == 0) {
        throw new IllegalStateException("The expression takes too many steps");
      }
      return text.charAt(index);
    }

    @Override
    public int length() {
      return text.length();
    }

    @Override
    public CharSequence subSequence(int start, int end) {
      return text.subSequence(start, end);
    }

    @Override
    public String toString() {
      return text;
    }
  }
}
