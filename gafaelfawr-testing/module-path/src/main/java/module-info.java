/** Names only our modules, as an application should be able to. */
module io.gafaelfawr.testing.modular {
  requires io.gafaelfawr.client;
  requires io.gafaelfawr.events;
  requires io.gafaelfawr.javalin;
  requires io.gafaelfawr.kubernetes;
  requires io.gafaelfawr.mail;
  requires io.gafaelfawr.passkeys;
  requires io.gafaelfawr.site;
}
