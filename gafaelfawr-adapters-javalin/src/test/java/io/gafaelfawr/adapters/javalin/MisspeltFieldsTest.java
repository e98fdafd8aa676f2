package io.gafaelfawr.adapters.javalin;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.testing.Client;
import java.nio.file.Path;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A slip in a request's body is refused, and a reply can be sent back. */
class MisspeltFieldsTest {
  private static final String API = "/auth/api/v1";

  @AutoClose static TestSite site;
  static Client admin;

  @BeforeAll
  static void start(@TempDir Path folder) {
    site =
        new TestSite(folder, "oidcServer: {enabled: true}")
            .set("BOOTSTRAP_TOKEN", TestSite.BOOTSTRAP);
    site.start();
    String request =
        "{'username':'ada','token_type':'user','token_name':'a','scopes':['admin:token','user:token']}";
    Client.Reply made =
        site.client().bearer(TestSite.BOOTSTRAP).send("POST", API + "/tokens", request);
    admin = site.client().bearer(made.json().path("token").asText());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "/users/ada/tokens|{'token_name':'b','expire':4000000000}|expires",
        "/tokens|{'username':'bot-a','token_type':'service','UID':7}|uid",
        "/tokens|{'username':'bot-a','token_type':'service','groups':[{'name':'a','id':1,'gid':2}]}|id",
        "/sign-in-links|{'username':'bea','scope':['read:all']}|scopes",
        "/oidc-clients|{'return_uri':'https://a.example/','requiredScopes':['read:all']}|required_scopes"
      })
  void aNearMissNamesTheRealField(String path, String body, String meant) {
    Client.Reply reply = admin.send("POST", API + path, body);
    assertThat(reply.error()).isEqualTo("422 extra_forbidden");
    assertThat(reply.text()).contains("did you mean " + meant + "?");
  }

  @Test
  void noUnknownFieldThawsAnAccount() {
    String account = API + "/users/fern/account";
    JsonNode frozen =
        admin.send("PUT", account, "{'frozen':true,'reason':'Away','expires':4000000000}").json();
    assertThat(admin.send("PUT", account, "{'locked':true}").error())
        .isEqualTo("422 extra_forbidden");
    assertThat(admin.get(account).json()).isEqualTo(frozen);
    assertThat(admin.send("PUT", account, frozen.toString()).json()).isEqualTo(frozen);
  }

  @Test
  void aTokenAndAClientCanBeSentBackAsTheyCame() {
    for (Client.Reply made :
        new Client.Reply[] {
          admin.send("POST", API + "/users/ada/tokens", "{'token_name':'c','colour':'red'}"),
          admin.send("POST", API + "/oidc-clients", "{'return_uri':'https://a.example/'}")
        }) {
      String url = made.header("Location");
      assertThat(admin.send("PATCH", url, admin.get(url).text()).status()).isEqualTo(200);
    }
  }
}
