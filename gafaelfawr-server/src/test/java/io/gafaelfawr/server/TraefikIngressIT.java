package io.gafaelfawr.server;

import static io.gafaelfawr.server.ProxyContract.arrived;
import static io.gafaelfawr.testing.SiteFixture.API;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toSet;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.KubeCluster;
import io.gafaelfawr.testing.Programs;
import io.gafaelfawr.testing.Stub;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ProxySelector;
import java.net.http.HttpClient;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The operator's Ingresses, on a real API server and behind real Traefik. */
class TraefikIngressIT {
  private static final String HOST = "site.example";
  private static final String READ = "scopes: {all: ['read:all']}";
  private static final String NGINX = "nginx.ingress.kubernetes.io/";
  private static final String USER = "X-auth-request-user";
  private static final String TOKEN = "X-auth-request-token";
  private static final int DIRECT = Daemon.freePort();

  /** An entry point that believes {@code X-Forwarded-*}, as one behind a load balancer does. */
  private static final int TRUSTING = Daemon.freePort();

  private static final String OPEN = "scopes: {anonymous: true}";
  private static final String DOCS = "docs.example";
  private static final String ROOT = "root.example";
  private static final String BY_TOKEN = READ + ", allowCookies: false";
  private static final List<String> PATHS = List.of("/", "/a", "/a/", "/ab", "/a/b", "/a/b/c");
  private static final List<Drawn> DRAWN = draw(new Random(20));

  /** A resource whose reply is a redirect that names it. */
  private record Drawn(String name, String host, String path, boolean exact, boolean regex) {
    boolean matches(String askedHost, String asked) {
      return (host.equals(askedHost) || host.equals("*" + askedHost.substring(1)))
          && (exact ? asked.equals(path) : (asked + "/").startsWith(bare() + "/"));
    }

    String bare() {
      return exact ? path : path.replaceFirst("/$", "");
    }

    String yaml() {
      String annotations =
          "%1$spermanent-redirect: 'http://%2$s/', %1$suse-regex: '%3$s'"
              .formatted(NGINX, name, regex);
      return resource(name, BY_TOKEN + ", service: " + name, annotations, host, path, exact);
    }
  }

  /** Each host gets four routes. Some hosts have regular expressions, and others a wildcard. */
  private static List<Drawn> draw(Random random) {
    var drawn = new ArrayList<Drawn>();
    for (int i = 0; i < 48; i++) {
      int group = i / 4;
      boolean wildcard = group % 3 == 1 && random.nextBoolean();
      drawn.add(
          new Drawn(
              "drawn" + i,
              (wildcard ? "*" : "a") + ".host" + group + ".example",
              PATHS.get(random.nextInt(PATHS.size())),
              random.nextInt(3) == 0,
              group % 3 == 2 && random.nextBoolean()));
    }
    return drawn;
  }

  @AutoClose private static TestSite site;
  private static KubeCluster cluster;
  private static Stub application;
  private static String bot;
  private static Map<String, String> session;
  private static int beforeTheSwitch;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    String config = TestSite.GITHUB_SITE + "allowSubdomains: true\n";
    site = new TestSite(folder, config).set("BASE_URL", "https://" + HOST);
    site.withDecisionPort().set("BASE_INTERNAL_URL", "http://127.0.0.1:" + site.decisionPort());
    site.gitHub();
    application =
        site.own(
            new Stub(
                request ->
                    Stub.Answer.ok(
                        Maps.transformValues(
                            request.headers(), values -> String.join("|", values)))));
    cluster = site.own(KubeCluster.start(folder));
    site.environment.put("KUBECONFIG", cluster.operatorConfig().toString());
    site.shared().start();
    bot = site.token("bot-app", "read:all");
    session = TestSite.logIn(site.client(), "https://" + HOST, "ada").cookies;
    cluster.apply(
        """
        apiVersion: networking.k8s.io/v1
        kind: IngressClass
        metadata: {name: nginx}
        spec: {controller: k8s.io/ingress-nginx}
        ---
        apiVersion: v1
        kind: Service
        metadata: {name: app}
        spec: {type: ExternalName, externalName: localhost, ports: [{port: %d}]}
        """
                .formatted(application.port)
            + resource("plain", READ + ", authCacheDuration: 5m", "")
            + resource("login", READ + ", loginRedirect: true", "")
            + resource(
                "rewritten", READ + ", loginRedirect: true", NGINX + "rewrite-target: /inner")
            + resource("basic", READ + ", authType: basic, allowCookies: false", "")
            + resource("options", READ + ", allowOptions: true", "")
            + resource("notebook", READ + ", delegate: {notebook: {}, minimumLifetime: 600}", "")
            + resource(
                "internal",
                READ
                    + ", delegate: {internal: {service: portal, scopes: ['read:all']}, useAuthorization: true}",
                "")
            + resource(
                "backend", "scopes: {any: ['read:all', 'admin:token']}, onlyServices: [portal]", "")
            + resource("personal", READ + ", username: ada", "")
            + resource("domain", READ + ", userDomain: true", "").replace(HOST, "*." + HOST)
            + resource("limited", READ + ", service: scarce", "")
            + resource("office", READ, NGINX + "allowlist-source-range: 192.0.2.0/24")
            + resource("garbled", READ, NGINX + "allowlist-source-range: nonsense")
            + resource("headless", READ, NGINX + "custom-headers: apps/missing")
            + resource("secure", READ, NGINX + "force-ssl-redirect: 'true'")
            + resource("dotted", READ, "").replace("/dotted", "/.dotted_a-b")
            + resource("misspelt", READ + ", userName: ada", "")
            + resource(
                "moved",
                READ,
                NGINX
                    + "proxy-redirect-to: /b, "
                    + NGINX
                    + "proxy-cookie-path: /a /b, "
                    + NGINX
                    + "proxy-read-timeout: '9'")
            + resource("docs", OPEN, "", DOCS, "/docs", false)
            + resource("private", BY_TOKEN, "", DOCS, "/docs/private", true)
            + resource("public", OPEN, ""));

    Daemon forNginx = site.launch("operator", Daemon.freePort());
    cluster.kubectl(
        "wait",
        "--for=jsonpath={.status.create.status}",
        "gafaelfawringress",
        "--all",
        "--timeout=1m");
    site.own(
        new Daemon(
            DIRECT,
            folder.resolve("traefik.log"),
            Map.of("KUBECONFIG", cluster.adminConfig().toString()),
            Programs.release("traefik", "3.7"),
            "--global.checkNewVersion=false",
            "--global.sendAnonymousUsage=false",
            "--providers.providersThrottleDuration=100ms",
            "--providers.kubernetesIngressNGINX.allowSnippetAnnotations=true",
            "--entryPoints.direct.address=127.0.0.1:" + DIRECT,
            "--entryPoints.trusting.address=127.0.0.1:" + TRUSTING,
            "--entryPoints.trusting.forwardedHeaders.trustedIPs=127.0.0.1/32"));
    await().atMost(Duration.ofMinutes(1)).until(() -> client().get("/public").status() == 200);
    beforeTheSwitch = client().bearer(bot).get("/plain").status();

    forNginx.stop();
    site.write("gafaelfawr.yaml", config + "kubernetes: {controller: traefik}\n");
    site.launch("operator", Daemon.freePort());
    await()
        .atMost(Duration.ofMinutes(1))
        .pollInterval(Duration.ofMillis(500))
        .untilAsserted(
            () ->
                assertThat(
                        cluster.kubectl(
                            "get", "ingress", "-o", "jsonpath={.items[*].metadata.annotations}"))
                    .doesNotContain(
                        "/ingress/auth", "/ingress/anonymous", "snippet", "auth-signin"));
    cluster.apply(
        DRAWN.stream().map(Drawn::yaml).collect(joining())
            + "---\n"
            + publicRoutes()
            + resource("root", BY_TOKEN, "", ROOT, "/", false));
    // The operator works in order too.
    cluster.kubectl("wait", "--for=jsonpath={.status.create.status}", "gafaelfawringress/root");
    // Traefik reads changes in order, so once it serves this it has read all the others.
    cluster.apply(resource("last", READ, ""));
    await().atMost(Duration.ofMinutes(1)).until(() -> client().get("/last").status() == 401);
  }

  /** Returns the manual's Ingress, which here leads to the application. */
  private static String publicRoutes() throws IOException {
    String manual = Files.readString(Path.of("../docs/kubernetes.md"));
    int start = manual.indexOf("# public.yaml");
    return manual
        .substring(start, manual.indexOf("```", start))
        .replace("data.example.org", ROOT)
        .replace("gafaelfawr, port: {name: http}", "app, port: {number: " + application.port + "}");
  }

  private static String status(String name) {
    return cluster.kubectl(
        "get", "gafaelfawringress", name, "-o", "jsonpath={.status.create['status', 'message']}");
  }

  private static String resource(String name, String config, String annotations) {
    return resource(name, config, annotations, HOST, "/" + name, false);
  }

  private static String resource(
      String name, String config, String annotations, String host, String path, boolean exact) {
    return """
        ---
        apiVersion: gafaelfawr.lsst.io/v1alpha1
        kind: GafaelfawrIngress
        metadata: {name: %1$s}
        config: {%2$s}
        template:
          metadata: {name: %1$s, annotations: {%3$s}}
          spec:
            rules:
              - host: '%4$s'
                http: {paths: [{path: %6$s, pathType: %7$s, backend: {service: {name: app, port: {number: %5$d}}}}]}
        """
        .formatted(
            name, config, annotations, host, application.port, path, exact ? "Exact" : "Prefix");
  }

  private static Client client() {
    return client(HOST, DIRECT);
  }

  /** With Traefik as its proxy, a client can name any host and still stay on loopback. */
  private static Client client(String host, int port) {
    var address = new InetSocketAddress(InetAddress.getLoopbackAddress(), port);
    return new Client(
        "http://" + host,
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .proxy(ProxySelector.of(address))
            .build());
  }

  private static Client asAda(Client client) {
    client.cookies.putAll(session);
    return client;
  }

  @Test
  void anIngressThatWasWrittenForNginxIsNotServed() {
    assertThat(beforeTheSwitch).isEqualTo(404);
  }

  @Test
  void theApplicationGetsTheUserAndNothingForged() {
    Client client = asAda(client());
    client.cookies.put("theme", "dark");
    for (String name : List.of("User", "Email", "Service", "Token", "Groups", "Uid", "Gid")) {
      client = client.with("X-Auth-Request-" + name, "forged");
    }
    assertThat(arrived(client.get("/plain")))
        .isEqualTo(
            Map.of(
                USER, "ada", "X-auth-request-email", "main@example.org", "Cookie", "theme=dark"));
    assertThat(arrived(client.bearer(bot).get("/public")))
        .isEqualTo(Map.of("Cookie", "theme=dark"));
    assertThat(client.with("X_Auth_Request_User", "forged").get("/plain").status()).isEqualTo(400);
    assertThat(arrived(client().bearer(bot).get("/.dotted_a-b")))
        .isEqualTo(Map.of(USER, "bot-app"));
  }

  @Test
  void aClientCannotRestateItsRequest() {
    for (int port : List.of(DIRECT, TRUSTING)) {
      assertThat(
              client(HOST, port)
                  .with("X-Forwarded-Method", "OPTIONS")
                  .with("X-Original-Method", "OPTIONS")
                  .get("/options")
                  .status())
          .isEqualTo(401);
      assertThat(
              asAda(client("bob." + HOST, port))
                  .with("X-Forwarded-Host", "ada." + HOST)
                  .with("X-Original-URL", "https://ada." + HOST + "/")
                  .get("/domain")
                  .status())
          .isEqualTo(403);
      assertThat(
              client(HOST, port)
                  .with("Accept", "text/html")
                  .with("X-Forwarded-Uri", "/other")
                  .get("/login/x?a=1&b=%26")
                  .redirectQuery())
          .containsEntry("rd", "http://" + HOST + "/login/x?a=1&b=%26");
      assertThat(client(HOST, port).with("X-Forwarded-Proto", "https").get("/secure").status())
          .isIn(308, 401, 418);
    }
  }

  @Test
  void theWrongControllerDoesNotBelieveTheClient() {
    Client asked = site.proxy().with("X-Forwarded-Host", HOST);
    assertThat(
            asked
                .with("X-Sent-From", "nginx-ingress-controller")
                .with("X-Forwarded-Method", "OPTIONS")
                .get("/ingress/forward?allow_options=true")
                .status())
        .isEqualTo(422);
    assertThat(
            asked
                .with("X-Forwarded-Method", "POST")
                .with("X-Original-Method", "OPTIONS")
                .get("/ingress/auth?allow_options=true")
                .status())
        .isEqualTo(401);
  }

  @Test
  void onlyAPageIsSentToLogin() {
    Client browser = client().with("Accept", "text/html");
    assertThat(browser.get("/login").header("Location")).startsWith("https://" + HOST + "/login?");
    assertThat(browser.get("/plain").status()).isEqualTo(401);
    assertThat(client().get("/login").status()).isEqualTo(401);
    assertThat(browser.get("/rewritten").redirectQuery())
        .as("Traefik rewrites before it asks")
        .containsEntry("rd", "http://" + HOST + "/inner");
  }

  @Test
  void credentialsAndMethodsAreAsAsked() {
    assertThat(asAda(client()).get("/basic").header("WWW-Authenticate")).startsWith("Basic");
    assertThat(arrived(client().with("Authorization", Client.basic(bot, "")).get("/basic")))
        .isEqualTo(Map.of(USER, "bot-app"));
    assertThat(arrived(client().send("OPTIONS", "/options", null))).isEmpty();
    assertThat(client().send("OPTIONS", "/plain", null).status()).isBetween(400, 404);
  }

  @Test
  void delegationAndRestrictionsHold() {
    Client ada = asAda(client());
    assertThat(
            site.client()
                .bearer(arrived(ada.get("/notebook")).get(TOKEN))
                .get(API + "/token-info")
                .json()
                .get("token_type")
                .asText())
        .isEqualTo("notebook");
    Map<String, String> internal = arrived(ada.get("/internal"));
    assertThat(internal).containsEntry("Authorization", "Bearer " + internal.get(TOKEN));
    assertThat(arrived(client().bearer(internal.get(TOKEN)).get("/backend")))
        .containsEntry("X-auth-request-service", "portal");
    assertThat(ada.get("/backend").status()).isEqualTo(403);
    assertThat(arrived(ada.get("/personal"))).containsEntry(USER, "ada");
    assertThat(client().bearer(bot).get("/personal").status()).isEqualTo(403);
    assertThat(client().bearer(site.token("bot-scopeless")).get("/plain").error())
        .isEqualTo("403 insufficient_scope");
    assertThat(arrived(asAda(client("ada." + HOST, DIRECT)).get("/domain")))
        .containsEntry(USER, "ada");
  }

  @Test
  void aRateLimitKeepsItsStatusAndHeaders() {
    Client client = client().bearer(bot);
    assertThat(client.get("/limited").status()).isEqualTo(200);
    Reply refused = client.get("/limited");
    assertThat(List.of(refused.error(), refused.header("X-RateLimit-Limit")))
        .containsExactly("429 rate_limited", "1");
    assertThat(refused.header("Retry-After")).isNotNull();
  }

  @Test
  void anAnnotationThatTraefikCannotUseLeavesNothingOpen() {
    assertThat(client().bearer(bot).get("/office").status()).isEqualTo(403);
    for (String path : List.of("/garbled", "/headless")) {
      assertThat(client().bearer(bot).get(path).status()).as(path).isGreaterThanOrEqualTo(400);
    }
  }

  @Test
  void anExactPathKeepsItsGuardUnderAnOpenPrefix() {
    Client client = client(DOCS, DIRECT);
    assertThat(List.of("/docs/private", "/docs/private/x", "/docs/a"))
        .extracting(path -> client.get(path).status())
        .containsExactly(401, 200, 200);
    assertThat(arrived(client.bearer(bot).get("/docs/private"))).containsEntry(USER, "bot-app");
  }

  @Test
  void theManualsPublicRoutesOutrankAGuardedRoot() {
    Client client = client(ROOT, DIRECT);
    assertThat(client.get("/other").status()).isEqualTo(401);
    assertThat(
            List.of(
                "/login",
                "/logout",
                "/auth/tokens",
                "/.well-known/jwks.json",
                "/.well-known/oauth-authorization-server"))
        .extracting(path -> client.get(path).status())
        .containsOnly(200);
  }

  @Test
  void aRequestGoesToTheLongestPathThatDidNotFail() {
    String succeeded =
        cluster.kubectl(
            "get",
            "gafaelfawringress",
            "-o",
            "jsonpath={range .items[?(@.status.create.status=='True')]}<{.metadata.name}>{end}");
    List<Drawn> written =
        DRAWN.stream().filter(route -> succeeded.contains("<" + route.name() + ">")).toList();
    assertThat(written).hasSizeBetween(DRAWN.size() / 2, DRAWN.size() - 1);
    Comparator<Drawn> precedence =
        Comparator.comparing((Drawn route) -> !route.host().startsWith("*"))
            .thenComparing(route -> route.bare().length())
            .thenComparing(Drawn::exact);
    for (String host :
        DRAWN.stream().map(route -> route.host().replace('*', 'a')).collect(toSet())) {
      Client client = client(host, DIRECT);
      for (String path : Iterables.concat(PATHS, List.of("/x", "/abc", "/a/bc", "/A/b"))) {
        written.stream()
            .filter(route -> route.matches(host, path))
            .max(precedence)
            // As a regular expression /a/ misses /a, which then has no route at all.
            .filter(owner -> !owner.path().equals(path + "/") || client.get(path).status() != 404)
            .ifPresent(
                owner ->
                    assertThat(client.get(path).header("Location"))
                        .as("%s%s belongs to %s", host, path, owner)
                        .isEqualTo("http://" + owner.name() + "/"));
      }
    }
  }

  @Test
  void whatTraefikIgnoresIsNamedInTheStatus() {
    assertThat(status("moved"))
        .startsWith("True")
        .endsWith("Traefik ignores " + NGINX + "proxy-cookie-path, " + NGINX + "proxy-redirect-to");
    assertThat(status("plain")).endsWith("Traefik ignores config.authCacheDuration");
    assertThat(status("office")).doesNotContain("ignores");
  }

  @Test
  void aMisspeltFieldReachesTheStatusAndYieldsNoRoute() {
    assertThat(status("misspelt"))
        .contains("Unknown field config.userName; did you mean username?");
    assertThat(client().bearer(bot).get("/misspelt").status()).isEqualTo(404);
  }
}
