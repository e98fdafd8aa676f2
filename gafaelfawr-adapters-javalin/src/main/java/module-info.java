/** Login, the API, the OpenID Connect provider and the pages, as one Javalin plugin. */
module io.gafaelfawr.javalin {
  requires transitive io.gafaelfawr.http;
  requires transitive io.javalin;
  requires com.fasterxml.jackson.databind;
  requires com.github.benmanes.caffeine;
  requires org.yaml.snakeyaml;

  exports io.gafaelfawr.adapters.javalin;
}
