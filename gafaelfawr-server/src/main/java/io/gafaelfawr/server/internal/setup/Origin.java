package io.gafaelfawr.server.internal.setup;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.net.InetAddresses;
import io.gafaelfawr.access.WebUrl;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A URL that is only a scheme, a host and a port, and so needs no quoting in a proxy's file. */
public record Origin(boolean secure, String host, int port) {
  private static final Pattern FORM =
      Pattern.compile("(https?)://(?:\\[.*?]|[^:/?#]+)(?::([0-9]*))?(.*)");

  /** Returns the origin, or throws {@link IllegalArgumentException} with the reason. */
  public static Origin parse(String text) {
    WebUrl url = WebUrl.parse(text.strip());
    Matcher parts = FORM.matcher(url.toString().toLowerCase(Locale.ROOT));
    checkArgument(
        parts.matches() && parts.group(3).matches("/?"),
        "must have no path or query, since setup guards a whole host");
    checkArgument(
        InetAddresses.isUriInetAddress(url.host())
            || url.host().matches("([a-z0-9_][a-z0-9_-]*\\.)*[a-z][a-z0-9_-]*"),
        "its host is neither a name nor an IP address");
    boolean secure = parts.group(1).equals("https");
    String digits = parts.group(2);
    int port = digits == null || digits.isEmpty() ? usualPort(secure) : Integer.parseInt(digits);
    checkArgument(port >= 1 && port <= 65_535, "its port must be between 1 and 65535");
    return new Origin(secure, url.host(), port);
  }

  private static int usualPort(boolean secure) {
    return secure ? 443 : 80;
  }

  boolean isAddress() {
    return InetAddresses.isUriInetAddress(host);
  }

  boolean isLoopback() {
    return isAddress()
        ? InetAddresses.forUriString(host).isLoopbackAddress()
        : host.equals("localhost");
  }

  /** Returns the address at which to listen for this origin, or nothing for every address. */
  String listenHost() {
    return !isLoopback() ? "" : isAddress() ? host : "127.0.0.1";
  }

  /** Returns this origin by a name, if it is loopback's address, since passkeys need one. */
  Origin named() {
    return !secure && (host.equals("127.0.0.1") || host.equals("[::1]"))
        ? new Origin(false, "localhost", port)
        : this;
  }

  @Override
  public String toString() {
    return (secure ? "https://" : "http://") + host + (port == usualPort(secure) ? "" : ":" + port);
  }
}
