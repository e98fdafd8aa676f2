package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.FakeGitHub;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Whose a username is, and which there may be, in both storage modes. */
class UsernamesTest {
  private static Client.Reply tryLogIn(TestSite site, String login) {
    Client browser = site.client();
    String state =
        browser.get("/login?" + Client.query("rd", site.url)).redirectQuery().get("state");
    return browser.get("/login?" + Client.query("code", login, "state", state));
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aUsernameIsBoundUntilItsUserIsDeleted(boolean shared, @TempDir Path folder)
      throws Exception {
    try (var site = new TestSite(folder, TestSite.GITHUB_SITE)) {
      FakeGitHub github = site.gitHub();
      site.sharedIf(shared).start();
      Client root = site.logIn("root");
      root.send("POST", API + "/admins", "{'username':'wren'}");
      Client owner = site.logIn("wren");
      github.id = 5202;
      Client.Reply refusal = tryLogIn(site, "wren");
      assertThat(refusal.status()).isEqualTo(403);
      assertThat(refusal.text()).contains("Ask an administrator", "Ask the desk");
      assertThat(github.revoked).containsExactly("wren");

      assertThat(root.send("DELETE", API + "/users/wren", "").status()).isEqualTo(204);
      assertThat(owner.get(API + "/token-info").status()).isEqualTo(401);
      assertThat(root.get(API + "/history/admins?username=wren").json().findValuesAsText("action"))
          .containsExactly("delete_user", "remove_admin", "add_admin");
      assertThat(site.logIn("wren").send("DELETE", API + "/users/root", "").status())
          .as("a newcomer")
          .isEqualTo(403);
      assertThat(root.send("DELETE", API + "/users/root", "").status())
          .as("the last administrator")
          .isEqualTo(403);

      assertThat(site.cli("delete-all-data").status()).isZero();
      github.id = 5203;
      assertThat(tryLogIn(site, "wren").status()).isEqualTo(307);
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void posixNamesWorkWithTheSettingAndStayReadableWithout(boolean shared, @TempDir Path folder)
      throws Exception {
    try (var site = new TestSite(folder, TestSite.GITHUB_SITE + "usernames: posix");
        var strict =
            new TestSite(Files.createDirectory(folder.resolve("strict")), TestSite.GITHUB_SITE)) {
      site.gitHub();
      site.sharedIf(shared).start();
      Client root = site.logIn("root");
      assertThat(root.send("POST", API + "/admins", "{'username':'cora.vale_2'}").status())
          .isEqualTo(204);
      Client cora = site.logIn("cora.vale_2");
      assertThat(
              cora.send("POST", API + "/users/cora.vale_2/tokens", "{'token_name':'laptop'}")
                  .status())
          .isEqualTo(201);
      assertThat(cora.send("PUT", API + "/impersonation", "{'username':'root'}").status())
          .isEqualTo(200);
      String token = site.token("cora.vale_2");
      assertThat(site.cli("create-token", "bot-a.b").status()).isZero();
      List<String> naming =
          List.of(
              "/ingress/auth?username=cora.vale_2",
              API + "/users/cora.vale_2/tokens",
              API + "/users/cora.vale_2/account",
              API + "/users/cora.vale_2/token-change-history",
              API + "/history/token-changes?username=cora.vale_2");
      Client owner = site.logIn("cora.vale_2");
      assertThat(naming).allSatisfy(path -> assertThat(owner.get(path).status()).isEqualTo(200));

      site.environment.forEach(
          (name, value) ->
              strict.environment.compute(
                  name, (unused, own) -> name.endsWith("CONFIG_PATH") ? own : value));
      strict.start();
      Client admin = strict.client().bearer(site.token("bot-admin", "admin:token"));
      for (String path : naming) {
        Client.Reply refusal = admin.get(path);
        assertThat(refusal.status()).as(path).isEqualTo(422);
        assertThat(refusal.text()).contains("usernames: posix");
      }
      TestSite.Result command = strict.cli("create-token", "bot-a.b");
      assertThat(command.status()).isEqualTo(2);
      assertThat(command.err()).contains("usernames: posix");
      for (String list : List.of("/admins", "/history/admins", "/history/token-changes")) {
        assertThat(admin.get(API + list).json().findValuesAsText("username"))
            .as(list)
            .contains("cora.vale_2");
      }
      assertThat(admin.get(API + "/service-tokens").text()).contains("bot-a.b");
      assertThat(strict.client().bearer(token).get("/ingress/auth").status()).isEqualTo(200);
    }
  }
}
