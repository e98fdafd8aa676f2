package io.gafaelfawr.adapters.http.internal;

import static java.util.Objects.requireNonNullElse;

import com.google.common.collect.ImmutableList;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.history.IpNetwork;
import java.net.InetAddress;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Finds the client's address behind the site's proxies. */
public final class ClientAddress {
  private static final Pattern WITH_PORT =
      Pattern.compile("\\[([^\\]]++)\\](?::\\d{1,5})?|([\\d.]++):\\d{1,5}");

  /** The private networks that the JDK does not know as such. Clusters give them to pods. */
  private static final ImmutableList<IpNetwork> ALSO_PRIVATE =
      ImmutableList.of(IpNetwork.parse("100.64.0.0/10"), IpNetwork.parse("fc00::/7"));

  private final List<IpNetwork> proxies;

  public ClientAddress(List<IpNetwork> proxies) {
    this.proxies = proxies;
  }

  /** Returns whether the peer may be a proxy. One with no address is on a Unix socket. */
  public boolean isFromProxy(WebRequest request) {
    InetAddress peer = request.peer().orElse(null);
    return peer == null
        || peer.isLoopbackAddress()
        || peer.isSiteLocalAddress()
        || peer.isLinkLocalAddress()
        || isProxy(peer)
        || ALSO_PRIVATE.stream().anyMatch(network -> network.contains(peer));
  }

  /** Returns the client's address, for a request that only a proxy could have sent. */
  public Optional<InetAddress> of(WebRequest request) {
    Optional<InetAddress> forwarded = fromHeaders(request.headers());
    return forwarded.isPresent() ? forwarded : request.peer();
  }

  /** Returns the right-most address outside the proxies, else the left-most. */
  Optional<InetAddress> fromHeaders(List<Header> headers) {
    Optional<InetAddress> leftMost = Optional.empty();
    for (int i = headers.size() - 1; i >= 0; i--) {
      Header header = headers.get(i);
      if (!header.is("X-Forwarded-For")) {
        continue;
      }
      String list = header.value();
      for (int end = list.length(); end > 0; ) {
        int comma = list.lastIndexOf(',', end - 1);
        Optional<InetAddress> address =
            IpNetwork.parseAddress(withoutPort(list.substring(comma + 1, end).strip()));
        if (address.isPresent()) {
          if (!isProxy(address.get())) {
            return address;
          }
          leftMost = address;
        }
        end = comma;
      }
    }
    return leftMost;
  }

  /** Some load balancers write {@code 192.0.2.9:50123} or {@code [2001:db8::7]:50123}. */
  private static String withoutPort(String entry) {
    if (entry.indexOf(':') < 0) {
      return entry;
    }
    Matcher parts = WITH_PORT.matcher(entry);
    return parts.matches() ? requireNonNullElse(parts.group(1), parts.group(2)) : entry;
  }

  private boolean isProxy(InetAddress address) {
    for (IpNetwork proxy : proxies) {
      if (proxy.contains(address)) {
        return true;
      }
    }
    return false;
  }
}
