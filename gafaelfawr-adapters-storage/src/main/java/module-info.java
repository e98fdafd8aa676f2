/** Keeps the data in Redis and PostgreSQL, in SQLite, or in memory. */
@SuppressWarnings("requires-automatic") // Lettuce, Jdbi and bcrypt have no descriptor.
module io.gafaelfawr.storage {
  requires transitive io.gafaelfawr.core;
  requires bcrypt;
  requires com.fasterxml.jackson.databind;
  requires com.github.benmanes.caffeine;
  requires com.zaxxer.hikari;
  requires io.netty.resolver;
  requires java.sql;
  requires lettuce.core;
  requires org.jdbi.v3.core;
  requires org.slf4j;

  // What Lettuce, Jdbi and PostgreSQL's driver need, and cannot say themselves.
  requires io.leangen.geantyref;
  requires io.netty.buffer;
  requires io.netty.codec;
  requires io.netty.common;
  requires io.netty.handler;
  requires io.netty.resolver.dns;
  requires io.netty.transport;
  requires java.desktop;
  requires java.management;
  requires java.naming;
  requires java.security.jgss;
  requires java.security.sasl;
  requires jdk.net;

  exports io.gafaelfawr.adapters.storage;
}
