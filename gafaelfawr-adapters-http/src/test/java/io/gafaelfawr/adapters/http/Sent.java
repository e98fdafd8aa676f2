package io.gafaelfawr.adapters.http;

import io.gafaelfawr.history.IpNetwork;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** A request to {@code http://site.example}, with no server between. */
record Sent(
    @Override String method,
    @Override String path,
    @Override Optional<String> query,
    @Override List<Header> headers,
    @Override Optional<InetAddress> peer)
    implements WebRequest {
  static Sent of(String method, String target, String peer) {
    String[] parts = target.split("\\?", 2);
    return new Sent(
        method,
        parts[0],
        Optional.ofNullable(parts.length > 1 ? parts[1] : null),
        List.of(),
        IpNetwork.parseAddress(peer));
  }

  static Sent preflight(String announced) {
    return of("OPTIONS", "/", "127.0.0.1").with("Access-Control-Request-Method", announced);
  }

  Sent with(String name, String value) {
    var more = new ArrayList<>(headers);
    more.add(new Header(name, value));
    return new Sent(method, path, query, more, peer);
  }

  @Override
  public String origin() {
    return "http://site.example";
  }
}
