/** Gives Spring Security an authentication from a Gafaelfawr token or cookie. */
@SuppressWarnings({"requires-automatic", "requires-transitive-automatic"}) // All Spring's jars are.
module io.gafaelfawr.spring {
  requires transitive io.gafaelfawr.http;
  requires transitive spring.security.config;
  requires transitive spring.security.core;
  requires transitive spring.security.web;
  requires io.gafaelfawr.client;
  requires io.gafaelfawr.site;
  requires org.slf4j;
  requires spring.beans;
  requires spring.boot;
  requires spring.boot.autoconfigure;
  requires spring.boot.security;
  requires spring.context;
  requires spring.core;
  requires static spring.boot.health;

  exports io.gafaelfawr.spring;

  // Spring calls the methods that make our beans, which are not public.
  opens io.gafaelfawr.spring;
}
