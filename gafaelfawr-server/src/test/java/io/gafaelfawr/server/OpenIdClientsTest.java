package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Managing clients, before and after the reference's release 16 takes them into its table. */
class OpenIdClientsTest {
  private static final String CLIENTS = API + "/oidc-clients";
  private static final String SUFFIX = ".clients.a-rather-long-name.data.example.org";
  private static final String URI = "https://app.example/cb";
  private static final String CONFIG =
      """
      github: {clientId: client-id}
      groupMapping: {"read:all": [{github: {organization: Lab, team: science}}]}
      knownScopes: {"admin:token": A, "admin:userinfo": B, "user:token": C,
        "admin:oidc": Clients, "read:all": Read, "exec:admin": Run}
      oidcServer:
        enabled: true
        issuer: https://id.example.org/sso
        clientSuffix: %s
        clients:
          - {id: charts, secret: tiger, return_uri: "%s", required_scopes: ["exec:admin"]}
      """
          .formatted(SUFFIX, URI);
  private static final String MIGRATION =
      """
      CREATE TABLE oidc_client (client_id text PRIMARY KEY, client_secret_hash bytea NOT NULL,
        return_uri text NOT NULL, description text NOT NULL, notes text, created timestamp NOT NULL,
        last_modified timestamp NOT NULL, last_modified_by text NOT NULL);
      DROP TABLE admin, admin_history;
      UPDATE alembic_version SET version_num = '613640641b2f';
      """;

  /** Its hash is of "tiger". */
  private static final String THEIR_IMPORT =
      """
      INSERT INTO oidc_client VALUES ('charts', '$2b$04$Gafaelfawr0123456789AeEdvB9krn1KegXSJgRwkgH4whIJSWIzu',
        'https://app.example/cb', E'Two\\nlines', NULL, '2040-01-01 00:00:00.5', '2040-01-01', 'them');
      """;

  @TempDir Path folder;

  private TestSite site() {
    var site = new TestSite(folder, CONFIG);
    site.gitHub();
    return site.set("OIDC_SERVER_KEY", site.cli("generate-key").out()).shared();
  }

  private static boolean accepts(TestSite site, String id, String secret) {
    int status =
        site.client()
            .with("Authorization", Client.basic(id, secret))
            .form("/auth/openid/introspect", "token", "none")
            .status();
    assertThat(status).isIn(200, 401);
    return status == 200;
  }

  private static Map<String, String> authorize(Client browser, String id) {
    return browser
        .get(
            "/auth/openid/login?"
                + Client.query(
                    "client_id",
                    id,
                    "redirect_uri",
                    URI,
                    "response_type",
                    "code",
                    "scope",
                    "openid"))
        .redirectQuery();
  }

  private static Reply register(Client manager, String more) {
    return manager.send("POST", CLIENTS, "{'return_uri':'" + URI + "'," + more + "}");
  }

  @Test
  void whateverTheReferenceRegisteredIsListedChangedAndDeleted() throws Exception {
    try (var site = site().start()) {
      Client admin = site.admin();
      assertThat(register(admin, "'id':'ours'").json().get("created").isIntegralNumber()).isTrue();
      site.postgres.sql(MIGRATION);
      await().until(() -> admin.get(CLIENTS + "/ours").json().get("created").isTextual());
      Client ada = site.logIn("ada");
      String path = CLIENTS + "/odd";
      for (String uri :
          List.of(URI + "#/app", "http://app.example/cb", "https://me@app.example/cb", "a b")) {
        site.postgres.sql(
            "INSERT INTO oidc_client VALUES ('odd', '$', '%s', E'Two\\nlines', E'\\033', '2040-01-01 00:00:00.205445', '2040-01-01', 'them')"
                .formatted(uri));
        JsonNode listed = admin.get(CLIENTS).json().get(0);
        assertThat(List.of("return_uri", "description", "created", "last_modified"))
            .map(field -> listed.get(field).asText())
            .containsExactly(
                uri, "Two\nlines", "2040-01-01T00:00:00.205445Z", "2040-01-01T00:00:00Z");
        if (uri.startsWith("http")) {
          assertThat(authorize(ada, "odd")).containsKey("code");
        }
        Reply echoed =
            admin.send(
                "PATCH",
                path,
                "{'return_uri':'%s','description':'','notes':'\\u001b'}".formatted(uri));
        assertThat(echoed.status()).as(echoed.text()).isEqualTo(200);
        assertThat(site.postgres.sql("SELECT return_uri || description FROM oidc_client"))
            .containsExactly(uri);
        for (String bad : List.of("'return_uri':'http://b.example/'", "'description':'\\u0000'")) {
          assertThat(admin.send("PATCH", path, "{" + bad + "}").status()).isEqualTo(422);
        }
        assertThat(admin.send("DELETE", path, null).status()).isEqualTo(204);
      }
    }
  }

  @Test
  void clientsAndTheirRequiredScopesOutlastTheMigration() throws Exception {
    try (var site = site().start()) {
      assertThat(
              site.client()
                  .get("/.well-known/openid-configuration")
                  .json()
                  .get("token_endpoint")
                  .asText())
          .isEqualTo("https://id.example.org/sso/auth/openid/token");
      assertThat(
              site.client()
                  .bearer(site.token("bot-other", "read:all"))
                  .send("POST", CLIENTS, "{}")
                  .status())
          .isEqualTo(403);
      Client manager = site.client().bearer(site.token("bot-clients", "admin:oidc"));
      Client ada = site.logIn("ada");
      Reply made = register(manager, "'notes':'One\\ntwo'");
      String id = made.json().get("client_id").asText();
      String secret = made.json().get("client_secret").asText();
      assertThat(id).matches("[0-9a-f]{32}" + SUFFIX);
      assertThat(made.header("Location"))
          .isEqualTo(site.url + CLIENTS + "/" + id)
          .isEqualTo(made.json().get("url").asText());
      Reply tokens =
          site.client()
              .with("Authorization", Client.basic(id, secret))
              .form(
                  "/auth/openid/token",
                  "grant_type",
                  "authorization_code",
                  "code",
                  authorize(ada, id).get("code"),
                  "redirect_uri",
                  URI);
      assertThat(tokens.status()).as(tokens.text()).isEqualTo(200);
      assertThat(register(manager, "'notes':'\\u0000'").status()).isEqualTo(422);

      site.postgres.sql(MIGRATION + THEIR_IMPORT);
      await()
          .until(() -> !manager.get(CLIENTS + "/charts").json().path("configured").asBoolean(true));
      assertThat(accepts(site, id, secret)).isTrue();
      assertThat(accepts(site, "charts", "lion")).isFalse();
      assertThat(accepts(site, "charts", "tiger")).isTrue();
      assertThat(authorize(ada, "charts")).containsEntry("error", "access_denied");
      assertThat(manager.send("PATCH", CLIENTS + "/charts", "{'required_scopes':[]}").status())
          .isEqualTo(403);
      assertThat(site.cli("update-schema").status()).isZero();
      assertThat(
              site.postgres.sql(
                  "SELECT required_scopes FROM gafaelfawr_oidc_client WHERE id = 'charts'"))
          .containsExactly("exec:admin");
      assertThat(site.postgres.sql("SELECT description FROM oidc_client"))
          .containsExactly("Two\nlines");
      await().until(() -> site.log().contains("clients in the configuration are ignored"));

      JsonNode edited =
          site.admin()
              .send("PATCH", CLIENTS + "/" + id, "{'required_scopes':['exec:admin']}")
              .json();
      assertThat(edited.get("notes").asText()).isEqualTo("One\ntwo");
      assertThat(edited.get("last_modified_by").asText()).isEqualTo("<bootstrap>");
      String renewed =
          manager.send("POST", CLIENTS + "/" + id + "/secret", null).json().get("secret").asText();
      assertThat(
              site.postgres.sql(
                  "SELECT encode(client_secret_hash, 'escape') FROM oidc_client WHERE client_id <> 'charts'"))
          .singleElement()
          .asString()
          .startsWith("$2b$12$");
      assertThat(accepts(site, id, secret)).isFalse();
      assertThat(accepts(site, id, renewed)).isTrue();
      assertThat(authorize(ada, id)).containsEntry("error", "access_denied");
      assertThat(manager.get(CLIENTS).json().findValuesAsText("id"))
          .containsExactlyInAnyOrder(id, "charts");

      site.postgres.sql("DELETE FROM oidc_client WHERE client_id <> 'charts'");
      assertThat(accepts(site, id, renewed)).isFalse();
      assertThat(manager.send("DELETE", CLIENTS + "/charts", null).status()).isEqualTo(204);
      assertThat(accepts(site, "charts", "tiger")).isFalse();
      assertThat(manager.get(CLIENTS).json()).isEmpty();

      assertThat(site.cli("update-schema").status()).isZero();
      assertThat(accepts(site, "charts", "tiger")).isTrue();
      assertThat(site.postgres.sql("SELECT last_modified_by FROM oidc_client"))
          .containsExactly("<internal>");
    }
  }

  @Test
  void theReferenceIsNeverShownAClientWithOptions() throws Exception {
    try (var site = site().start()) {
      site.postgres.sql(MIGRATION);
      site.postgres.sql(THEIR_IMPORT);
      Client admin = site.admin();
      await().until(() -> admin.get(CLIENTS + "/charts").json().has("created"));
      String secret =
          register(admin, "'id':'wide','scopes':['read:all']").json().get("secret").asText();
      assertThat(
              admin
                  .send("PATCH", CLIENTS + "/charts", "{'redirect_uris':['" + URI + "']}")
                  .status())
          .isEqualTo(200);
      assertThat(site.postgres.sql("SELECT client_id FROM oidc_client")).isEmpty();
      assertThat(List.of(accepts(site, "wide", secret), accepts(site, "charts", "tiger")))
          .containsOnly(true);
      admin.send("PATCH", CLIENTS + "/wide", "{'scopes':[]}");
      assertThat(site.postgres.sql("SELECT client_id FROM oidc_client")).containsExactly("wide");
    }
  }
}
