package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.FakeGitHub;
import io.gafaelfawr.testing.ReleaseSixteen;
import io.gafaelfawr.testing.Servers;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenKey;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The data of each earlier release opens whole. */
class EarlierFormatsTest {
  private static final String VERSION = "SELECT version FROM gafaelfawr_schema";
  private static final String CURRENT = "3";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"1,false", "1,true", "2,false", "2,true"})
  void startingMigratesTheDataAndLosesNothing(int format, boolean shared) throws Exception {
    try (var old = new EarlierSite(folder, format, shared)) {
      assertThat(old.query(VERSION)).containsExactly(Integer.toString(format));
      assertThat(old.query("SELECT DISTINCT token_type FROM token"))
          .hasSize(TokenType.values().length);
      old.site.start();
      assertThat(old.query(VERSION)).containsExactly(CURRENT);
      old.assertSameAnswers();

      long next =
          Long.parseLong(
              old.query("SELECT max(id) + 1 FROM allocated_id WHERE counter = 'bot-uid'").get(0));
      Client newcomer = old.site.client().bearer(old.site.token("bot-new"));
      assertThat(newcomer.get(TestSite.API + "/user-info").json().get("uid").asLong())
          .isEqualTo(next);
      assertThat(old.site.cli("audit").status()).isZero();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aUsernameThatWasBoundStaysWithItsOwner(boolean shared) throws Exception {
    try (var old = new EarlierSite(folder, 2, shared)) {
      // A live session would name the owner too.
      String key = old.query("SELECT token FROM token WHERE username = 'octo'").get(0);
      assertThat(old.site.cli("revoke-token", key).status()).isZero();
      old.site.write("gafaelfawr.yaml", TestSite.GITHUB_SITE);
      FakeGitHub github = old.site.gitHub();
      old.site.set("BASE_URL", old.site.url).start();
      long owner = 3_000_000_000L;
      github.id = owner + 1;
      Client stranger = old.site.client();
      String state = stranger.get("/login?rd=" + old.site.url).redirectQuery().get("state");
      assertThat(stranger.get("/login?" + Client.query("code", "octo", "state", state)).status())
          .isEqualTo(403);
      github.id = owner;
      old.site.logIn("octo");
      assertThat(old.query("SELECT subject FROM gafaelfawr_binding"))
          .containsExactlyInAnyOrder("3000000000", "subject-of-dee");
    }
  }

  @Test
  void aSessionKeepsWhatItsProviderSaidOfTheLogin() throws Exception {
    try (var old = new EarlierSite(folder, 2, false);
        var storage = Storage.sqlite(folder.resolve("data/gafaelfawr.db"))) {
      var key = TokenKey.of(old.query("SELECT token FROM token WHERE username = 'dee'").get(0));
      TokenData session = storage.tokens().find(key).toCompletableFuture().join().orElseThrow();
      assertThat(session.withheld()).isEqualTo(Scopes.of("write:all"));
      assertThat(session.authenticated()).contains(Instant.ofEpochSecond(1_700_000_000));
    }
  }

  @Test
  void theReferenceCanEmptyItsTablesAfterEachUpgrade() throws Exception {
    String guide = Files.readString(TestSite.ROOT.resolve("docs/upgrading.md"));
    Matcher wayBack = Pattern.compile("(?s)```sql\n(.*?)```").matcher(guide);
    String truncate =
        "TRUNCATE token, subtoken, token_change_history, token_auth_history, admin, admin_history";
    try (var old = new EarlierSite(folder, 2, true)) {
      assertThat(old.query("SELECT child FROM gafaelfawr_child")).hasSize(35);
      assertThat(old.site.cli("update-schema").status()).isZero();
      old.execute(truncate);
      assertThat(wayBack.find()).isTrue();
      old.execute(wayBack.group(1));
      assertThat(old.query(VERSION)).containsExactly("2");
      assertThat(old.site.cli("update-schema").status()).isZero();
      old.execute(truncate);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void racingReplicasAllSucceed(boolean shared) throws Exception {
    ExecutorService pool = Executors.newFixedThreadPool(4);
    try (var old = new EarlierSite(folder, 1, shared)) {
      List<CompletableFuture<TestSite.Result>> racers =
          IntStream.range(0, 4)
              .mapToObj(
                  unused ->
                      CompletableFuture.supplyAsync(() -> old.site.cli("update-schema"), pool))
              .toList();
      assertThat(racers)
          .extracting(CompletableFuture::join)
          .allSatisfy(result -> assertThat(result.status()).as(result.err()).isZero());
      assertThat(old.query(VERSION)).containsExactly(CURRENT);
      old.site.start();
      old.assertSameAnswers();
    } finally {
      pool.shutdown();
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSiteThatWentBackUpgradesAgainAndKeepsItsBindings(boolean shared) throws Exception {
    try (var old = new EarlierSite(folder, 1, shared)) {
      assertThat(old.site.cli("update-schema").status()).isZero();
      old.execute(
          "INSERT INTO gafaelfawr_binding (username, provider, subject) VALUES ('ada', 'github', '7')");
      old.execute("UPDATE gafaelfawr_oidc_client SET notes = 'Kept'");
      old.execute(
          "INSERT INTO gafaelfawr_oidc_client (id, secret_sha256, return_uri, required_scopes) VALUES ('old', 'x', 'https://old.example.org/', '')");
      old.execute(
          "CREATE TABLE oidc_client AS SELECT id, secret_sha256, return_uri, required_scopes, description FROM gafaelfawr_oidc_client");
      old.execute("UPDATE gafaelfawr_schema SET version = 1");
      old.execute("DELETE FROM oidc_client WHERE id = 'old'");
      old.execute("UPDATE oidc_client SET description = 'Changed'");
      assertThat(old.site.cli("update-schema").status()).isZero();
      assertThat(old.query(VERSION)).containsExactly(CURRENT);
      assertThat(old.query("SELECT subject FROM gafaelfawr_binding")).containsExactly("7");
      assertThat(old.query("SELECT description || notes FROM gafaelfawr_oidc_client"))
          .containsExactly("ChangedKept");
    }
  }

  @ParameterizedTest
  @CsvSource({"1,false", "2,true"})
  void everyTokenAndClientOutlivesTheMigrationToReleaseSixteen(int format, boolean whileRunning)
      throws Exception {
    String admins = TestSite.API + "/admins";
    try (var old = new EarlierSite(folder, format, true)) {
      assertThat(old.site.cli("update-schema").status()).isZero();
      if (whileRunning) {
        old.site.start();
      }
      old.execute(ReleaseSixteen.MIGRATION);
      if (!whileRunning) {
        old.site.start();
      }
      for (Client.Reply reply :
          List.of(
              old.site.admin().get(admins),
              old.site.admin().send("POST", admins, "{'username':'bea'}"),
              old.site.admin().send("DELETE", admins + "/ada", ""))) {
        assertThat(reply.status()).isEqualTo(404);
        assertThat(reply.text()).contains("not_supported", "groupMapping");
      }
      old.assertSameAnswers(admins);
      assertThat(old.site.client().get("/health").status()).isEqualTo(200);
      for (String command : List.of("validate-schema", "audit", "maintenance", "init")) {
        TestSite.Result result = old.site.cli(command);
        assertThat(result.status()).as(result.err()).isZero();
      }
      assertThat(
              old.site
                  .client()
                  .bearer(old.site.token("bot-root", "admin:token"))
                  .send("DELETE", TestSite.API + "/users/root", "")
                  .status())
          .isEqualTo(204);
      assertThat(old.site.cli("delete-all-data").status()).isZero();
      assertThat(old.query("SELECT version_num FROM alembic_version"))
          .containsExactly("613640641b2f");
    }
  }

  @Test
  void theFirstLoginAfterTheMigrationToReleaseSixteenGetsNothingFromTheList() throws Exception {
    try (var site = new TestSite(folder, TestSite.GITHUB_SITE)) {
      site.gitHub();
      site.shared().start();
      String login = TestSite.API + "/login";
      // Enough for a driver to prepare each statement on the server.
      for (int i = 0; i < 8; i++) {
        assertThat(site.logIn("root").get(login).json().get("scopes").toString())
            .contains("admin:token");
        delegateAndRevoke(site);
      }
      site.postgres.sql(ReleaseSixteen.MIGRATION);
      assertThat(site.logIn("root").get(login).json().get("scopes").toString())
          .doesNotContain("admin:token");
      delegateAndRevoke(site);
    }
  }

  private static void delegateAndRevoke(TestSite site) {
    Client user = site.logIn("ada");
    Client.Reply reply = user.get("/ingress/auth?scope=read:all&delegate_to=demo");
    assertThat(reply.status()).as(reply.text()).isEqualTo(200);
    String child = reply.header("X-Auth-Request-Token");
    assertThat(
            user.send("DELETE", TestSite.API + "/users/ada/tokens/" + TestSite.key(child), "")
                .status())
        .isEqualTo(204);
  }

  @Test
  void validatingChangesNothingAndTheGeneratedSchemaEqualsTheMigratedOne() throws Exception {
    try (var old = new EarlierSite(folder, 1, true)) {
      assertThat(old.site.cli("validate-schema").status()).isZero();
      assertThat(old.query(VERSION)).containsExactly("1");
      assertThat(old.site.cli("update-schema").status()).isZero();

      Servers.Postgres byHand = Servers.postgres();
      byHand.sql(old.site.cli("generate-schema").out());
      for (String query :
          List.of(
              VERSION,
              "SELECT indexdef FROM pg_indexes WHERE schemaname = 'public' ORDER BY 1",
              "SELECT concat_ws(' ', table_name, column_name, data_type, is_nullable) FROM information_schema.columns WHERE table_schema = 'public' ORDER BY 1")) {
        assertThat(byHand.sql(query)).isNotEmpty().isEqualTo(old.query(query));
      }
      old.execute("UPDATE gafaelfawr_schema SET version = version + 1");
      assertThat(old.site.cli("validate-schema").err()).contains("newer release");
    }
  }
}
