/** Logs people in with OpenID Connect, and signs ID tokens. */
@SuppressWarnings("requires-automatic") // Nimbus's SDK has no descriptor.
module io.gafaelfawr.oidc {
  requires java.net.http;
  requires transitive io.gafaelfawr.core;
  requires com.nimbusds.jose.jwt;
  requires oauth2.oidc.sdk;
  requires org.slf4j;

  // What the SDK's reader of JSON needs, and cannot say itself.
  requires org.objectweb.asm;

  exports io.gafaelfawr.adapters.oidc;
}
