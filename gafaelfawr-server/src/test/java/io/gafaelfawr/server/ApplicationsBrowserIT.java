package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Stub;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;

/** Registers applications and command lines, and signs in to and out of them. */
class ApplicationsBrowserIT extends PageDriver {
  private static final String DEVICE = "urn:ietf:params:oauth:grant-type:device_code";
  private static final String VERIFIER = "v".repeat(43);

  @AutoClose private static TestSite site;

  /**
   * Its port makes it another origin, which the pages' content security policy must let through.
   */
  @AutoClose private static Stub application;

  @BeforeAll
  static void start(@TempDir Path folder) {
    site = new TestSite(folder, "oidcServer: {enabled: true}").start();
    application = new Stub(seen -> Stub.Answer.ok(seen.method() + " " + seen.uri().getPath()));
  }

  private static void signIn(String username) {
    browser.get(site.cli("login-link", username, "--scope", "read:all").out().strip());
    see("Everything that can act as you");
  }

  private static void unfold(String section) {
    find(By.xpath("//summary[.='" + section + "']")).sendKeys(Keys.ENTER);
  }

  private static void register(String fields) {
    Client.Reply made = site.admin().send("POST", API + "/oidc-clients", fields);
    assertThat(made.status()).as(made.text()).isEqualTo(201);
  }

  private static JsonNode stored(String client) {
    return site.admin().get(API + "/oidc-clients/" + client).json();
  }

  private static void assertStored(String client, String fields) throws IOException {
    JsonNode found = stored(client);
    Client.JSON
        .readTree(fields.replace('\'', '"'))
        .properties()
        .forEach(
            field ->
                assertThat(found.get(field.getKey()))
                    .as(field.getKey())
                    .isEqualTo(field.getValue()));
  }

  private static int status(JsonNode tokens) {
    return site.client()
        .bearer(tokens.get("access_token").asText())
        .get("/ingress/auth?scope=read:all")
        .status();
  }

  /** Returns what the browser last brought to the application, once it is there. */
  private static Map<String, String> arrival(String method, String path) {
    see(method + " " + path);
    Stub.Seen last =
        application.requests.stream()
            .filter(seen -> seen.uri().getPath().equals(path))
            .reduce((earlier, later) -> later)
            .orElseThrow();
    return method.equals("POST") ? last.form() : last.query();
  }

  @Test
  void clientsAreRegisteredAndEdited() throws IOException {
    register("{'id':'old','return_uri':'https://old.example.org/back'}");
    signIn("admin");
    press("OpenID clients");
    press("Register client");
    type("client", "hub");
    type("redirect_uris", " https://hub.example.org/back \n\nhttp://127.0.0.1/back\n");
    unfold("Logout");
    type("post_logout_redirect_uris", "https://hub.example.org/bye");
    type("backchannel_logout_uri", application.url + "/told");
    unfold("More");
    type("subject", "Their ID");
    inspect("client-form", "Starting point");
    press("Register");
    see("Secret of hub");
    press("Done");
    assertStored(
        "hub",
        """
        {'public':false,'subject':'id','backchannel_logout_uri':'%s/told',
         'redirect_uris':['https://hub.example.org/back','http://127.0.0.1/back'],
         'post_logout_redirect_uris':['https://hub.example.org/bye']}
        """
            .formatted(application.url));

    press("Register client");
    type("client", "shell");
    type("start", "Command");
    unfold("Scopes");
    find(By.cssSelector("[name=scopes][value='read:all']")).sendKeys(Keys.SPACE);
    press("Register");
    see("Saved shell");
    assertStored("shell", "{'public':true,'scopes':['read:all'],'required_scopes':[]}");
    assertThat(stored("shell").get("grant_types"))
        .map(JsonNode::asText)
        .containsExactlyInAnyOrder(DEVICE, "refresh_token");
    inspect("client-list", "Device code");
    assertThat(browser.getPageSource()).contains("New secret hub").doesNotContain("secret shell");
    press("Edit shell");
    tick("public");
    press("Save");
    see("This revokes every token of shell");
    press("Save anyway");
    see("Secret of shell");
    press("Done");
    see("shell");
    assertStored("shell", "{'public':false,'scopes':['read:all']}");

    press("Edit hub");
    type("backchannel_logout_uri", " ");
    press("Save");
    see("Saved hub");
    assertThat(stored("hub").hasNonNull("backchannel_logout_uri")).isFalse();
    assertStored(
        "hub", "{'subject':'id','post_logout_redirect_uris':['https://hub.example.org/bye']}");
    press("Edit old");
    press("Save");
    see("Saved old");
    assertStored("old", "{'return_uri':'https://old.example.org/back'}");
    press("Edit old");
    tick("return_uri");
    press("Save");
    find(By.xpath("//body[not(dialog)]"));
    assertStored("old", "{'redirect_uris':['https://old.example.org/back']}");
    assertThat(stored("old").has("return_uri")).isFalse();
  }

  private static void authorize(String responseMode) {
    browser.get(
        site.url
            + "/auth/openid/login?"
            + Client.query(
                "client_id",
                "notes",
                "redirect_uri",
                application.url + "/back",
                "response_type",
                "code",
                "response_mode",
                responseMode,
                "scope",
                "openid profile read:all",
                "state",
                MARKUP,
                "code_challenge",
                Secret.of(VERIFIER).digest(),
                "code_challenge_method",
                "S256"));
  }

  @Test
  void anApplicationIsAllowedAndLoggedOutOf() throws IOException {
    register(
        """
        {'id':'notes','description':'%s','public':true,'scopes':['read:all'],
         'grant_types':['authorization_code','refresh_token'],
         'redirect_uris':['http://127.0.0.1/back'],'post_logout_redirect_uris':['%s/bye']}
        """
            .formatted(MARKUP, application.url));
    signIn("ada");
    authorize("query");
    inspect("consent", "Read everything");
    press("Deny");
    assertThat(arrival("GET", "/back")).containsEntry("error", "access_denied");
    authorize("form_post");
    press("Allow");
    Map<String, String> posted = arrival("POST", "/back");
    assertThat(posted).containsEntry("state", MARKUP).containsKey("code");
    authorize("query");
    press("Allow");
    JsonNode tokens =
        site.client()
            .form(
                "/auth/openid/token",
                "grant_type",
                "authorization_code",
                "client_id",
                "notes",
                "code",
                arrival("GET", "/back").get("code"),
                "redirect_uri",
                application.url + "/back",
                "code_verifier",
                VERIFIER)
            .json();
    assertThat(status(tokens)).isEqualTo(200);

    browser.get(
        site.url
            + "/auth/openid/logout?"
            + Client.query(
                "client_id", "notes", "post_logout_redirect_uri", application.url + "/bye"));
    inspect("logout-question", "ada");
    assertThat(status(tokens)).isEqualTo(200);
    press("Sign out");
    arrival("GET", "/bye");
    assertThat(status(tokens)).isEqualTo(401);
  }

  @Test
  void aDeviceIsAllowedAndLaterRevoked() throws IOException {
    register(
        "{'id':'terminal','public':true,'scopes':['read:all'],'grant_types':['%s','refresh_token']}"
            .formatted(DEVICE));
    JsonNode begun =
        site.client()
            .form("/auth/openid/device", "client_id", "terminal", "scope", "read:all")
            .json();
    signIn("bea");
    browser.get(begun.get("verification_uri").asText());
    inspect("device-code", "Connect a device");
    type("user_code", begun.get("user_code").asText().toLowerCase(Locale.ROOT) + Keys.ENTER);
    inspect("device-question", "127.0.0.1");
    press("Allow");
    inspect("device-result", "The device is connected");
    JsonNode tokens =
        site.client()
            .form(
                "/auth/openid/token",
                "grant_type",
                DEVICE,
                "client_id",
                "terminal",
                "device_code",
                begun.get("device_code").asText())
            .json();

    site.client()
        .with("Cookie", "gafaelfawr=" + browser.manage().getCookieNamed("gafaelfawr").getValue())
        .get("/logout");
    assertThat(status(tokens)).isEqualTo(200);
    signIn("bea");
    inspect("grant", "Sign-in to terminal");
    assertThat(browser.findElements(By.xpath("//section[.//h2='Applications']//tbody/tr")))
        .singleElement()
        .satisfies(row -> assertThat(row.getText()).contains("read:all"));
    find(By.cssSelector("[aria-label^='Revoke Sign-in to terminal']")).sendKeys(Keys.ENTER);
    press("Revoke");
    see("Token revoked");
    assertThat(status(tokens)).isEqualTo(401);
  }
}
