/** Asks a running gateway. The module {@code io.gafaelfawr.http} is needed only for the guard. */
module io.gafaelfawr.client {
  requires transitive io.gafaelfawr.core;
  requires static io.gafaelfawr.http;
  requires com.fasterxml.jackson.databind;
  requires com.github.benmanes.caffeine;
  requires java.net.http;

  exports io.gafaelfawr.client;
}
