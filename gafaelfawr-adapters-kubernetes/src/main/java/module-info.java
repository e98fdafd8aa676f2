/** The Kubernetes operator. */
@SuppressWarnings("requires-automatic") // fabric8 has no descriptor.
module io.gafaelfawr.kubernetes {
  requires transitive io.gafaelfawr.core;
  requires kubernetes.client.api;
  requires kubernetes.model.core;
  requires kubernetes.model.networking;
  requires org.slf4j;

  // What fabric8 needs, and cannot say itself.
  requires java.net.http;
  requires kubernetes.client;
  requires org.snakeyaml.engine;
  requires tools.jackson.databind;
  requires tools.jackson.dataformat.yaml;

  exports io.gafaelfawr.adapters.kubernetes;
}
