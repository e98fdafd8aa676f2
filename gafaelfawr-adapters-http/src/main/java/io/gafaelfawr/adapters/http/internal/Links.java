package io.gafaelfawr.adapters.http.internal;

import com.google.common.base.Ascii;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.util.Map;

/** The addresses that clients used, and those that they are sent to. */
public final class Links {
  private Links() {}

  /** Returns the scheme and host by which the client reached the site, perhaps through a proxy. */
  public static String origin(WebRequest request) {
    boolean secure =
        request
            .header("X-Forwarded-Proto")
            .filter(scheme -> Ascii.toLowerCase(scheme).startsWith("https"))
            .isPresent();
    return secure ? request.origin().replaceFirst("^http:", "https:") : request.origin();
  }

  /** Returns the path under which clients find our routes, with no slash at its end. */
  public static String basePath(Gafaelfawr gate) {
    return gate.baseUrl().resolve("").toString().replaceFirst("^[^/]*//[^/]*", "");
  }

  /** Returns whether a URL is plain HTTP. */
  public static boolean isPlain(String url) {
    return Ascii.toLowerCase(url).startsWith("http:");
  }

  /** Returns the URL that the client asked for. Only a proxy has a say in its scheme. */
  public static String url(WebRequest request, boolean fromProxy) {
    return (fromProxy ? origin(request) : request.origin())
        + request.path()
        + request.query().map(query -> "?" + query).orElse("");
  }

  /** Returns where a browser logs in, to come back to the given URL. */
  public static WebUrl login(Gafaelfawr gate, String returnUrl) {
    return login(gate.baseUrl(), returnUrl);
  }

  public static WebUrl login(WebUrl baseUrl, String returnUrl) {
    return baseUrl.resolve("/login").withParameters(Map.of("rd", returnUrl));
  }

  public static WebUrl signIn(Gafaelfawr gate, Username username, Scopes scopes) {
    return signIn(gate, gate.login().createLink(username, scopes));
  }

  public static WebUrl signIn(Gafaelfawr gate, Secret code) {
    return gate.baseUrl().resolve("/login").withParameters(Map.of("link", code.reveal()));
  }

  public static WebUrl invitation(Gafaelfawr gate, Secret code) {
    return gate.baseUrl().resolve("/login").withParameters(Map.of("invitation", code.reveal()));
  }
}
