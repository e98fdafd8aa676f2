package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Servers;
import io.gafaelfawr.testing.Stub;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandsTest {
  @TempDir Path folder;

  private static void assertOneMessage(TestSite.Result result, String cause) {
    assertThat(result.status()).isNotZero();
    assertThat(result.out()).isEmpty();
    assertThat(result.err()).contains(cause).doesNotContain("Exception", "\tat ");
  }

  @Test
  void theFirstMinuteNeedsNoConfiguration() throws Exception {
    try (var site = new TestSite(folder, "").start()) {
      await().until(() -> site.log().contains("Then try"));
      Matcher link = Pattern.compile("http://\\S+link=\\S+").matcher(site.log());
      assertThat(link.find()).isTrue();
      assertThat(site.log())
          .contains(
              "Created a new site in",
              "--scope read:all --config-path "
                  + folder.resolve("gafaelfawr.yaml")
                  + " --data-dir "
                  + folder.resolve("data")
                  + ")");
      String named = "http://localhost:" + site.port;
      assertThat(link.group()).startsWith(named);
      Client browser = new Client(named);
      assertThat(
              List.of(
                  browser.send("HEAD", link.group(), null).status(),
                  browser.get(link.group()).status(),
                  site.client().get(link.group()).status()))
          .containsExactly(204, 307, 403);
      assertThat(browser.get(TestSite.API + "/login").json().get("scopes"))
          .hasToString("[\"admin:token\",\"admin:userinfo\",\"read:all\",\"user:token\"]");
      assertThat(browser.get(TestSite.API + "/user-info").json().get("uid").asLong())
          .isEqualTo(3_000_000);
      String printed = site.cli("create-token", "bot-demo", "--scope", "read:all").out();
      assertThat(printed).matches("gt-\\S+\n");
      assertThat(site.client().bearer(printed.strip()).get("/ingress/auth?scope=read:all").status())
          .isEqualTo(200);
      TestSite.Result another = site.cli("login-link", "bea");
      assertThat(another.out()).startsWith(site.url + "/login?link=").hasLineCount(1);
      assertThat(another.err()).contains("localhost in place of 127.0.0.1");
      assertOneMessage(
          site.cli("run", "--port", Integer.toString(site.port)), "Address already in use");
    }
  }

  @Test
  void eachFailureIsOnePlainMessage() {
    var site = new TestSite(folder, "");
    assertOneMessage(
        site.cli("create-token", "bot-demo", "--scope", "write:all"), "Unknown scopes: write:all");
    assertOneMessage(site.cli("create-token", "Bot"), "a username has");
    assertOneMessage(
        site.cli("run", "--data-dir", site.write("file", "").toString()),
        "Cannot write to the data folder");
    assertOneMessage(
        site.cli("run", "--config-path", site.write("bad.yaml", "tokenLifetime: 5m").toString()),
        "line 1: tokenLifetime: a token lifetime is at least 10 minutes");
    assertOneMessage(
        site.cli("run", "--config-path", "missing.yaml"), "there is no file missing.yaml");
  }

  @Test
  void anEmptyDatabaseIsRefusedUntilItIsInitialized() throws Exception {
    try (var site = new TestSite(folder, "initialAdmins: [root]").shared()) {
      Servers.Postgres empty = Servers.postgres();
      site.set("DATABASE_URL", empty.url());
      assertOneMessage(site.cli("validate-schema"), "gafaelfawr init");
      assertThat(
              Stream.of("update-schema", "init", "validate-schema", "maintenance")
                  .map(command -> site.cli(command, "--alembic-config-path", "x").status()))
          .containsOnly(0);
      assertThat(empty.sql("SELECT username FROM admin")).containsExactly("root");
      Servers.Postgres byHand = Servers.postgres();
      byHand.sql(site.cli("generate-schema").out());
      assertThat(site.set("DATABASE_URL", byHand.url()).cli("validate-schema").status()).isZero();
      assertOneMessage(
          site.set("REDIS_PERSISTENT_URL", "redis://:hunter2@127.0.0.1:" + Daemon.freePort())
              .cli("run"),
          "Connection refused");
    }
  }

  @Test
  void onlyACommandThatFillsASiteCreatesOneAndItSaysSo() {
    var site = new TestSite(folder, "");
    for (String line :
        List.of(
            "list-tokens ada",
            "revoke-token " + "k".repeat(22),
            "freeze ada",
            "thaw ada",
            "admins",
            "admins add ada",
            "check-access",
            "explain ada",
            "audit",
            "maintenance",
            "validate-schema",
            "delete-all-data")) {
      assertOneMessage(
          site.cli(line.split(" ", -1)), "There is no data in " + folder.resolve("data"));
    }
    assertOneMessage(
        site.cli("create-token", "bot-a", "--scope", "raed:all"), "Did you mean read:all?");
    assertThat(site.cli("check-config", "--connect").status()).isZero();
    assertThat(folder.resolve("data")).doesNotExist();
    assertThat(site.cli("create-token", "bot-a").err())
        .contains("Created a new site in " + folder.resolve("data"));
    assertThat(site.cli("create-token", "bot-a").err()).isEmpty();
  }

  @Test
  void aSlipGetsASuggestion() {
    var site = new TestSite(folder, "");
    Map.of(
            "lst-tokens ada",
            "list-tokens",
            "help frezee",
            "freeze",
            "revoke",
            "revoke-token",
            "unfreeze ada",
            "thaw",
            "create-token --scop read:all bot-a",
            "--scope",
            "run --prot=1",
            "--port",
            "admins remve ada",
            "remove",
            "login-link --scope admin:tokens",
            "admin:token")
        .forEach(
            (line, meant) ->
                assertOneMessage(site.cli(line.split(" ", -1)), "Did you mean " + meant + "?"));
    assertThat(site.set("BASEURL", "https://example.org").cli("check-config").err())
        .contains("GAFAELFAWR_BASEURL is ignored; did you mean GAFAELFAWR_BASE_URL?");
    site.write("gafaelfawr.yaml", "groupMapping: {'read:al': [staff]}");
    assertOneMessage(site.cli("check-config"), "did you mean read:all?");
  }

  @Test
  void theCompletionScriptKnowsEveryCommandAndItsFlags() {
    assertThat(new TestSite(folder, "").cli("completion").out())
        .contains("complete -F _complete_gafaelfawr", "check-access", "--reason", "--port");
  }

  @Test
  void generatedSecretsAreAcceptedAsSettings() {
    var site = new TestSite(folder, "");
    site.set("SESSION_SECRET", site.cli("generate-session-secret").out())
        .set("BOOTSTRAP_TOKEN", site.cli("generate-token").out());
    assertThat(site.cli("init").status()).isZero();
  }

  @Test
  void aBackupOfARunningServerRestoresItsTokensAndIds() throws Exception {
    Path restored = Files.createDirectories(folder.resolve("restored/data"));
    String token;
    try (var site = new TestSite(folder, "")) {
      assertOneMessage(site.cli("backup", restored + "/never"), "There is no data");
      site.start().client().bearer(site.token("bot-first")).get(TestSite.API + "/user-info");
      token = site.token("bot-second");
      assertThat(site.cli("backup", restored + "/gafaelfawr.db").status()).isZero();
      assertOneMessage(site.cli("backup", restored + "/gafaelfawr.db"), "already exists");
    }
    try (var site = new TestSite(restored.getParent(), "").start()) {
      assertThat(
              site.client()
                  .bearer(token)
                  .get(TestSite.API + "/user-info")
                  .json()
                  .get("uid")
                  .asLong())
          .isEqualTo(100_001);
    }
  }

  @Test
  void anAuditFailsUntilItsFindingsAreFixedAndTellsSlack() throws Exception {
    try (var site = new TestSite(folder, "slackAlerts: true\ninitialAdmins: [root]")) {
      Stub slack = site.own(new Stub(request -> Stub.Answer.ok("ok")));
      site.set("SLACK_WEBHOOK", slack.url).shared();
      List<String> keys =
          Stream.generate(() -> TestSite.key(site.cli("create-token", "bot-a").out().strip()))
              .limit(3)
              .toList();
      site.redis.command("DEL token:" + keys.get(0));
      site.postgres.sql("DELETE FROM token WHERE token = '" + keys.get(1) + "'");
      TestSite.Result found = site.cli("audit");
      assertThat(found.status()).isEqualTo(1);
      assertThat(found.out())
          .contains(
              keys.get(0) + " of bot-a is listed but does not work",
              keys.get(1) + " of bot-a works but is not listed");
      assertThat(slack.requests.get(0).body()).contains(keys.get(0));
      assertThat(
              List.of(
                  site.cli("audit", "--fix").status(),
                  site.cli("audit").status(),
                  site.cli("maintenance").status(),
                  site.cli("delete-all-data").status()))
          .containsOnly(0);
      assertThat(site.redis.command("EXISTS token:" + keys.get(2))).isEqualTo("0");
      assertThat(site.postgres.sql("SELECT token FROM token UNION ALL SELECT username FROM admin"))
          .containsExactly("root");
    }
  }
}
