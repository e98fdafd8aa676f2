/** Reads the user directory, in LDAP. */
@SuppressWarnings("requires-automatic") // UnboundID's SDK has no descriptor.
module io.gafaelfawr.ldap {
  requires transitive io.gafaelfawr.core;
  requires java.security.sasl;
  requires org.slf4j;
  requires unboundid.ldapsdk;

  // What the SDK and its Kerberos binds need.
  requires java.logging;
  requires java.security.jgss;
  requires jdk.security.auth;
  requires jdk.security.jgss;

  exports io.gafaelfawr.adapters.ldap;
}
