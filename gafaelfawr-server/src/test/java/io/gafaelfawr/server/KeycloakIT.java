package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.FirestoreEmulator;
import io.gafaelfawr.testing.Slapd;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whole logins through a real Keycloak, with each source of metadata. */
class KeycloakIT {
  private static final String REALM =
      """
      {"realm": "lab", "enabled": true, "roles": {"realm": [{"name": "observer"}]},
       "groups": [{"name": "science"}, {"name": "lab", "subGroups": [{"name": "imaging"}]},
         {"name": "guests", "subGroups": [{"name": "imaging"}]}],
       "users": [{"username": "ada", "enabled": true, "firstName": "Ada", "lastName": "Claims",
         "email": "ada@claims.example", "emailVerified": true,
         "attributes": {"uidNumber": ["4800"]}, "groups": ["/science"],
         "credentials": [{"type": "password", "value": "password"}]},
         {"username": "bo.lind", "enabled": true, "firstName": "Bo", "lastName": "Lind",
          "email": "bo@claims.example", "groups": ["/lab/imaging"], "realmRoles": ["observer"],
          "credentials": [{"type": "password", "value": "password"}]},
         {"username": "guest", "enabled": true, "firstName": "A", "lastName": "Guest",
          "email": "guest@claims.example", "groups": ["/guests/imaging"],
          "credentials": [{"type": "password", "value": "password"}]}],
       "clients": [{"clientId": "gate", "secret": "gate-secret", "redirectUris": ["*"],
         "attributes": {"pkce.code.challenge.method": "S256"},
         "protocolMappers": [
           {"name": "uid", "protocol": "openid-connect", "protocolMapper": "oidc-usermodel-attribute-mapper",
            "config": {"user.attribute": "uidNumber", "claim.name": "uidNumber", "id.token.claim": "true"}},
           {"name": "groups", "protocol": "openid-connect", "protocolMapper": "oidc-group-membership-mapper",
            "config": {"full.path": "true", "claim.name": "isMemberOf", "id.token.claim": "true"}}]},
         {"clientId": "gafaelfawr", "secret": "gate-secret", "redirectUris": ["*"],
          "protocolMappers": [
           {"name": "groups", "protocol": "openid-connect", "protocolMapper": "oidc-group-membership-mapper",
            "config": {"full.path": "true", "claim.name": "groups", "id.token.claim": "true"}},
           {"name": "late", "protocol": "openid-connect", "protocolMapper": "oidc-group-membership-mapper",
            "config": {"claim.name": "late", "id.token.claim": "false", "userinfo.token.claim": "true"}},
           {"name": "roles", "protocol": "openid-connect", "protocolMapper": "oidc-usermodel-realm-role-mapper",
            "config": {"claim.name": "realm_access.roles", "multivalued": "true", "id.token.claim": "true"}}]}]}
      """;

  @AutoClose private static Daemon keycloak;
  @TempDir Path folder;

  @BeforeAll
  static void start(@TempDir Path logs) throws IOException {
    Path home = Path.of("target/keycloak-26.4.0").toAbsolutePath();
    Files.writeString(
        Files.createDirectories(home.resolve("data/import")).resolve("lab-realm.json"), REALM);
    int port = Daemon.freePort();
    keycloak =
        new Daemon(
            port,
            logs.resolve("keycloak.log"),
            Map.of("JAVA_OPTS_APPEND", "-XX:TieredStopAtLevel=1"),
            "sh",
            home.resolve("bin/kc.sh"),
            "start-dev",
            "--http-host=127.0.0.1",
            "--http-port=" + port,
            "--cache=local",
            "--db=dev-mem",
            "--import-realm");
    await()
        .atMost(Duration.ofMinutes(2))
        .ignoreExceptions()
        .until(() -> new Client("").get(issuer()).status() == 200);
  }

  private static String issuer() {
    return "http://127.0.0.1:" + keycloak.port + "/realms/lab";
  }

  private TestSite site(String more) {
    return new TestSite(
            folder,
            "oidc: {clientId: gate, issuer: '"
                + issuer()
                + "', usernameClaim: preferred_username}\ngroupMapping: {'read:all': [science]}\n"
                + more)
        .set("OIDC_CLIENT_SECRET", "gate-secret");
  }

  private TestSite withDirectory(String more) throws IOException {
    Daemon slapd =
        Slapd.start(
            folder,
            "ldap",
            "",
            Map.of(),
            Slapd.user("ada", 4001, 6003)
                + Slapd.group("science", 6001, "ada")
                + Slapd.group("primary", 6003));
    TestSite site =
        site(
            "ldap: {url: 'ldap://127.0.0.1:%d', userBaseDn: '%s', groupBaseDn: '%s'%s"
                .formatted(slapd.port, Slapd.PEOPLE, Slapd.GROUPS, more));
    site.own(slapd);
    return site;
  }

  /** Logs in from two tabs at once, and returns the user's info. */
  private static String logIn(TestSite site) {
    Client browser = site.client();
    List<String> tabs =
        Stream.of("/one", "/two")
            .map(path -> browser.get("/login?rd=" + site.url + path).header("Location"))
            .toList();
    Client atProvider = new Client("");
    Reply first = submit(atProvider, atProvider.get(tabs.get(0)), "ada");
    Reply second = atProvider.get(tabs.get(1));
    assertThat(
            Stream.of(second, first)
                .map(back -> browser.get(back.header("Location")).header("Location")))
        .as(site.log())
        .containsExactly(site.url + "/two", site.url + "/one");
    assertThat(browser.get("/ingress/auth?scope=read:all").status()).isEqualTo(200);
    return browser.get(API + "/user-info").text().replace('"', '\'');
  }

  @Test
  void withClaimsAlone() throws Exception {
    try (TestSite site = site("").start()) {
      assertThat(logIn(site))
          .isEqualTo(
              "{'username':'ada','name':'Ada Claims','email':'ada@claims.example','uid':4800,'groups':[]}");
      assertThat(site.cli("explain", "ada").out()).containsPattern("UID +4800 +the token");
    }
  }

  @Test
  void withLdap() throws Exception {
    try (TestSite site = withDirectory("}").shared().start()) {
      String ada =
          "{'username':'ada','email':'ada@ldap.example','uid':4001,'gid':6003,'groups':[{'name':'primary','id':6003},{'name':'science','id':6001}]}";
      assertThat(logIn(site)).isEqualTo(ada);
      assertThat(
              site.client()
                  .bearer(site.token("bot-lister", "admin:userinfo"))
                  .get(API + "/users")
                  .text()
                  .replace('"', '\''))
          .isEqualTo("[" + ada + "]");
      assertThat(site.cli("explain", "ada").out())
          .containsPattern("primary GID +6003 +LDAP: gidAttr")
          .containsPattern("scope read:all +groupMapping, by the group science");
    }
  }

  @Test
  void withLdapAndFirestore() throws Exception {
    try (TestSite site =
        withDirectory(
            ", uidAttr: null, gidAttr: null, addUserGroup: true}\nfirestore: {project: test}")) {
      site.environment.put(
          "FIRESTORE_EMULATOR_HOST", "127.0.0.1:" + site.own(FirestoreEmulator.start(folder)).port);
      site.shared().start();
      for (int i = 0; i < 2; i++) {
        assertThat(site.cli("explain", "ada").out())
            .containsPattern("UID +not yet allocated +Firestore");
      }
      assertThat(logIn(site))
          .endsWith(
              "'uid':3000000,'gid':3000000,'groups':[{'name':'ada','id':3000000},{'name':'science','id':2000000}]}");
      assertThat(site.client().get("/health").status()).isEqualTo(200);
    }
  }

  /** Starts a site on the documented recipe, with the groups in this claim and one more mapped. */
  private TestSite fromRecipe(String groupsClaim, String mapped) throws IOException {
    String recipe =
        ProviderRecipesTest.recipes()
            .get("Keycloak")
            .replace("https://id.example.org/realms/lab", issuer())
            .replace("groupsClaim: groups", "groupsClaim: " + groupsClaim)
            .replace("[science,", "[science, " + mapped + ",");
    return new TestSite(folder, recipe).set("OIDC_CLIENT_SECRET", "gate-secret").start();
  }

  /** Returns the status that ends a login, and that of a request for the mapped scope. */
  private static List<Integer> outcome(TestSite site, String username) {
    Client browser = site.client();
    Client atProvider = new Client("");
    Reply page = atProvider.get(browser.get("/login?rd=" + site.url).header("Location"));
    Reply back = submit(atProvider, page, username);
    return List.of(
        browser.get(back.header("Location")).status(),
        browser.get("/ingress/auth?scope=read:all").status());
  }

  private static Reply submit(Client atProvider, Reply page, String username) {
    Matcher form = Pattern.compile("action=\"([^\"]+)\"").matcher(page.text());
    assertThat(form.find()).isTrue();
    return atProvider.form(
        form.group(1).replace("&amp;", "&"), "username", username, "password", "password");
  }

  @Test
  void theRecipeTellsFullPathsApart() throws Exception {
    try (TestSite site = fromRecipe("groups", "imaging")) {
      assertThat(outcome(site, "ada")).as(site.log()).containsExactly(307, 200);
      assertThat(outcome(site, "bo.lind")).as(site.log()).containsExactly(307, 200);
      assertThat(outcome(site, "guest")).containsExactly(403, 401);
    }
  }

  @Test
  void groupsMayBeInUserinfoAlone() throws Exception {
    try (TestSite site = fromRecipe("late", "nobody")) {
      assertThat(outcome(site, "ada")).as(site.log()).containsExactly(307, 200);
      assertThat(outcome(site, "guest")).containsExactly(403, 401);
    }
  }

  @Test
  void rolesAreFoundAtAPath() throws Exception {
    try (TestSite site = fromRecipe("realm_access.roles", "observer")) {
      assertThat(outcome(site, "bo.lind")).as(site.log()).containsExactly(307, 200);
      assertThat(outcome(site, "ada")).containsExactly(403, 401);
    }
  }
}
