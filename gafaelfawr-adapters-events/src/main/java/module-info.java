/** Sends events to Kafka, and alerts to Slack and Sentry. */
@SuppressWarnings(
    "requires-automatic") // Avro and the clients of Kafka and Sentry have no descriptor.
module io.gafaelfawr.events {
  requires transitive io.gafaelfawr.core;
  requires com.fasterxml.jackson.databind;
  requires java.net.http;
  requires kafka.clients;
  requires org.apache.avro;
  requires org.slf4j;
  requires sentry;

  // What Avro and Kafka's client need, and cannot say themselves.
  requires java.management;
  requires java.security.jgss;
  requires java.security.sasl;
  requires jdk.unsupported;

  exports io.gafaelfawr.adapters.events;
}
