package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;

import java.util.List;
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

  /** Returns whether this asks no more than HAProxy's check of a token can answer. */
  boolean comparesWithHaproxy() {
    return this != LIMITED && path.startsWith(DECISION);
  }

  BenchLoad.Target on(String name, BenchSite site, BenchProcess server) {
    return at(server.decisionUrl(), name, site, server);
  }

  BenchLoad.Target at(String url, String name, BenchSite site, BenchProcess server) {
    return new BenchLoad.Target(
        name,
        List.of(server),
        url + path,
        site.credentials(credentials),
        this == RECONNECT,
        this == UNKNOWN);
  }

  /** A peer is always asked the same, on connections like this workload's. */
  BenchLoad.Target like(BenchLoad.Target peer) {
    return new BenchLoad.Target(
        peer.name(), peer.servers(), peer.url(), peer.credentials(), this == RECONNECT, false);
  }
}
