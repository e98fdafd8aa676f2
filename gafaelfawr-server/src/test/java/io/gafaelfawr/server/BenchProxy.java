package io.gafaelfawr.server;

import io.gafaelfawr.server.BenchLoad.Cost;
import io.gafaelfawr.server.BenchLoad.Target;
import io.gafaelfawr.testing.Daemon;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Measures a whole request with a session cookie through nginx, under each guard and under none.
 * nginx and the guard share processor 0. The application gives a fixed reply on processor 1.
 */
public final class BenchProxy {
  private static final String OAUTH2_SERVER =
      """
      location = /oauth2/auth {
        internal;
        proxy_pass http://gafaelfawr;
        proxy_http_version 1.1;
        proxy_pass_request_body off;
        proxy_set_header Connection "";
        proxy_set_header Content-Length "";
      }
      """;
  private static final String OAUTH2_LOCATION =
      """
      auth_request /oauth2/auth;
      auth_request_set $user $upstream_http_x_auth_request_user;
      proxy_set_header X-Auth-Request-User $user;
      """;

  private final BenchOptions options;
  private final int runs;
  private final int warmUp;
  private final int seconds;
  private final BenchTable table =
      new BenchTable("CPU, us", "per second", "median, ms", "p99, ms", "alone, us");

  private BenchProxy(List<String> arguments) {
    options =
        new BenchOptions(
            arguments,
            Map.of(
                "--runs",
                "3",
                "--warm-up",
                "15",
                "--seconds",
                "2",
                "--builds",
                BenchBuild.DECISION_PORT,
                "--variant",
                ""));
    runs = options.count("--runs");
    warmUp = options.count("--warm-up");
    seconds = options.count("--seconds");
  }

  public static void main(String[] arguments) throws IOException {
    BenchMain.runAndExit(new BenchProxy(List.of(arguments))::measure);
  }

  private boolean measure(Path folder) throws Exception {
    var load = new BenchLoad(folder);
    List<BenchBuild> builds = BenchBuild.chosen(options, folder);
    try (var owner = new TestSite(folder, "");
        Stream<Path> files = Files.list(TestSite.ROOT.resolve("deploy/nginx"))) {
      for (Path file : files.toList()) {
        Files.copy(file, folder.resolve(file.getFileName()));
      }
      Map<BenchBuild, BenchSite> stores = BenchSite.forEach(builds, owner, "", Map.of());
      int application = application(owner);
      var targets = new ArrayList<Target>();
      for (BenchBuild build : builds) {
        BenchSite site = stores.get(build);
        Target guard =
            BenchWorkload.COOKIE.on(build.name(), site, owner.own(build.start(site.site)));
        // Without nginx, more of the processor goes to warming up.
        load.warmUp(guard, warmUp);
        targets.add(
            guarded(
                owner,
                application,
                guard,
                "include gafaelfawr-server.conf;",
                "set $gafaelfawr_rule \"scope=read:all\"; include gafaelfawr-protect.conf;"));
      }
      targets.add(
          guarded(
              owner, application, BenchPeers.oauth2Proxy(owner), OAUTH2_SERVER, OAUTH2_LOCATION));
      for (Target target : targets) {
        load.verify(target);
        load.warmUp(target, 1 + warmUp / 4);
      }
      BenchProcess open = proxy(owner, application, "", "", "");
      targets.add(
          new Target(
              "no guard",
              List.of(open),
              open.url() + "/app",
              targets.get(0).credentials(),
              false,
              false));
      for (int run = 1; run <= runs; run++) {
        table.heading("Run " + run + " of " + runs);
        compare(load, targets);
      }
    }
    table.printMedians();
    return load.allRight();
  }

  /** Under full load latency is mostly queueing, so the last column is one connection's median. */
  private void compare(BenchLoad load, List<Target> targets) throws IOException {
    List<Cost> full = load.alternate(seconds, targets);
    List<Cost> alone = load.alternate(1, 1, targets);
    for (int i = 0; i < targets.size(); i++) {
      Cost cost = full.get(i);
      table.add(
          targets.get(i).name(),
          cost.cpuMicros(),
          cost.perSecond(),
          cost.medianMillis(),
          cost.p99Millis(),
          1e3 * alone.get(i).medianMillis());
    }
  }

  /** Starts an application that says who it was told is asking, and returns its port. */
  private static int application(TestSite owner) {
    int port = Daemon.freePort();
    BenchPeers.nginx(
        owner,
        1,
        port,
        """
        server {
          listen 127.0.0.1:%d; access_log off;
          add_header X-Auth-Request-User $http_x_auth_request_user; return 200 ok;
        }
        """
            .formatted(port));
    return port;
  }

  private static Target guarded(
      TestSite owner, int application, Target guard, String server, String location) {
    String upstream =
        "upstream gafaelfawr { server %s; keepalive 32; }"
            .formatted(URI.create(guard.url()).getAuthority());
    BenchProcess nginx = proxy(owner, application, upstream, server, location);
    return new Target(
        guard.name(),
        List.of(nginx, guard.server()),
        nginx.url() + "/app",
        guard.credentials(),
        false,
        false);
  }

  private static BenchProcess proxy(
      TestSite owner, int application, String upstream, String server, String location) {
    int port = Daemon.freePort();
    return BenchPeers.nginx(
        owner,
        0,
        port,
        """
        upstream application { server 127.0.0.1:%d; keepalive 32; }
        %s
        server {
          listen 127.0.0.1:%d;
          %s
          location / {
            %s
            proxy_pass http://application; proxy_http_version 1.1; proxy_set_header Connection "";
          }
        }
        """
            .formatted(application, upstream, port, server, location));
  }
}
