package io.gafaelfawr.openid;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import io.gafaelfawr.access.WebUrl;
import java.net.URLDecoder;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Where a client's codes may be sent. The reference registers URIs that we would refuse, and those
 * clients must still be listed, changed and, where it is safe, logged in to.
 */
final class ReturnUris {
  /** Carries, in its query, text that no {@link WebUrl} can hold. It is never matched itself. */
  private static final WebUrl CARRIER = WebUrl.parse("http://unreadable.invalid/");

  private static final String CARRIED = CARRIER + "?text=";
  private static final Pattern USER = Pattern.compile("(?i)^(https?://)[^/?#\\\\]*@");

  private ReturnUris() {}

  /** Whether we would register the URI ourselves. */
  static boolean isStrict(WebUrl uri) {
    return isHttps(uri) && !uri.toString().contains("#");
  }

  static WebUrl read(String text) {
    return WebUrl.tryParse(text)
        .filter(uri -> !uri.toString().startsWith(CARRIED))
        .orElseGet(() -> CARRIER.withParameters(Map.of("text", text)));
  }

  static String text(WebUrl uri) {
    String text = uri.toString();
    return text.startsWith(CARRIED)
        ? URLDecoder.decode(text.substring(CARRIED.length()), UTF_8)
        : text;
  }

  /**
   * Returns the asked URI if it is the registered one but for its query. For a registered one that
   * is not {@linkplain #isStrict strict}, it must be HTTPS with the same host and path.
   */
  static Optional<WebUrl> admit(WebUrl registered, String asked) {
    Optional<WebUrl> parsed = WebUrl.tryParse(asked);
    if (isStrict(registered)) {
      return parsed.filter(uri -> isStrict(uri) && Parts.of(uri).equals(Parts.of(registered)));
    }
    return WebUrl.tryParse(USER.matcher(text(registered)).replaceFirst("$1"))
        .flatMap(
            known ->
                parsed.filter(
                    uri ->
                        isHttps(uri)
                            && uri.host().equals(known.host())
                            && Parts.of(uri).path.equals(Parts.of(known).path)));
  }

  private static boolean isHttps(WebUrl uri) {
    return uri.toString().startsWith("https://");
  }

  private record Parts(String origin, String path) {
    static Parts of(WebUrl uri) {
      String text = uri.toString();
      int end = CharMatcher.anyOf("?#").indexIn(text);
      String base = end < 0 ? text : text.substring(0, end);
      int slash = base.indexOf('/', base.indexOf("//") + 2);
      return slash < 0
          ? new Parts(base, "/")
          : new Parts(base.substring(0, slash), base.substring(slash));
    }
  }
}
