package io.gafaelfawr.openid;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.internal.QueryString;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The URIs that are matched exactly: a web application's, and a native one's (RFC 8252). */
final class RedirectUris {
  private static final int MAX_LENGTH = 2000;

  /** RFC 3986's characters, but for the {@code #} of a fragment and the {@code *} of a pattern. */
  private static final Pattern PLAIN = Pattern.compile("[\\w.~:/?\\[\\]@!$&'()+,;=%-]++");

  private static final Pattern LOOPBACK =
      Pattern.compile("(http://(?:127\\.0\\.0\\.1|\\[::1]|localhost))(?::[0-9]{1,5})?([/?].*+)?");
  private static final Pattern OWN_SCHEME =
      Pattern.compile("[a-z][a-z0-9+-]*+(?:\\.[a-z0-9+-]++){1,20}+:/.*+");
  private static final Pattern ORIGIN = Pattern.compile("(https://[^/?]+?)(?::443)?(?:[/?].*+)?");

  private static final Pattern OUR_PARAMETER = Pattern.compile("&(code|state|iss|error)(=|&|$)");

  private RedirectUris() {}

  /** Returns the URI, or throws if no client can have it. */
  static String check(String uri) {
    checkArgument(
        isPlain(uri),
        "a URI has 1 to 2,000 of the characters that a URI allows, and no fragment or *");
    checkArgument(
        (uri.startsWith("https://") && WebUrl.tryParse(uri).isPresent())
            || LOOPBACK.matcher(uri).matches()
            || OWN_SCHEME.matcher(uri).matches(),
        "a URI begins with https://, or with http:// and 127.0.0.1, [::1] or localhost, or with a scheme of the application's own that has a dot in it, such as org.example.app:/");
    checkArgument(
        !OUR_PARAMETER.matcher("&" + URI.create(uri).getRawQuery()).find(),
        "a URI has no parameter code, state, iss or error, since the response adds those");
    return uri;
  }

  static boolean admit(List<String> registered, String asked) {
    return isPlain(asked)
        && registered.stream().map(RedirectUris::comparable).anyMatch(comparable(asked)::equals);
  }

  /** Returns whether a page at this origin belongs to whoever registered the URI. */
  static boolean hasOrigin(String uri, String origin) {
    Matcher loopback = LOOPBACK.matcher(uri);
    if (loopback.matches()) {
      return comparable(origin).equals(loopback.group(1) + "/");
    }
    Matcher web = ORIGIN.matcher(uri);
    return web.matches() && Ascii.equalsIgnoreCase(web.group(1), origin);
  }

  static String withParameters(String uri, Map<String, String> parameters) {
    var query = new QueryString();
    parameters.forEach(query::add);
    return parameters.isEmpty() ? uri : uri + (uri.contains("?") ? "&" : "?") + query;
  }

  private static boolean isPlain(String uri) {
    return uri.length() <= MAX_LENGTH && PLAIN.matcher(uri).matches();
  }

  /** A program on the person's own machine takes whichever port is free. */
  private static String comparable(String uri) {
    Matcher loopback = LOOPBACK.matcher(uri);
    return loopback.matches()
        ? loopback.group(1) + Objects.requireNonNullElse(loopback.group(2), "/")
        : uri;
  }
}
