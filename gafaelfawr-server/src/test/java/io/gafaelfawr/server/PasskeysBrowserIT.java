package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Stub;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Cookie;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticator;
import org.openqa.selenium.virtualauthenticator.VirtualAuthenticatorOptions;

/** Signs in with Chromium's virtual authenticator, behind Caddy. */
class PasskeysBrowserIT extends PageDriver {
  /** Chromium lets a subdomain ask for this host's passkeys, but not for those of localhost. */
  private static final String HOST = "site.localhost";

  private static final String SIGN_IN = "Sign in with a passkey";

  @AutoClose private static TestSite site;
  @AutoClose private static Stub application;
  private static String url;

  private VirtualAuthenticator device;

  @BeforeAll
  static void start(@TempDir Path folder) throws IOException {
    int port = Daemon.freePort();
    url = "http://" + HOST + ":" + port;
    site = new TestSite(folder, "allowSubdomains: true").set("BASE_URL", url).start();
    application =
        new Stub(
            request ->
                Stub.Answer.ok("Hello, " + request.headers().getFirst("X-Auth-Request-User")));
    startCaddy(site, folder, port, application);
    assertThat(site.cli("groups", "create", "lab", "--scope", "read:all").status()).isZero();
  }

  @BeforeEach
  void plugIn() {
    forgetCookies();
    device =
        browser.addVirtualAuthenticator(
            new VirtualAuthenticatorOptions()
                .setHasResidentKey(true)
                .setHasUserVerification(true)
                .setIsUserVerified(true));
  }

  @AfterEach
  void unplug() {
    browser.removeVirtualAuthenticator(device);
    assertThat(consoleErrors()).allMatch(error -> error.matches(".*status of 40[13].*"));
  }

  private static void forgetCookies() {
    browser.executeCdpCommand("Network.clearBrowserCookies", Map.of());
  }

  private static void accept(String username) {
    browser.get(site.cli("invite", username, "--group", "lab").out().strip());
    press("Accept and sign in");
  }

  private static void addPasskey(String name) {
    press("Add a passkey");
    see("Where it is kept");
    type("name", name);
    press("Add");
    see("Passkey added");
  }

  private static void assertRefused(String reason) {
    see(reason);
    browser.get(url + "/app");
    see(SIGN_IN);
  }

  /** The server learns of a command's change within a second. */
  private static void awaitStatus(String token, int status) {
    await()
        .until(
            () ->
                site.client().bearer(token).get("/ingress/auth?scope=read:all").status() == status);
  }

  /** Begins a login, and returns the URL that ends it with what a page at an origin got signed. */
  private String answer(String origin, String verification) {
    browser.get(url + "/app");
    String state = find(By.tagName("body")).getDomAttribute("data-state");
    String challenge = find(By.tagName("body")).getDomAttribute("data-challenge");
    if (!origin.equals(url)) {
      browser.get(origin);
    }
    Object signed =
        browser.executeScript(
            """
            const [challenge, rpId, userVerification, id] = arguments;
            const publicKey = PublicKeyCredential.parseRequestOptionsFromJSON(
              { challenge, rpId, userVerification, allowCredentials: [{ type: "public-key", id }] });
            return navigator.credentials.get({ publicKey }).then(JSON.stringify);
            """,
            challenge,
            HOST,
            verification,
            Base64.getUrlEncoder()
                .withoutPadding()
                .encodeToString(device.getCredentials().get(0).getId()));
    assertThat(signed).asString().contains("userHandle");
    return url + "/login?" + Client.query("state", state, "passkey", String.valueOf(signed));
  }

  @Test
  void anInvitedPersonComesBackWithAPasskey() throws IOException {
    accept("erin");
    see("You have no passkey yet");
    press("Sign out");
    inspect("passkey-lockout", "you cannot sign in again");
    press("Cancel");
    addPasskey(MARKUP);
    press("Passkeys");
    inspect("passkeys", MARKUP);
    press("Rename " + MARKUP);
    type("name", "phone");
    press("Save");
    see("Passkey renamed");
    press("Remove phone");
    see("This is your last passkey");
    press("Cancel");
    press("Sign out");
    see("signed out");

    browser.get(url + "/app?page=2#part");
    press(SIGN_IN);
    see("Hello, erin");
    assertThat(browser.getCurrentUrl()).isEqualTo(url + "/app?page=2#part");

    Cookie before = browser.manage().getCookieNamed("gafaelfawr");
    browser.get(url + "/login?" + Client.query("prompt", "login", "rd", url + "/again"));
    press(SIGN_IN);
    see("Hello, erin");
    assertThat(browser.manage().getCookieNamed("gafaelfawr").getValue())
        .isNotEqualTo(before.getValue());
  }

  @Test
  void onlyAFreshVerifiedAnswerFromTheSiteItselfPasses() {
    accept("finn");
    addPasskey("phone");
    forgetCookies();
    String good = answer(url, "required");
    Set<Cookie> waiting = browser.manage().getCookies();
    browser.get(good);
    see("Hello, finn");
    forgetCookies();
    waiting.forEach(browser.manage()::addCookie);
    browser.get(good);
    assertRefused("did not succeed");

    browser.get(answer("http://app." + HOST + ":" + application.port, "required"));
    assertRefused("did not succeed");

    device.setUserVerified(false);
    browser.get(answer(url, "discouraged"));
    assertRefused("did not succeed");
    device.setUserVerified(true);

    String token = site.token("finn", "read:all");
    assertThat(site.cli("freeze", "finn").status()).isZero();
    awaitStatus(token, 403);
    press(SIGN_IN);
    assertRefused("frozen");
    assertThat(site.cli("thaw", "finn").status()).isZero();
    awaitStatus(token, 200);
    press(SIGN_IN);
    see("Hello, finn");
  }

  @Test
  void anAdministratorRemovesALostPasskeyAndInvitesAgain() throws IOException {
    accept("gail");
    addPasskey("phone");
    browser.get(site.cli("login-link").out().strip());
    see("Everything that can act as you");
    browser.get(url + "/auth/tokens#/people/gail");
    press("Remove phone");
    inspect("passkey-lost", "gail’s last passkey");
    press("Remove");
    see("Passkey removed");
    press("Invite again");
    press("Make invitation");
    String invitation = find(By.className("secret")).getText();

    forgetCookies();
    browser.get(url + "/app");
    press(SIGN_IN);
    assertRefused("did not succeed");
    browser.get(invitation);
    press("Accept and sign in");
    addPasskey("new phone");
  }

  @Test
  void aSiteWithNoSettingsLeadsFromItsAddressToLocalhost(@TempDir Path folder) throws IOException {
    try (var plain = new TestSite(folder, "").start()) {
      await().until(() -> plain.log().contains("Then try"));
      browser.get(
          Pattern.compile("http://\\S+link=\\S+")
              .matcher(plain.log())
              .results()
              .findFirst()
              .orElseThrow()
              .group());
      inspect("passkey-offer", "Add one now");
      addPasskey("laptop");
      press("Sign out");
      inspect("passkey-signed-out", "signed out");

      browser.get(plain.url + "/auth/tokens");
      inspect("passkey-address", "Browsers refuse passkeys at an IP address");
      press("Sign in at http://localhost:" + plain.port);
      inspect("passkey-sign-in", SIGN_IN);
      press(SIGN_IN);
      see("Everything that can act as you");

      browser.get(plain.cli("login-link", "bea").out().strip());
      inspect("passkey-offer-address", "open it with localhost:" + plain.port);
      browser.get("about:blank");
    }
  }
}
