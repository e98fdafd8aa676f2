package io.gafaelfawr.server.internal.listener;

import io.gafaelfawr.adapters.http.internal.QuickRoutes;
import io.gafaelfawr.adapters.http.internal.ingress.ProxyRoutes;
import java.util.List;
import java.util.stream.Stream;

/** Every route that a server answers: Javalin's, and those that stand before it. */
final class RouteTable {
  private RouteTable() {}

  static List<String> of(HttpServer server) {
    return Stream.concat(
            Stream.concat(ProxyRoutes.PATHS.stream(), Stream.of(QuickRoutes.LIVE))
                .map(path -> "GET " + path),
            server.routes().stream())
        .toList();
  }
}
