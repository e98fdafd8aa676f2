/** A real gateway in memory, for tests. Spring is needed only for its own package. */
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"}) // All Spring's jars are.
module io.gafaelfawr.junit {
  requires transitive io.gafaelfawr.http;
  requires transitive org.junit.jupiter.api;
  requires io.gafaelfawr.javalin;
  requires io.gafaelfawr.storage;
  requires io.javalin;
  requires java.net.http;
  requires org.eclipse.jetty.server;
  requires static io.gafaelfawr.spring;
  requires static spring.security.test;

  exports io.gafaelfawr.junit;
  exports io.gafaelfawr.junit.spring;

  // Spring makes the annotation's factory, which is not public.
  opens io.gafaelfawr.junit.spring;
}
