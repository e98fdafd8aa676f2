package io.gafaelfawr.adapters.javalin;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.adapters.oidc.RsaSigner;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import java.nio.file.Path;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpenIdTest {
  private static final String CALLBACK = "https://wiki.example/cb";

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aClientRegisteredAtRunTimeUsesEveryEndpoint(boolean shared, @TempDir Path folder)
      throws Exception {
    try (var site = new TestSite(folder, TestSite.GITHUB_SITE + "oidcServer: {enabled: true}")) {
      site.gitHub();
      if (shared) {
        site.set("OIDC_SERVER_KEY", RsaSigner.generateKey().reveal()).shared();
      }
      Client root = site.start().logIn("root");
      String secret =
          root.send(
                  "POST",
                  API + "/oidc-clients",
                  "{'id':'wiki','return_uri':'https://wiki.example/old'}")
              .json()
              .get("secret")
              .asText();
      assertThat(
              root.send(
                      "PATCH",
                      API + "/oidc-clients/wiki",
                      "{'return_uri':'" + CALLBACK + "','required_scopes':['read:all']}")
                  .text())
          .contains("read:all")
          .doesNotContain(secret, "secret");
      JsonNode endpoints = site.client().get("/.well-known/openid-configuration").json();
      Function<String, String> endpoint = name -> endpoints.get(name + "_endpoint").asText();

      String[] request = {
        "client_id",
        "wiki",
        "redirect_uri",
        CALLBACK,
        "response_type",
        "code",
        "scope",
        "openid groups"
      };
      assertThat(site.client().form(endpoint.apply("authorization"), request).header("Location"))
          .startsWith(endpoint.apply("authorization") + "?");
      assertThat(
              root.get(endpoint.apply("authorization") + "?prompt=login&" + Client.query(request))
                  .redirectQuery())
          .containsEntry("prompt", "login");
      Reply back = site.logIn("ada").form(endpoint.apply("authorization"), request);
      assertThat(back.status()).isEqualTo(303);

      Client wiki = site.client().with("Authorization", Client.basic("wiki", secret));
      String token =
          wiki.form(
                  endpoint.apply("token"),
                  "grant_type",
                  "authorization_code",
                  "code",
                  back.redirectQuery().get("code"),
                  "redirect_uri",
                  CALLBACK)
              .json()
              .get("access_token")
              .asText();
      assertThat(
              site.client()
                  .form(endpoint.apply("userinfo"), "access_token", token)
                  .json()
                  .get("groups"))
          .hasToString("[\"ada\",\"lab-science\"]");
      assertThat(
              root.get(API + "/users/ada/token-change-history?token_type=oidc")
                  .json()
                  .at("/0/client")
                  .asText())
          .isEqualTo("wiki");
      assertThat(
              wiki.form(endpoint.apply("introspection"), "token", token).json().get("sub").asText())
          .isEqualTo("ada");
      assertThat(site.client().form(endpoint.apply("introspection"), "token", token).status())
          .isEqualTo(401);
      assertThat(wiki.form(endpoint.apply("revocation"), "token", token).status()).isEqualTo(200);
      assertThat(site.client().bearer(token).get(endpoint.apply("userinfo")).status())
          .isEqualTo(401);
      assertThat(
              Stream.of("DELETE", "GET")
                  .map(method -> root.send(method, API + "/oidc-clients/wiki", null).status()))
          .containsExactly(204, 404);
    }
  }
}
