package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.gafaelfawr.testing.Certificates;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Samba;
import io.gafaelfawr.testing.Slapd;
import io.gafaelfawr.testing.Stub;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole logins over TLS against real directories, each set up as the manual says. */
class DirectoryRecipesIT {
  private static final String PASSWORD = "Reader-secret-1";

  /** Accounts of type 544 need no password, and 546 is such an account, disabled. */
  private static final String DOMAIN =
      """
      dn: cn=gafaelfawr,cn=Users,dc=example,dc=org
      objectClass: user
      sAMAccountName: gafaelfawr
      userAccountControl: 512
      unicodePwd:: %s

      dn: ou=Staff,dc=example,dc=org
      objectClass: organizationalUnit

      dn: cn=Vale\\, Cora,ou=Staff,dc=example,dc=org
      objectClass: user
      sAMAccountName: CVale
      displayName: Cora Vale
      mail: cora@example.org
      uidNumber: 4301
      gidNumber: 6002
      userAccountControl: 544

      dn: cn=Kit Gone,ou=Staff,dc=example,dc=org
      objectClass: user
      sAMAccountName: kit
      uidNumber: 4302
      gidNumber: 6001
      userAccountControl: 546

      dn: cn=team,ou=Staff,dc=example,dc=org
      objectClass: group
      gidNumber: 6002
      member: cn=Vale\\, Cora,ou=Staff,dc=example,dc=org
      member: cn=Kit Gone,ou=Staff,dc=example,dc=org

      dn: cn=Physics Staff,ou=Staff,dc=example,dc=org
      objectClass: group
      member: cn=team,ou=Staff,dc=example,dc=org

      dn: cn=science,ou=Staff,dc=example,dc=org
      objectClass: group
      gidNumber: 6001
      member: cn=Physics Staff,ou=Staff,dc=example,dc=org
      """
          .formatted(
              Base64.getEncoder().encodeToString(("\"" + PASSWORD + "\"").getBytes(UTF_16LE)));

  private static Certificates tls;
  private static SSLContext usualTrust;
  private static RSAKey key;

  /** A provider whose authorization code is the ID token itself. */
  @AutoClose private static Stub provider;

  @TempDir Path folder;

  @BeforeAll
  static void start(@TempDir Path keys) throws Exception {
    tls = Certificates.make(keys, "ip:127.0.0.1");
    usualTrust = SSLContext.getDefault();
    SSLContext.setDefault(tls.trust());
    key = new RSAKeyGenerator(2048).keyID("key").generate();
    provider = new Stub(DirectoryRecipesIT::answer);
  }

  @AfterAll
  static void stop() {
    SSLContext.setDefault(usualTrust);
  }

  private static Stub.Answer answer(Stub.Seen request) {
    return Stub.Answer.ok(
        switch (request.uri().getPath()) {
          case "/keys" -> new JWKSet(key).toJSONObject();
          case "/token" ->
              Map.of(
                  "id_token",
                  request.form().get("code"),
                  "access_token",
                  "a",
                  "token_type",
                  "Bearer");
          default ->
              Map.of(
                  "issuer", provider.url,
                  "authorization_endpoint", provider.url + "/authorize",
                  "token_endpoint", provider.url + "/token",
                  "jwks_uri", provider.url + "/keys");
        });
  }

  private TestSite site(String recipe) {
    return new TestSite(
            folder,
            recipe
                + "oidc: {clientId: gate, issuer: '%s', usernameClaim: sub}\n"
                    .formatted(provider.url)
                + "groupMapping: {'read:all': [science]}\n")
        .set("OIDC_CLIENT_SECRET", "gate-secret")
        .set("LDAP_PASSWORD", PASSWORD)
        .start();
  }

  private static int logIn(TestSite site, Client browser, String username) throws JOSEException {
    Map<String, String> asked = browser.get("/login?rd=" + site.url + "/app").redirectQuery();
    long now = Instant.now().getEpochSecond();
    var token =
        new SignedJWT(
            new JWSHeader.Builder(JWSAlgorithm.RS256).keyID("key").build(),
            new JWTClaimsSet.Builder()
                .issuer(provider.url)
                .audience("gate")
                .subject(username)
                .claim("nonce", asked.get("nonce"))
                .claim("iat", now)
                .claim("exp", now + 600)
                .build());
    token.sign(new RSASSASigner(key));
    return browser
        .get("/login?" + Client.query("code", token.serialize(), "state", asked.get("state")))
        .status();
  }

  /** Logs in someone who must be let in, and returns their user info. */
  private static String admitted(TestSite site, String username) throws JOSEException {
    Client browser = site.client();
    assertThat(logIn(site, browser, username)).as(site.log()).isEqualTo(307);
    assertThat(browser.get("/ingress/auth?scope=read:all").status()).isEqualTo(200);
    return browser.get(API + "/user-info").text().replace('"', '\'');
  }

  @Test
  void activeDirectory() throws Exception {
    try (Daemon samba = Samba.start(folder, tls, DOMAIN);
        TestSite site = site(DirectoryRecipes.of("Active Directory", Samba.URL))) {
      String cora =
          "{'username':'cvale','name':'Cora Vale','email':'cora@example.org','uid':4301,'gid':6002,'groups':[{'name':'science','id':6001},{'name':'team','id':6002}]}";
      assertThat(admitted(site, "cvale")).as(samba.log()).isEqualTo(cora);
      assertThat(logIn(site, site.client(), "kit")).as("a disabled account").isEqualTo(403);
      Client lister = site.client().bearer(site.token("bot-lister", "admin:userinfo"));
      assertThat(lister.get(API + "/users").text().replace('"', '\''))
          .contains(cora)
          .doesNotContain("kit");
    }
  }

  @Test
  void openLdap() throws Exception {
    String entries =
        "dn: cn=gafaelfawr,dc=example,dc=org\nobjectClass: person\ncn: gafaelfawr\nsn: reader\nuserPassword: "
            + PASSWORD
            + "\n\n"
            + Slapd.user("ada", 4001, 6003)
            + Slapd.group("science", 6001, "ada");
    String settings =
        "security tls=1\nTLSCertificateFile %s\nTLSCertificateKeyFile %s"
            .formatted(tls.certificate(), tls.key());
    try (Daemon slapd = Slapd.start(folder, "ldap", settings, Map.of(), entries);
        TestSite site = site(DirectoryRecipes.of("OpenLDAP", "ldap://127.0.0.1:" + slapd.port))) {
      assertThat(admitted(site, "ada"))
          .isEqualTo(
              "{'username':'ada','name':'ada','email':'ada@ldap.example','uid':4001,'gid':6003,'groups':[{'name':'science','id':6001}]}");
    }
  }
}
