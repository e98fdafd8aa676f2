package io.gafaelfawr.adapters.mail;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import com.google.common.net.InetAddresses;
import java.net.URLDecoder;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Where a mail server is. No complaint quotes the text, which may hold a password. */
record SmtpUrl(boolean implicitTls, Optional<String> user, String host, int port) {
  /** Usernames are often addresses, so the host begins after the last {@code @}. */
  private static final Pattern FORM =
      Pattern.compile(
          "(?i)smtp(?<tls>s)?://(?:(?<user>.+)@)?(?<host>[a-z0-9_.-]+|\\[[0-9a-f:.]+])(?::(?<port>\\d{1,5}))?/?");

  static SmtpUrl parse(String text) {
    Matcher url = FORM.matcher(text.strip());
    checkArgument(url.matches(), "must be like smtp://user@host:587 or smtps://user@host");
    boolean tls = url.group("tls") != null;
    int port = url.group("port") == null ? (tls ? 465 : 25) : Integer.parseInt(url.group("port"));
    checkArgument(port >= 1 && port <= 65_535, "must have a port from 1 to 65535");
    return new SmtpUrl(
        tls,
        Optional.ofNullable(url.group("user")).map(SmtpUrl::decodeUser),
        CharMatcher.anyOf("[]").trimFrom(url.group("host")),
        port);
  }

  private static String decodeUser(String text) {
    checkArgument(
        !text.contains(":"), "must not hold a password; give that in GAFAELFAWR_MAIL_PASSWORD");
    checkArgument(
        !text.matches(".*([\\s/?#]|%(?!\\p{XDigit}{2})).*"),
        "must have its username percent-encoded");
    return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
  }

  /** Goes by the spelling alone, since another name may lead elsewhere tomorrow. */
  boolean isLoopback() {
    return host.equalsIgnoreCase("localhost")
        || (InetAddresses.isInetAddress(host) && InetAddresses.forString(host).isLoopbackAddress());
  }

  @Override
  public String toString() {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }
}
