package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.testing.Client;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The commands for people and groups, beside a running server. */
class PeopleCommandsTest {
  @TempDir static Path folder;
  private static TestSite site;
  private static Client root;

  @BeforeAll
  static void start() {
    site =
        new TestSite(folder, "allocateIds: true\ngroupMapping: {'admin:userinfo': [wiki]}").start();
    root = site.client().bearer(ok("create-token bot-root --scope admin:token").strip());
    ok("groups create spare");
  }

  @AfterAll
  static void stop() throws Exception {
    site.close();
  }

  private static String ok(String line) {
    TestSite.Result result = site.cli(line.split(" ", -1));
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  private static String api(String path) {
    return root.get(TestSite.API + path).json() + "\n";
  }

  @Test
  void aGroupIsShownAsTheApiShowsItAndAnEditKeepsTheRest() {
    assertThat(
            ok(
                "groups create lab --scope read:all --owner olga,otto --owner-group spare --description Lab --json"))
        .isEqualTo(api("/managed-groups/lab"));
    assertThat(ok("groups --json add lab lee --expires 2999-06-30"))
        .isEqualTo(api("/managed-groups/lab"));
    assertThat(ok("groups edit lab --name bench --owner "))
        .contains("bench", "read:all", "spare", "Lab", "lee, until 2999-06-30T00:00:00Z")
        .doesNotContain("olga");
    assertThat(ok("groups --json")).isEqualTo(api("/managed-groups"));
    assertThat(ok("groups")).containsPattern("bench +\\d+ +1 +read:all +Lab");
    ok("groups delete bench");
    assertThat(site.cli("groups", "create", "bench").err()).contains("revive");
    assertThat(ok("groups create bench --revive")).doesNotContain("lee");
  }

  @Test
  void aPastedListIsAddedButForTheNamesThatFail() {
    ok("groups create class");
    String pasted =
        Character.toString(0xfeff) + "amy, ben;cat\r\nNo!\tdan" + Character.toString(0xa0) + "amy";
    TestSite.Result result = site.cli("groups", "add", "class", pasted, "eve");
    assertThat(result.status()).isEqualTo(1);
    assertThat(result.err()).startsWith("Cannot add No!:").hasLineCount(1);
    ok("groups remove class ben");
    assertThat(root.get(TestSite.API + "/managed-groups/class").json().findValuesAsText("username"))
        .containsExactlyInAnyOrder("amy", "cat", "dan", "eve");
  }

  @Test
  void aPersonKeepsWhatIsNotMentionedThroughAnInvitationAndARename() {
    ok("people set pia --name Pia --email pia@example.org");
    ok("groups add spare pia --expires 90d");
    assertThat(ok("invite pia --group spare --email p@example.org --json"))
        .contains("/login?invitation=", "\"expires_in\":604800");
    assertThat(ok("rename-user pia pippa --json")).isEqualTo(api("/people/pippa"));
    assertThat(ok("people show pippa"))
        .contains("Pia", "p@example.org", "formerly", "spare, until");
    assertThat(ok("people --search pip --json")).isEqualTo(api("/people?q=pip")).contains("pippa");
    ok("people delete pippa");
    assertThat(ok("people")).doesNotContain("pippa");
  }

  @Test
  void aSessionFollowsItsGroupWhichExplainAndCheckAccessName() {
    ok("groups create wiki --scope read:all");
    Client wes = site.client();
    wes.get(ok("login-link wes").strip().substring(site.url.length()));
    assertThat(ok("people logins wes")).containsPattern("wes +success +127.0.0.1");
    assertThat(ok("people logins wes --json")).isEqualTo(api("/users/wes/login-history"));
    String token = ok("create-token wes");
    assertThat(site.cliReading(token, "check-access", "--rule", "scope=read:all").out())
        .contains("wes is not in the managed group wiki, which grants read:all");
    ok("groups add wiki wes");
    await().until(() -> wes.get("/ingress/auth?scope=read:all").status() == 200);
    assertThat(site.cliReading(token, "check-access", "--rule", "scope=admin:userinfo").out())
        .contains("wes is in the managed group wiki, which grants admin:userinfo");
    assertThat(ok("explain wes"))
        .contains("group wiki (managed)")
        .containsPattern("scope read:all +the managed group wiki")
        .containsPattern("scope admin:userinfo +groupMapping, by the group wiki");
    ok("groups remove wiki wes");
    await().until(() -> wes.get("/ingress/auth?scope=read:all").status() == 403);
  }

  @Test
  void proxyConfigChecksItsRuleAgainstTheSettingsThatItIsGiven() {
    String path = site.write("plain.yaml", "usernames: strict").toString();
    assertThat(
            site.cli("proxy-config", "caddy", "--scope", "read:all", "--config-path", path).out())
        .isEqualTo(ok("proxy-config caddy --scope read:all"));
    assertThat(site.cli("proxy-config", "caddy", "--scope", "read:al", "--config-path", path).err())
        .contains("Did you mean read:all?");
    assertThat(
            site.cli("proxy-config", "caddy", "--set", "username=a.b", "--config-path", path)
                .status())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "groups remvoe spare zed|2|Did you mean remove?",
        "groups add spare|2|add takes GROUP USERNAME...",
        "groups delete spare zed|2|delete takes GROUP",
        "groups add spare zed --scope read:all|2|add does not take --scope",
        "groups add spare zed --expires 2031|1|looks like 90d",
        "groups add spare zed --expires 2031-02-30|1|looks like 90d",
        "groups add spare zed --expires 2001-01-01|1|must end in the future",
        "groups add missing zed|1|no managed group missing",
        "groups create zed --scope read:al|1|Did you mean read:all?",
        "invite zed --group spare,missing|1|no managed group missing",
        "people delete zed|1|Nobody here has the username zed",
        "people admit zed|2|admit takes USERNAME GROUP",
        "rename-user zed zed.b|2|Invalid value for NEW"
      })
  void aMistakeIsNamedAndChangesNothing(String line, int status, String cause) {
    String before = api("/history/admins") + api("/people");
    TestSite.Result result = site.cli(line.split(" ", -1));
    assertThat(result.err()).contains(cause);
    assertThat(result.status()).isEqualTo(status);
    assertThat(api("/history/admins") + api("/people")).isEqualTo(before);
  }
}
