/** Logs people in with GitHub. */
@SuppressWarnings("requires-automatic") // github-api has no descriptor.
module io.gafaelfawr.github {
  requires transitive io.gafaelfawr.core;
  requires com.fasterxml.jackson.databind;
  requires java.net.http;
  requires org.kohsuke.github.api;
  requires org.slf4j;

  // What github-api needs, and cannot say itself.
  requires java.logging;
  requires org.apache.commons.io;
  requires org.apache.commons.lang3;

  exports io.gafaelfawr.adapters.github;
}
