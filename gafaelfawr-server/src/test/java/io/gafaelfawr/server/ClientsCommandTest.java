package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.testing.Client;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command for the provider's clients. */
class ClientsCommandTest {
  @TempDir Path folder;

  private static TestSite.Result clients(TestSite site, String line) {
    return site.cli(("clients " + line).split(" ", -1));
  }

  private static String ok(TestSite site, String line) {
    TestSite.Result result = clients(site, line);
    assertThat(result.status()).as(result.err()).isZero();
    return result.out();
  }

  @Test
  void aClientThatIsAddedBeforeTheFirstRunWorksUntilItIsRemoved() throws IOException {
    try (var site = new TestSite(folder, "oidcServer: {enabled: true}")) {
      JsonNode made =
          Client.JSON.readTree(
              ok(
                  site,
                  "add hub --json --description Hub --notes Ours --redirect-uri https://hub.example/a,b"
                      + " --redirect-uri http://127.0.0.1/cb --grant-type authorization_code,refresh_token"
                      + " --scope read:all --required-scope user:token --subject id"
                      + " --post-logout-redirect-uri https://hub.example/bye"
                      + " --backchannel-logout-uri http://127.0.0.1:1/out"));
      String secret = made.get("secret").asText();
      assertThat(ok(site, "show hub"))
          .contains(
              "Hub", "Ours", "hub.example/a,b", "127.0.0.1/cb", "refresh_token", "/bye", "/out")
          .containsPattern("\nscopes +read:all\nrequired_scopes +user:token")
          .containsPattern("subject +id")
          .doesNotContain(secret);
      assertThat(ok(site, "add --id shell --public --grant-type device")).doesNotContain("secret");
      assertThat(ok(site, "add --return-uri https://old.example/cb"))
          .containsPattern("secret +\\S{20}");
      assertThat(ok(site, "list"))
          .containsPattern("shell +public +store +device")
          .doesNotContain(secret);

      assertThat(clients(site, "add hub --return-uri https://a.example/").err())
          .contains("already");
      assertThat(clients(site, "add x --redirect-uri http://a.example/").err())
          .contains("--redirect-uri: ");
      assertThat(clients(site, "add x --grant-type password").err()).contains("--grant-type: ");
      assertThat(clients(site, "add x --grant-type device --scope read:al").err())
          .contains("read:all");
      assertThat(clients(site, "add x").err()).containsIgnoringCase("uri");
      assertThat(clients(site, "show x").err()).contains("no such client");

      Client hub = site.start().client().with("Authorization", Client.basic("hub", secret));
      Client root = site.client().bearer(site.token("bot-root", "admin:token"));
      assertThat(Client.JSON.readTree(ok(site, "show hub --json")))
          .isEqualTo(
              ((ObjectNode) root.get(TestSite.API + "/oidc-clients/hub").json())
                  .without(List.of("url", "created", "last_modified", "last_modified_by")));
      assertThat(hub.form("/auth/openid/introspect", "token", "none").status()).isEqualTo(200);
      assertThat(ok(site, "remove hub")).contains("Removed hub");
      assertThat(hub.form("/auth/openid/introspect", "token", "none").status()).isEqualTo(401);
    }
  }

  @Test
  void withNoProviderItSaysHowToTurnOneOnAndCreatesNothing() {
    try (var site = new TestSite(folder, "")) {
      assertThat(clients(site, "add x --grant-type device").err()).contains("oidcServer.enabled");
      assertThat(folder.resolve("data")).doesNotExist();
    }
  }
}
