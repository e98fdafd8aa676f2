package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkState;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.google.common.hash.Hashing;
import io.gafaelfawr.server.BenchLoad.Target;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.Programs;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Other programs to compare with, each on processor 0 with a log line per request. */
final class BenchPeers {
  static final String HAPROXY = "HAProxy";
  static final String OAUTH2_PROXY = "oauth2-proxy";
  static final String NGINX = "nginx";

  private static final String SECRET = "0123456789abcdef0123456789abcdef";

  private BenchPeers() {}

  /** nginx gives a fixed reply, which is the least that a request can cost. */
  static Target fixedReply(TestSite owner, Path credentials) {
    int port = Daemon.freePort();
    BenchProcess server =
        nginx(owner, 0, port, "server { listen 127.0.0.1:%d; return 200 ok; }".formatted(port));
    return new Target(
        NGINX, List.of(server), server.url() + BenchWorkload.DECISION, credentials, false, false);
  }

  /** Starts nginx as one process, with these lines in its {@code http} block. */
  static BenchProcess nginx(TestSite owner, int processor, int port, String http) {
    Path log = owner.folder.resolve("nginx-" + port + ".log");
    Path config =
        owner.write(
            "nginx-" + port + ".conf",
            """
            daemon off; master_process off; pid %1$s.pid; error_log stderr; events {}
            http { access_log %1$s; keepalive_requests 1000000000; %2$s }
            """
                .formatted(log, http));
    return owner.own(
        new BenchProcess(
            port,
            port,
            log,
            Map.of(),
            "taskset",
            "-c",
            processor,
            Programs.debian("nginx"),
            "-c",
            config));
  }

  /** HAProxy checks a JWT's algorithm, signature, expiry and scope, and names its user. */
  static Target haproxy(TestSite owner) {
    int port = Daemon.freePort();
    Path config =
        owner.write(
            "haproxy.cfg",
            """
            global
              nbthread 1
              maxconn 256
              log stdout format raw local0
            frontend check
              mode http
              log global
              option httplog
              timeout client 30s
              bind 127.0.0.1:%d
              http-request set-var(txn.jwt) http_auth_bearer
              http-request set-var(txn.now) date
              http-request return status 401 unless { var(txn.jwt),jwt_header_query('$.alg') -m str HS256 }
              http-request return status 401 unless { var(txn.jwt),jwt_verify(HS256,%s) -m int 1 }
              http-request return status 401 unless { var(txn.jwt),jwt_payload_query('$.exp','int'),sub(txn.now) -m int gt 0 }
              http-request return status 403 unless { var(txn.jwt),jwt_payload_query('$.scope') -m sub read:all }
              http-request return status 200 content-type text/plain string ok hdr X-Auth-Request-User %%[var(txn.jwt),jwt_payload_query('$.sub')]
            """
                .formatted(port, SECRET));
    BenchProcess server =
        owner.own(
            BenchProcess.pinned(
                port,
                owner.folder.resolve("haproxy.log"),
                Map.of(),
                Programs.debian("haproxy"),
                "-db",
                "-f",
                config));
    long tomorrow = Instant.now().plus(Duration.ofDays(1)).getEpochSecond();
    Client client = new Client(server.url());
    Map.of(
            jwt(0, "read:all", 1, SECRET),
            401,
            jwt(0, "other", tomorrow, SECRET),
            403,
            jwt(0, "read:all", tomorrow, "another key"),
            401)
        .forEach(
            (jwt, status) ->
                checkState(
                    client.bearer(jwt).get("/").status() == status,
                    "HAProxy did not answer %s",
                    status));
    Path credentials =
        owner.write(
            "jwts",
            IntStream.range(0, BenchSite.TOKENS)
                .mapToObj(i -> "Authorization Bearer " + jwt(i, "read:all", tomorrow, SECRET))
                .collect(joining("\n")));
    return new Target(
        HAPROXY, List.of(server), server.url() + BenchWorkload.DECISION, credentials, false, false);
  }

  private static String jwt(int number, String scope, long expires, String key) {
    String claims =
        "{\"sub\":\"user%d\",\"jti\":\"%d\",\"scope\":\"%s\",\"exp\":%d}"
            .formatted(number % BenchSite.USERS, number, scope, expires);
    String signed =
        encode("{\"alg\":\"HS256\",\"typ\":\"JWT\"}".getBytes(UTF_8))
            + "."
            + encode(claims.getBytes(UTF_8));
    return signed
        + "."
        + encode(Hashing.hmacSha256(key.getBytes(UTF_8)).hashString(signed, UTF_8).asBytes());
  }

  private static String encode(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  /**
   * oauth2-proxy opens a session cookie. Its users sign in with a password, which makes its
   * smallest kind of session and needs no provider. It insists on one, so that is a closed loopback
   * port.
   */
  static Target oauth2Proxy(TestSite owner) throws NoSuchAlgorithmException {
    Path program =
        BenchOptions.program("oauth2-proxy", ".tools/oauth2-proxy-7.15/bin/oauth2-proxy");
    int port = Daemon.freePort();
    String nowhere = "http://127.0.0.1:" + Daemon.freePort();
    String hash =
        Base64.getEncoder()
            .encodeToString(MessageDigest.getInstance("SHA-1").digest(SECRET.getBytes(UTF_8)));
    Path passwords =
        owner.write(
            "htpasswd",
            IntStream.range(0, BenchSite.USERS)
                .mapToObj(i -> "user" + i + ":{SHA}" + hash + "\n")
                .collect(joining()));
    BenchProcess server =
        owner.own(
            BenchProcess.pinned(
                port,
                owner.folder.resolve("oauth2-proxy.log"),
                Map.of(),
                program,
                "--http-address=127.0.0.1:" + port,
                "--provider=oidc",
                "--skip-oidc-discovery",
                "--oidc-issuer-url=" + nowhere,
                "--oidc-jwks-url=" + nowhere,
                "--login-url=" + nowhere,
                "--redeem-url=" + nowhere,
                "--client-id=bench",
                "--client-secret=bench",
                "--cookie-secret=" + SECRET,
                "--cookie-secure=false",
                "--email-domain=*",
                "--htpasswd-file=" + passwords,
                "--set-xauthrequest",
                "--upstream=static://200"));
    Path credentials =
        owner.write(
            "sessions",
            IntStream.range(0, BenchSite.USERS)
                .mapToObj(i -> "Cookie a=1; _oauth2_proxy=" + signIn(server, "user" + i) + "; b=2")
                .collect(joining("\n")));
    return new Target(
        OAUTH2_PROXY, List.of(server), server.url() + "/oauth2/auth", credentials, false, false);
  }

  private static String signIn(BenchProcess server, String username) {
    var browser = new Client(server.url());
    int status = browser.form("/oauth2/sign_in", "username", username, "password", SECRET).status();
    checkState(
        browser.cookies.containsKey("_oauth2_proxy"), "oauth2-proxy gave no session: %s", status);
    return browser.cookies.get("_oauth2_proxy");
  }
}
