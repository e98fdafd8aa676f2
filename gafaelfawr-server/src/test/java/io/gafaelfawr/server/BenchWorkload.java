package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;

import java.util.Locale;

/** The kinds of request that the benchmark measures. */
enum BenchWorkload {
  BEARER("bearer", BenchWorkload.DECISION),
  COOKIE("cookie", BenchWorkload.DECISION),
  DELEGATED("cookie", BenchWorkload.DECISION + "&delegate_to=portal&delegate_scope=read:all"),
  LIMITED("bearer", BenchWorkload.DECISION + "&service=bulk"),
  UNKNOWN("unknown", BenchWorkload.DECISION),
  RECONNECT("bearer", BenchWorkload.DECISION),
  USER_INFO("bearer", API + "/user-info"),
  TOKEN_INFO("bearer", API + "/token-info");

  static final String DECISION = "/ingress/auth?scope=read:all";

  private final String credentials;
  private final String path;

  BenchWorkload(String credentials, String path) {
    this.credentials = credentials;
    this.path = path;
  }

  String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  BenchLoad.Target on(BenchSite site, BenchProcess server) {
    return new BenchLoad.Target(
        label() + " of " + site.name,
        server,
        path,
        site.credentials(credentials),
        this == RECONNECT,
        this == UNKNOWN);
  }

  /** The yardstick is always asked with a bearer token, on connections like this workload's. */
  BenchLoad.Target onNginx(BenchSite site, BenchProcess nginx) {
    return new BenchLoad.Target(
        label() + " of nginx",
        nginx,
        DECISION,
        site.credentials("bearer"),
        this == RECONNECT,
        false);
  }
}
