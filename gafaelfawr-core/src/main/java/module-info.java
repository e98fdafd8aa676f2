/** The gateway's values, rules, services and ports. It does no I/O. */
@SuppressWarnings("module") // The modules that share internal packages are built after this one.
module io.gafaelfawr.core {
  requires com.github.benmanes.caffeine;
  requires transitive com.google.common; // Two constants of OpenIdService have its types.
  requires transitive org.jspecify;
  requires org.slf4j;

  exports io.gafaelfawr;
  exports io.gafaelfawr.access;
  exports io.gafaelfawr.account;
  exports io.gafaelfawr.error;
  exports io.gafaelfawr.event;
  exports io.gafaelfawr.history;
  exports io.gafaelfawr.login;
  exports io.gafaelfawr.notice;
  exports io.gafaelfawr.openid;
  exports io.gafaelfawr.people;
  exports io.gafaelfawr.quota;
  exports io.gafaelfawr.secret;
  exports io.gafaelfawr.token;
  exports io.gafaelfawr.user;
  exports io.gafaelfawr.access.internal to
      io.gafaelfawr.http;
  exports io.gafaelfawr.internal to
      io.gafaelfawr.events,
      io.gafaelfawr.firestore,
      io.gafaelfawr.github,
      io.gafaelfawr.http,
      io.gafaelfawr.javalin,
      io.gafaelfawr.kubernetes,
      io.gafaelfawr.ldap,
      io.gafaelfawr.netty,
      io.gafaelfawr.oidc,
      io.gafaelfawr.server,
      io.gafaelfawr.site,
      io.gafaelfawr.storage;
  exports io.gafaelfawr.quota.internal to
      io.gafaelfawr.http,
      io.gafaelfawr.javalin,
      io.gafaelfawr.server,
      io.gafaelfawr.storage;
  exports io.gafaelfawr.user.internal to
      io.gafaelfawr.github,
      io.gafaelfawr.ldap,
      io.gafaelfawr.oidc;
}
