package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Certificates;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Programs;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The provider behind nginx and TLS. Every other path is guarded with {@code auth_type=any}, and
 * leads to a TAP service and a Git repository whose answers name the user.
 */
final class ApplicationSite implements AutoCloseable {
  private static final String NGINX =
      """
      daemon off;
      pid nginx.pid;
      events {}
      http {
        access_log off;
        upstream gafaelfawr { server 127.0.0.1:%d; }
        server {
          listen 127.0.0.1:%d ssl;
          ssl_certificate %s;
          ssl_certificate_key %s;
          include gafaelfawr-server.conf;
          location / {
            set $gafaelfawr_rule "scope=read:all&auth_type=any";
            include gafaelfawr-protect.conf;
            proxy_pass http://127.0.0.1:%5$d;
          }
        }
        server {
          listen 127.0.0.1:%5$d;
          location = /tap/sync {
            default_type application/x-votable+xml;
            return 200 '<?xml version="1.0"?>
              <VOTABLE version="1.3" xmlns="http://www.ivoa.net/xml/VOTable/v1.3">
              <RESOURCE type="results"><INFO name="QUERY_STATUS" value="OK"/>
              <TABLE><FIELD name="caller" datatype="char" arraysize="*"/>
              <DATA><TABLEDATA><TR><TD>$http_x_auth_request_user</TD></TR></TABLEDATA></DATA>
              </TABLE></RESOURCE></VOTABLE>';
          }
          location = /code.git/info/refs {
            return 200 '1111111111111111111111111111111111111111\\trefs/heads/$http_x_auth_request_user\\n';
          }
          location / { return 404; }
        }
      }
      """;

  private static final Pattern ACTION = Pattern.compile("<form[^>]* action=\"([^\"]*)\"");
  private static final Pattern INPUT =
      Pattern.compile("<input[^>]* name=\"([^\"]*)\"[^>]* value=\"([^\"]*)\"");

  final TestSite site;
  final Certificates tls;
  private final int port = Daemon.freePort();
  final String base = "https://127.0.0.1:" + port;
  private final HttpClient http;

  ApplicationSite(Path folder) throws IOException, GeneralSecurityException {
    tls = Certificates.make(folder, "ip:127.0.0.1");
    Daemon.run("chmod", "-R", "a+rX", folder);
    http = HttpClient.newBuilder().sslContext(tls.trust()).build();
    site = new TestSite(folder, TestSite.GITHUB_SITE + "oidcServer: {enabled: true, keyId: first}");
  }

  void start() throws IOException {
    site.gitHub();
    site.set("BASE_URL", base).start();
    try (Stream<Path> files = Files.list(TestSite.ROOT.resolve("deploy/nginx"))) {
      for (Path file : files.toList()) {
        site.write(file.getFileName().toString(), Files.readString(file));
      }
    }
    Path config =
        site.write(
            "nginx.conf",
            NGINX.formatted(site.port, port, tls.certificate(), tls.key(), Daemon.freePort()));
    serve(port, Programs.debian("nginx"), "-p", site.folder, "-c", config, "-e", "stderr");
  }

  /** Starts a server that lasts as long as the site. */
  Daemon serve(int onPort, Object... command) {
    return site.own(new Daemon(onPort, site.folder.resolve(onPort + ".log"), Map.of(), command));
  }

  /** Registers a client, and returns its secret, which is empty for a public one. */
  String register(String fields) {
    Reply reply = site.admin().send("POST", API + "/oidc-clients", fields);
    assertThat(reply.status()).as(reply.text()).isEqualTo(201);
    return reply.json().path("secret").asText("");
  }

  Client browser() {
    return new Client(base, http).with("Accept", "text/html");
  }

  Client browser(String username) {
    Client browser = browser();
    TestSite.logIn(browser, base, username);
    return browser;
  }

  /** Opens a page, and follows every redirect. */
  Reply open(Client browser, String url) {
    return follow(browser, url, browser.get(url));
  }

  /** Opens a page that asks for consent, and presses its button. */
  Reply allow(Client browser, String url) {
    Reply page = open(browser, url);
    assertThat(page.text()).contains("value=\"allow\"");
    List<String> fields = new ArrayList<>(List.of("decision", "allow"));
    INPUT
        .matcher(page.text())
        .results()
        .forEach(input -> fields.addAll(List.of(input.group(1), unescape(input.group(2)))));
    String action =
        ACTION.matcher(page.text()).results().map(m -> unescape(m.group(1))).findAny().orElse(url);
    String target = URI.create(url).resolve(action).toString();
    return follow(
        browser, target, browser.with("Origin", base).form(target, fields.toArray(String[]::new)));
  }

  private Reply follow(Client browser, String from, Reply first) {
    URI at = URI.create(base).resolve(from);
    Reply reply = first;
    for (int hops = 0; hops < 10 && reply.header("Location") != null; hops++) {
      at = at.resolve(reply.header("Location"));
      assertThat(at).hasHost("127.0.0.1");
      reply = browser.get(at.toString());
    }
    return reply;
  }

  private static String unescape(String attribute) {
    return attribute.replace("&quot;", "\"").replace("&#39;", "'").replace("&amp;", "&");
  }

  @Override
  public void close() {
    site.close();
  }
}
