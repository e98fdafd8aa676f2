package io.gafaelfawr.adapters.http.internal;

import com.google.common.base.Ascii;
import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebRequest;
import java.util.Optional;
import java.util.regex.Pattern;

/** Recognizes a request that an application could take for one of another method. */
public final class Disguises {
  /** CGI and its heirs read any punctuation in a header's name as a dash. */
  private static final Pattern HEADER =
      Pattern.compile("(?i)x.(http.method(.override)?|method.override)");

  /** PHP drops leading spaces from a parameter's name, and reads a dot as an underscore. */
  private static final Pattern PARAMETER = Pattern.compile("(?is)[ +]*+[_.]method([=\\[\\x00].*)?");

  private static final String ANNOUNCED = "Access-Control-Request-Method";
  private static final Splitter PARAMETERS = Splitter.on(CharMatcher.anyOf("&;"));

  private Disguises() {}

  /** Returns whether a request with this query names a method beside its own. */
  static boolean overridesMethod(WebRequest request, String query) {
    return request.headers().stream().anyMatch(header -> HEADER.matcher(header.name()).matches())
        || PARAMETERS
            .splitToStream(query)
            .anyMatch(pair -> PARAMETER.matcher(Spellings.decoded(pair)).matches());
  }

  /** Returns why an {@code OPTIONS} request for a URL must not pass without credentials. */
  public static Optional<String> ofOptions(WebRequest request, String url) {
    int mark = url.indexOf('?');
    if (overridesMethod(request, mark < 0 ? "" : url.substring(mark + 1))) {
      return Optional.of("An OPTIONS request may not override its method");
    }
    // A form could hold a _method that we cannot see.
    if (request.headers().stream().anyMatch(Disguises::announcesForm)) {
      return Optional.of("An OPTIONS request may not carry a form");
    }
    // Other OPTIONS requests may have one, and those of Subversion do.
    return request.header(ANNOUNCED).isPresent()
            && request.headers().stream().anyMatch(Disguises::announcesBody)
        ? Optional.of("A preflight may not have a body")
        : Optional.empty();
  }

  /** Returns whether a request claims to be a browser's CORS preflight. */
  public static boolean isPreflight(WebRequest request) {
    return request.method().equals("OPTIONS") && request.header(ANNOUNCED).isPresent();
  }

  private static boolean announcesForm(Header header) {
    return header.is("Content-Type") && Ascii.toLowerCase(header.value()).contains("form-");
  }

  private static boolean announcesBody(Header header) {
    return header.is("Transfer-Encoding")
        || (header.is("Content-Length") && !header.value().strip().matches("0*"));
  }
}
