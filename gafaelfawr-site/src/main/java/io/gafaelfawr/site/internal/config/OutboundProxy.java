package io.gafaelfawr.site.internal.config;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Ascii;
import com.google.common.base.Splitter;
import com.google.common.net.HostAndPort;
import io.gafaelfawr.history.IpNetwork;
import java.io.IOException;
import java.net.Authenticator;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.SocketAddress;
import java.net.URI;
import java.net.URLDecoder;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sends HTTPS through a proxy, except to loopback and to the hosts that are exempt. */
final class OutboundProxy extends ProxySelector {
  private static final Pattern FORM =
      Pattern.compile(
          "(?:(?<scheme>\\w+)://)?(?:(?<user>[^:/]*)(?::(?<password>.*))?@)?(?<address>[^/@]+)/?");
  private final HostAndPort address;
  private final Optional<PasswordAuthentication> credentials;
  private final List<String> exempt;
  private final ProxySelector otherwise;

  /** Reads the values of {@code HTTPS_PROXY} and {@code NO_PROXY}. No message repeats the first. */
  OutboundProxy(String url, String exempt, ProxySelector otherwise) {
    Matcher parts = FORM.matcher(url.strip());
    checkArgument(
        parts.matches()
            && Ascii.equalsIgnoreCase(requireNonNullElse(parts.group("scheme"), "http"), "http")
            && parts.group("address").matches("([\\w.-]+|\\[[\\p{XDigit}:.]+])(:\\d{1,5})?"),
        "must look like http://proxy.example.org:3128");
    this.address = HostAndPort.fromString(parts.group("address")).withDefaultPort(80);
    this.credentials =
        Optional.ofNullable(parts.group("user"))
            .map(
                user ->
                    new PasswordAuthentication(
                        decode(user),
                        decode(requireNonNullElse(parts.group("password"), "")).toCharArray()));
    this.exempt =
        Splitter.onPattern("[,\\s]+")
            .omitEmptyStrings()
            .splitToList(Ascii.toLowerCase(exempt) + ",localhost,127.0.0.0/8,::1");
    this.otherwise = otherwise;
  }

  private static String decode(String text) {
    return URLDecoder.decode(
        text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }

  @Override
  public List<Proxy> select(URI target) {
    if (!"https".equalsIgnoreCase(target.getScheme()) || target.getAuthority() == null) {
      return otherwise.select(target);
    }
    HostAndPort place =
        HostAndPort.fromString(Ascii.toLowerCase(target.getAuthority()).replaceFirst(".*@", ""))
            .withDefaultPort(443);
    return List.of(
        exempt.stream().anyMatch(entry -> covers(entry, place))
            ? Proxy.NO_PROXY
            : new Proxy(
                Proxy.Type.HTTP,
                InetSocketAddress.createUnresolved(address.getHost(), address.getPort())));
  }

  /** An entry is a star, a network, or an address or domain with or without a port. */
  private static boolean covers(String entry, HostAndPort place) {
    try {
      HostAndPort named = HostAndPort.fromString(entry);
      if (named.getPortOrDefault(place.getPort()) != place.getPort()) {
        return false;
      }
      Optional<InetAddress> literal = IpNetwork.parseAddress(place.getHost());
      return entry.equals("*")
          || (literal.isPresent()
              ? IpNetwork.parse(named.getHost()).contains(literal.get())
              : ("." + place.getHost())
                  .endsWith("." + named.getHost().replaceFirst("^\\*?\\.", "")));
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  @Override
  public void connectFailed(URI target, SocketAddress proxy, IOException cause) {}

  /** Makes this the choice of every HTTP client that is created from now on. */
  void install() {
    ProxySelector.setDefault(this);
    credentials.ifPresent(
        known -> {
          // Unless it is told otherwise, the JDK gives no password to a proxy that asks by Basic.
          System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
          Authenticator.setDefault(
              new Authenticator() {
                @Override
                protected @Nullable PasswordAuthentication getPasswordAuthentication() {
                  return getRequestorType() == RequestorType.PROXY
                          && address.getHost().equalsIgnoreCase(getRequestingHost())
                      ? new PasswordAuthentication(known.getUserName(), known.getPassword())
                      : null;
                }
              });
        });
  }
}
