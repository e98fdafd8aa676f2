/** Guards HTTP requests. The servlet API is needed only for the filter. */
@SuppressWarnings("module") // The modules that share our internals are built after this one.
module io.gafaelfawr.http {
  requires transitive io.gafaelfawr.core;
  requires static transitive jakarta.servlet;
  requires com.fasterxml.jackson.databind;
  requires com.github.benmanes.caffeine;
  requires com.google.common;
  requires org.slf4j;

  exports io.gafaelfawr.adapters.http;
  exports io.gafaelfawr.adapters.http.internal to
      io.gafaelfawr.javalin,
      io.gafaelfawr.netty;
  exports io.gafaelfawr.adapters.http.internal.ingress to
      io.gafaelfawr.client,
      io.gafaelfawr.javalin;
  exports io.gafaelfawr.adapters.http.internal.input to
      io.gafaelfawr.javalin,
      io.gafaelfawr.server,
      io.gafaelfawr.site;
}
