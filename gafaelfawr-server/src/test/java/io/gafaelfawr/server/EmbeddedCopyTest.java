package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.unboundid.ldap.listener.InMemoryDirectoryServer;
import com.unboundid.ldap.listener.InMemoryDirectoryServerConfig;
import com.unboundid.ldap.listener.InMemoryListenerConfig;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.site.ConfigException;
import io.gafaelfawr.site.Site;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.Daemon;
import io.javalin.Javalin;
import io.javalin.http.Context;
import java.net.InetAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** An application that opens a running server's settings file. */
class EmbeddedCopyTest {
  private static final String SETTINGS =
      """
      usernames: posix
      proxies: [203.0.113.0/24]
      errorFooter: Ask the desk
      knownScopes: {"admin:token": a, "admin:userinfo": b, "user:token": c, "read:tap": Query tables, "read:wiki": d}
      groupMapping: {"read:tap": [science], "read:wiki": [editors]}
      localGroups: {editors: [cora.vale]}
      quota:
        default: {api: {tap: 2, closed: 0}}
        groups: {editors: {api: {closed: 1000}}}
      ldap:
        url: ldap://127.0.0.1:%s
        userBaseDn: dc=example
        groupBaseDn: dc=example
        recheckScopes: true
      """;

  @TempDir Path folder;
  private TestSite server;
  private String application;

  private static InMemoryDirectoryServer directory(int port) throws Exception {
    var config = new InMemoryDirectoryServerConfig("dc=example");
    config.setSchema(null);
    config.setListenerConfigs(
        InMemoryListenerConfig.createLDAPConfig(
            "plain", InetAddress.getLoopbackAddress(), port, null));
    var directory = new InMemoryDirectoryServer(config);
    directory.add("dn: dc=example", "objectClass: top");
    List<String> people = List.of("ada", "bea", "cora.vale");
    for (String name : people) {
      directory.add(
          "dn: uid=" + name + ",dc=example",
          "uid: " + name,
          "uidNumber: " + (5000 + people.indexOf(name)),
          "gidNumber: 50");
    }
    directory.add(
        "dn: cn=science,dc=example",
        "objectClass: posixGroup",
        "cn: science",
        "gidNumber: 60",
        "member: uid=ada,dc=example");
    directory.startListening();
    return directory;
  }

  private Site open(String file) {
    return Site.builder(folder.resolve(file)).environment(server.environment).open();
  }

  /** Guards {@code /app} by the rule in its query, as {@code /ingress/forward} does. */
  private void startApplication() {
    Site site = server.own(open("gafaelfawr.yaml"));
    GafaelfawrPlugin gateway = GafaelfawrPlugin.of(site.guard());
    Javalin javalin =
        Javalin.create(
            config -> {
              config.registerPlugin(gateway);
              config.routes.get(
                  "/app",
                  context ->
                      gateway
                          .guard(Guard.parseRule(context.queryString()), EmbeddedCopyTest::greet)
                          .handle(context));
            });
    server.own(javalin::stop);
    application = "http://127.0.0.1:" + javalin.start("127.0.0.1", 0).port();
  }

  private static void greet(Context context) {
    context.header("X-Auth-Request-User", GafaelfawrPlugin.principal(context).getName());
  }

  private Reply askServer(Client client, String rule) {
    return client
        .with("X-Forwarded-Method", "GET")
        .with("X-Forwarded-Host", "127.0.0.1")
        .with("X-Forwarded-Uri", "/app")
        .get("/ingress/forward?" + rule);
  }

  private Reply askApplication(Client client, String rule) {
    return client.get(application + "/app?" + rule);
  }

  private static List<Object> answer(Reply reply) {
    return List.of(
        reply.status(),
        reply.status() == 200 ? "" : reply.text(),
        Stream.of("X-Auth-Request-User", "X-RateLimit-Limit").map(reply::header).toList());
  }

  /** Returns the status of the answer that both give. */
  private int both(Client client, String rule) {
    Reply reply = askServer(client, rule);
    assertThat(answer(askApplication(client, rule))).as(rule).isEqualTo(answer(reply));
    return reply.status();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void givesTheServersAnswers(boolean shared) throws Exception {
    int ldapPort = Daemon.freePort();
    try (var directory = directory(ldapPort);
        var site = new TestSite(folder, SETTINGS.formatted(ldapPort))) {
      server = site.sharedIf(shared).start();
      startApplication();
      String adasToken = site.token("ada", "read:tap", "read:wiki");
      Client ada = site.client().bearer(adasToken);
      Client bea = site.client().bearer(site.token("bea", "read:tap"));
      Client cora = site.client().bearer(site.token("cora.vale", "read:wiki"));

      assertThat(both(site.client(), "scope=read:tap")).isEqualTo(401);
      assertThat(both(ada, "scope=read:tap")).isEqualTo(200);
      assertThat(both(bea, "scope=read:tap")).as("recheckScopes").isEqualTo(403);
      assertThat(both(cora, "scope=read:wiki")).as("a local group's scope").isEqualTo(200);
      assertThat(both(ada, "scope=read:wiki")).isEqualTo(403);
      assertThat(both(cora, "service=closed")).as("a local group's quota").isEqualTo(200);
      assertThat(both(ada, "service=closed")).isEqualTo(403);
      assertThat(cora.get(application + API + "/user-info").json())
          .isEqualTo(cora.get(API + "/user-info").json());
      assertThat(askApplication(cora.with("Accept", "text/html"), "scope=read:tap").text())
          .contains("Query tables", "Ask the desk");
      assertThat(
              askApplication(site.client().with("Accept", "text/html"), "scope=read:tap")
                  .header("Location"))
          .startsWith(site.url + "/login?");

      // A standalone site's are in each process's memory.
      assertThat(both(ada, "service=tap")).isEqualTo(200);
      assertThat(both(ada, "service=tap")).isEqualTo(shared ? 429 : 200);
      assertThat(both(ada, "service=tap")).isEqualTo(429);

      Client proxied = site.admin().with("X-Forwarded-For", "198.51.100.7, 203.0.113.9");
      Client admin = proxied.bearer(site.token("bot-admin", "admin:token"));
      for (String base : List.of(site.url, application)) {
        String token =
            admin
                .send("POST", base + API + "/tokens", "{'username':'bot-a','token_type':'service'}")
                .json()
                .get("token")
                .asText();
        assertThat(
                admin
                    .get(API + "/history/token-changes?key=" + TestSite.key(token))
                    .json()
                    .findPath("ip_address")
                    .asText())
            .isEqualTo("198.51.100.7");
      }

      assertThat(site.cli("freeze", "cora.vale", "--reason", "left").status()).isZero();
      await().untilAsserted(() -> assertThat(both(cora, "scope=read:wiki")).isEqualTo(403));
      admin.send("DELETE", API + "/users/ada/tokens/" + TestSite.key(adasToken), null);
      await().untilAsserted(() -> assertThat(both(ada, "scope=read:tap")).isEqualTo(401));
    }
  }

  @Test
  void leavesTheServersAdministratorsAndAddressAlone() {
    try (var site = new TestSite(folder, "")) {
      server = site.start();
      await().until(() -> site.log().contains("/login?link="));
      site.write("provider.yaml", "github: {clientId: id, clientSecret: secret}");
      assertThatThrownBy(() -> open("provider.yaml"))
          .isInstanceOf(ConfigException.class)
          .hasMessageContaining("still has the administrator \"admin\"");
      site.write("other.yaml", "baseUrl: https://other.example\ninitialAdmins: [olga]");
      open("other.yaml").close();

      assertThat(site.cli("admins").out().lines()).containsExactly("admin");
      assertThat(site.cli("login-link").out()).startsWith(site.url);
    }
  }
}
