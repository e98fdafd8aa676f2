package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gafaelfawr.testing.Certificates;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.FakeGitHub;
import io.gafaelfawr.testing.MailServer;
import io.gafaelfawr.testing.MailServer.Mail;
import io.gafaelfawr.testing.Servers;
import io.gafaelfawr.testing.SoftwarePasskey;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import javax.net.ssl.HttpsURLConnection;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Two sites share a mail server, since some notices need a provider and others the lack of one. */
class MailIT {
  private static final String DEVICE = "urn:ietf:params:oauth:grant-type:device_code";
  private static final String HOSTILE = "x\u2028Bcc: eve@evil.example http://evil.example";
  private static final Pattern INPUT =
      Pattern.compile("<input[^>]* name=\"([^\"]*)\"[^>]* value=\"([^\"]*)\"");

  @TempDir Path folder;
  private final long soon = Instant.now().plus(Duration.ofDays(3)).getEpochSecond();
  private final List<TestSite> sites = new ArrayList<>();
  private SSLContext usualTrust;
  private Certificates tls;
  private MailServer mail;

  @BeforeEach
  void startTheMailServer() throws Exception {
    usualTrust = SSLContext.getDefault();
    tls = Certificates.make(folder, "ip:127.0.0.1");
    mail = new MailServer(folder, MailServer.Security.STARTTLS, tls);
  }

  @AfterEach
  void stop() {
    while (!sites.isEmpty()) {
      sites.remove(sites.size() - 1).close();
    }
    mail.close();
    SSLContext.setDefault(usualTrust);
    HttpsURLConnection.setDefaultSSLSocketFactory(usualTrust.getSocketFactory());
  }

  private TestSite site(String yaml) throws IOException {
    var site =
        new TestSite(
            Files.createTempDirectory(folder, "site"),
            yaml + "\nmail: {url: '%s', from: gate@example.org}".formatted(mail.url));
    site.environment.put("SSL_CERT_FILE", tls.certificate().toString());
    sites.add(site);
    return site.set("MAIL_PASSWORD", MailServer.PASSWORD);
  }

  /** Starts a server that can stop without the site's stores, and makes it the site's address. */
  private TestSite replica(TestSite of) throws IOException {
    TestSite replica = site("");
    replica.environment.putAll(of.set("BASE_URL", "http://localhost:" + replica.port).environment);
    return replica.start();
  }

  @Test
  void eachNoticeArrivesOnceAfterAnOutageAndARestart() throws IOException {
    TestSite own = site("oidcServer: {enabled: true}\ninitialAdmins: [root]\nallocateIds: true");
    own.set("OIDC_SERVER_KEY", own.cli("generate-key").out()).shared();
    TestSite hosted = site(TestSite.GITHUB_SITE + "accessRequests: true");
    FakeGitHub github = hosted.gitHub();
    hosted.shared();
    assertThat(own.cli("check-config", "--connect").out())
        .containsPattern("ok +Mail: .* over TLS, and accepts the password");
    assertThat(own.cli("send-test-mail", "operator@example.org").status()).isZero();

    mail.daemon.stop();
    assertThat(own.cli("check-config", "--connect").out()).contains("FAILED  Mail");
    assertThat(own.cli("send-test-mail", "operator@example.org").err()).contains("refused");
    try (TestSite first = replica(own);
        TestSite second = replica(hosted)) {
      causeNoticesOfLogins(second, github, hosted.postgres);
      causeNoticesWithNoProvider(first);
      assertThat(waiting(first)).isEqualTo(8);
      await()
          .atMost(Duration.ofSeconds(30))
          .until(
              () ->
                  !own.postgres
                      .sql("select 1 from gafaelfawr_outbox where attempts > 0")
                      .isEmpty());
    }

    List<TestSite> replicas = List.of(replica(own), replica(own), replica(hosted), replica(hosted));
    mail.daemon.start();
    await()
        .atMost(Duration.ofSeconds(40))
        .until(() -> replicas.stream().allMatch(replica -> waiting(replica) == 0));
    own.cli("maintenance");
    assertThat(waiting(replicas.get(0))).as("reminders, a second time").isZero();

    assertThat(mail.received())
        .map(got -> got.to() + got.headers().get("Subject").replace("[localhost]", ""))
        .filteredOn(line -> !line.matches(".(operator|tom|main)@.*"))
        .containsExactlyInAnyOrder(
            "[ivy@example.org] You are invited",
            "[pat@example.org] A passkey was added",
            "[gus@example.org] An application was given access",
            "[old@example.org] Your email address was changed",
            "[abe@example.org] Your account expires soon",
            "[meg@example.org] A membership ends soon");
    assertThat(textFor("operator")).containsOnlyOnce("check that its mail arrives");
    assertThat(textFor("tom")).containsOnlyOnce("was created").containsOnlyOnce("has been used");
    // The stand-in for GitHub gives everyone this address.
    assertThat(textFor("main"))
        .containsOnlyOnce("signed in as you")
        .containsOnlyOnce("Access was requested")
        .containsOnlyOnce("You are now in the group");
    assertThat(textFor("ivy")).contains("/login?invitation=");
    assertThat(mail.received())
        .allSatisfy(
            got -> {
              assertThat(got.headers()).doesNotContainKey("Bcc");
              assertThat(got.toString()).doesNotContain("evil.example", "\u2028", "gt-");
            });
  }

  private void causeNoticesOfLogins(TestSite site, FakeGitHub github, Servers.Postgres database) {
    Client admin = admin(site);
    logIn(site, "root");
    TestSite.logIn(site.client(), base(site), "ada").get("/logout");
    // As if she had come from another provider, since GitHub's names are bound to one account.
    database.sql("delete from gafaelfawr_binding where username = 'ada'");
    github.id = 42;
    assertThat(logIn(site, "ada").header("Location")).startsWith(base(site));
    github.id = 0;
    github.teams.clear();
    assertThat(logIn(site, "bea").status()).isEqualTo(403);
    ok(admin.send("POST", API + "/managed-groups", "{'name':'lab','scopes':['read:all']}"));
    ok(admin.send("PUT", API + "/access-requests/bea", "{'group':'lab'}"));
  }

  private static Reply logIn(TestSite site, String username) {
    Client browser = site.client();
    String state =
        browser.get("/login?" + Client.query("rd", base(site))).redirectQuery().get("state");
    return browser.get("/login?" + Client.query("code", username, "state", state));
  }

  private void causeNoticesWithNoProvider(TestSite site) throws IOException {
    Client admin = admin(site);
    for (String name : List.of("pat", "gus", "old", "abe", "meg", "tom")) {
      String fields = "{'name':'http://evil.example','email':'" + name + "@example.org'}";
      ok(admin.send("PUT", API + "/people/" + name, fields));
    }
    ok(admin.send("PUT", API + "/people/old", "{'email':'new@example.org'}"));
    ok(admin.send("PUT", API + "/users/abe/account", "{'frozen':false,'expires':" + soon + "}"));
    ok(admin.send("POST", API + "/managed-groups", "{'name':'lab'}"));
    ok(admin.send("PUT", API + "/managed-groups/lab/members/meg", "{'expires':" + soon + "}"));
    assertThat(site.cli("invite", "ivy", "--email", "ivy@example.org").err())
        .contains("mail", "ivy@example.org");
    addPasskey(site, session(site, "pat"));
    allowDevice(site, session(site, "gus"));

    String fields =
        "{'username':'tom','token_type':'user','token_name':'%s','scopes':['read:all'],'expires':%s}";
    String token =
        ok(admin.send("POST", API + "/tokens", fields.formatted(HOSTILE, soon)))
            .get("token")
            .asText();
    assertThat(site.client().bearer(token).get("/ingress/auth?scope=read:all").status())
        .isEqualTo(200);
    await()
        .until(
            () ->
                ok(admin.get(API + "/users/tom/tokens/" + TestSite.key(token)))
                    .hasNonNull("last_used"));
    assertThat(site.cli("maintenance").status()).isZero();
  }

  private static Client session(TestSite site, String username) {
    String link = site.cli("login-link", username, "--scope", "read:all").out().strip();
    Client browser = new Client(base(site)).with("Origin", base(site));
    Reply landing = browser.get(link);
    assertThat(landing.status()).as(landing.text()).isBetween(302, 307);
    return browser.with("X-CSRF-Token", ok(browser.get(API + "/login")).get("csrf").asText());
  }

  private static void addPasskey(TestSite site, Client browser) throws IOException {
    JsonNode offer = ok(browser.send("POST", API + "/passkeys/options", "{}"));
    String response =
        new SoftwarePasskey(base(site)).register(offer.findPath("challenge").asText());
    ObjectNode body = Client.JSON.createObjectNode().put("name", "www.evil.example");
    body.put("ticket", offer.get("ticket").asText())
        .set("credential", Client.JSON.readTree(response));
    ok(browser.send("POST", API + "/passkeys", body.toString().getBytes(StandardCharsets.UTF_8)));
  }

  private static void allowDevice(TestSite site, Client browser) {
    String client =
        "{'id':'cli','public':true,'description':'http://evil.example','scopes':['read:all'],'grant_types':['%s']}";
    ok(admin(site).send("POST", API + "/oidc-clients", client.formatted(DEVICE)));
    JsonNode begun =
        ok(site.client().form("/auth/openid/device", "client_id", "cli", "scope", "read:all"));
    var fields = new ArrayList<>(List.of("decision", "allow"));
    INPUT
        .matcher(browser.get("/auth/device?user_code=" + begun.get("user_code").asText()).text())
        .results()
        .forEach(input -> fields.addAll(List.of(input.group(1), input.group(2))));
    browser.form("/auth/device", fields.toArray(String[]::new));
    String code = begun.get("device_code").asText();
    ok(
        site.client()
            .form(
                "/auth/openid/token",
                "grant_type",
                DEVICE,
                "client_id",
                "cli",
                "device_code",
                code));
  }

  private static Client admin(TestSite site) {
    return site.client().bearer(site.token("bot-admin", "admin:token", "user:token", "read:all"));
  }

  private static String base(TestSite replica) {
    return "http://localhost:" + replica.port;
  }

  private static JsonNode ok(Reply reply) {
    assertThat(reply.status()).as(reply.text()).isBetween(200, 204);
    return reply.json();
  }

  private static double waiting(TestSite replica) {
    return Pattern.compile("(?m)^gafaelfawr_mail_waiting (.+)")
        .matcher(replica.client().get("/metrics").text())
        .results()
        .mapToDouble(line -> Double.parseDouble(line.group(1)))
        .findAny()
        .orElseThrow();
  }

  /** Notices close in time share a message, so this joins all that one person got. */
  private String textFor(String name) {
    return mail.received().stream()
        .filter(got -> got.to().contains(name + "@example.org"))
        .map(Mail::text)
        .collect(joining());
  }
}
