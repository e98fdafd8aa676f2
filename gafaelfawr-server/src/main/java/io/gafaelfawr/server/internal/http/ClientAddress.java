package io.gafaelfawr.server.internal.http;

import io.gafaelfawr.history.IpNetwork;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Optional;
import org.eclipse.jetty.http.HttpField;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;

/** Finds the client's address behind the site's proxies. */
public final class ClientAddress {
  private final List<IpNetwork> proxies;

  public ClientAddress(List<IpNetwork> proxies) {
    this.proxies = proxies;
  }

  /** Returns the address that {@code X-Forwarded-For} gives, or else the peer's. */
  public Optional<InetAddress> of(Request request) {
    Optional<InetAddress> forwarded = fromHeaders(request.getHeaders());
    if (forwarded.isPresent()
        || !(request.getConnectionMetaData().getRemoteSocketAddress()
            instanceof InetSocketAddress peer)) {
      return forwarded;
    }
    return Optional.ofNullable(peer.getAddress())
        .flatMap(
            address ->
                address instanceof Inet6Address
                    ? IpNetwork.parseAddress(address.getHostAddress().replaceAll("%.*", ""))
                    : Optional.of(address));
  }

  /** Returns the right-most address outside the proxies, else the left-most. */
  Optional<InetAddress> fromHeaders(HttpFields headers) {
    Optional<InetAddress> leftMost = Optional.empty();
    for (int i = headers.size() - 1; i >= 0; i--) {
      HttpField header = headers.getField(i);
      if (header.getHeader() != HttpHeader.X_FORWARDED_FOR) {
        continue;
      }
      String list = header.getValue();
      for (int end = list.length(); end > 0; ) {
        int comma = list.lastIndexOf(',', end - 1);
        Optional<InetAddress> address =
            IpNetwork.parseAddress(list.substring(comma + 1, end).strip());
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

  private boolean isProxy(InetAddress address) {
    for (IpNetwork proxy : proxies) {
      if (proxy.contains(address)) {
        return true;
      }
    }
    return false;
  }
}
