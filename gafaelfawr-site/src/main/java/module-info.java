/**
 * Opens a gateway from a settings file. The Firestore adapter is no module, so it is found at run
 * time.
 */
@SuppressWarnings("module") // The server is built after this one.
module io.gafaelfawr.site {
  requires transitive io.gafaelfawr.http;
  requires static io.gafaelfawr.events;
  requires static io.gafaelfawr.mail;
  requires static io.gafaelfawr.passkeys;
  requires com.fasterxml.jackson.databind;
  requires io.gafaelfawr.github;
  requires io.gafaelfawr.ldap;
  requires io.gafaelfawr.oidc;
  requires io.gafaelfawr.storage;
  requires org.slf4j;
  requires org.yaml.snakeyaml;

  exports io.gafaelfawr.site;
  exports io.gafaelfawr.site.internal to
      io.gafaelfawr.server;
  exports io.gafaelfawr.site.internal.config to
      io.gafaelfawr.server;
}
