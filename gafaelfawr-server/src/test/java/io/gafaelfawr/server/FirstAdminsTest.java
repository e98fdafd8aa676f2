package io.gafaelfawr.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.testing.Client;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The administrator of a site that was tried with links does not outlast them. */
class FirstAdminsTest {
  private static final String PROVIDER = "github: {clientId: id, clientSecret: secret}\n";

  @TempDir Path folder;

  @BeforeEach
  void tryTheSite() {
    assertThat(new TestSite(folder, "").cli("init").status()).isZero();
  }

  private List<String> admins(String yaml) {
    TestSite.Result result = new TestSite(folder, yaml).cli("admins");
    assertThat(result.status()).as(result.err()).isZero();
    return result.out().lines().toList();
  }

  @Test
  void theDefaultGivesWayToTheConfiguredOnesAndLosesItsSessions() throws Exception {
    Client browser;
    try (var site = new TestSite(folder, "").start()) {
      browser = site.client();
      browser.get(site.cli("login-link").out().strip());
      site.cli("admins", "add", "bea");
      Client script = site.client().bearer(site.token("admin", "admin:token"));
      Client reader =
          site.client()
              .bearer(
                  site.cli("create-token", "admin", "--name", "reader", "--scope", "read:all")
                      .out()
                      .strip());
      assertThat(browser.get("/ingress/auth?scope=admin:token").status()).isEqualTo(200);

      assertThat(admins(PROVIDER + "initialAdmins: [olga]")).containsExactly("bea", "olga");
      await()
          .until(
              () ->
                  browser.get("/ingress/auth").status() == 401
                      && script.get("/ingress/auth").status() == 401);
      assertThat(reader.get("/ingress/auth").status()).isEqualTo(200);
    }
  }

  @Test
  void aCommandThatLacksTheSettingsDoesNotBringItBack() {
    assertThat(admins("")).containsExactly("admin");
    assertThat(admins(PROVIDER)).isEmpty();
    assertThat(admins("")).isEmpty();
  }

  @Test
  void anAdminWhoWasChosenStays() {
    assertThat(admins(PROVIDER + "initialAdmins: [admin]")).containsExactly("admin");
    assertThat(admins(PROVIDER)).containsExactly("admin");
  }
}
