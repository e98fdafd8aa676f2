package io.gafaelfawr.server;

import static com.google.common.base.Preconditions.checkState;
import static io.gafaelfawr.server.GrowthBenchmark.expect;
import static io.gafaelfawr.testing.SiteFixture.API;

import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Daemon;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The growth benchmark's case for people and managed groups. Its sites are measured in turn. */
final class PeopleBenchmark {
  private static final String GROUPS = "/managed-groups";
  private static final String SETTINGS = "allocateIds: true";

  /** A site that runs, with the tokens of an administrator and of the person in many groups. */
  private record Running(TestSite site, Daemon server, String adminToken, String token) {
    static Running start(TestSite site, boolean hasGroups) {
      Daemon server = GrowthBenchmark.launch(site, "run");
      String admin = site.token("bot-admin", "admin:token");
      // A token that comes from a session owes its scope to the groups, which every decision
      // checks.
      Client.Reply link =
          site.client()
              .bearer(admin)
              .send(
                  "POST",
                  API + "/sign-in-links",
                  "{'username':'user1','scopes':['user:token'%s]}"
                      .formatted(hasGroups ? "" : ",'read:all'"));
      expect(201, link);
      Client browser = site.client();
      expect(307, browser.get(link.json().get("url").asText()));
      Client.Reply made =
          browser
              .with("X-CSRF-Token", browser.get(API + "/login").json().get("csrf").asText())
              .send(
                  "POST",
                  API + "/users/user1/tokens",
                  "{'token_name':'load','scopes':['read:all','user:token']}");
      expect(201, made);
      return new Running(site, server, admin, made.json().get("token").asText());
    }

    double decisionMicros(int seconds) {
      GrowthBenchmark.Load load = GrowthBenchmark.load(site, server, "", seconds, token, 1, 0);
      checkState(load.refused() == 0, "%s", load);
      return load.cpuMicros();
    }

    double millis(boolean asOwner, String method, String path) {
      Client client = site.client().bearer(asOwner ? token : adminToken);
      long start = System.nanoTime();
      Client.Reply reply = client.send(method, API + path, method.equals("PUT") ? "{}" : null);
      double millis = (System.nanoTime() - start) / 1e6;
      expect(method.equals("GET") ? 200 : 204, reply);
      return millis;
    }
  }

  private PeopleBenchmark() {}

  static void run(Path folder) throws IOException {
    try (TestSite none = GrowthBenchmark.site(folder, SETTINGS);
        TestSite usual = GrowthBenchmark.site(folder, SETTINGS);
        TestSite large = GrowthBenchmark.site(folder, SETTINGS)) {
      PeopleSeed.store(usual, 10_000);
      PeopleSeed.store(large, 100_000);
      List<Running> sites = List.of(Running.start(usual, true), Running.start(large, true));
      decisions(Running.start(none, false), sites.get(0), sites.get(1));
      requests(sites);
      for (Running each : sites) {
        System.out.println("server: peak " + GrowthBenchmark.peakMemory(each.server));
        each.server.stop();
        GrowthBenchmark.maintain(each.site);
      }
    }
  }

  private static void decisions(Running none, Running usual, Running large) {
    List.of(none, usual, large).forEach(each -> each.decisionMicros(10));
    var table = new BenchTable("no groups", "10,000", "100,000", "ratio", "ratio");
    table.heading("A decision");
    for (int round = 0; round < 5; round++) {
      double base = none.decisionMicros(1);
      double smaller = usual.decisionMicros(1);
      double larger = large.decisionMicros(1);
      table.add("CPU, us", base, smaller, larger, smaller / base, larger / base);
    }
    table.printMedians();
    none.server.stop();
  }

  private static void requests(List<Running> sites) {
    var jobs = new LinkedHashMap<String, ToDoubleFunction<Running>>();
    for (String path :
        List.of(
            "/people?limit=100",
            "/people?limit=100&q=example",
            "/people?limit=100&q=nobody",
            "/people/user1",
            GROUPS + "?limit=100&members=true",
            GROUPS + "?limit=100",
            GROUPS + "/g0/members?limit=100",
            "/access-requests?limit=100",
            "/history/logins?limit=100",
            "/users/user1/login-history?limit=100")) {
      jobs.put(path, site -> site.millis(false, "GET", path));
    }
    jobs.put("an owner's groups", site -> site.millis(true, "GET", GROUPS + "?members=false"));
    System.out.printf("%n%-50s%10s%10s%n", "Milliseconds", "10,000", "100,000");
    jobs.forEach((name, job) -> measure(sites, 7, Map.of(name, job)));

    var changes = new LinkedHashMap<String, ToDoubleFunction<Running>>();
    changes.put("a change in a small group", change(false, "g7", "user9998"));
    changes.put("a change in the large group", change(false, "g0", "user9998"));
    changes.put("a change for the person in many groups", change(false, "g998", "user1"));
    measure(sites, 21, changes);
    measure(sites, 5, Map.of("a change by an owner", change(true, "g1", "user9998")));
  }

  /** Times joining and leaving, and gives their mean. */
  private static ToDoubleFunction<Running> change(boolean asOwner, String group, String username) {
    String path = GROUPS + "/" + group + "/members/" + username;
    return site -> (site.millis(asOwner, "PUT", path) + site.millis(asOwner, "DELETE", path)) / 2;
  }

  /** Prints each job's median on each site, after as many rounds that only warm up. */
  private static void measure(
      List<Running> sites, int rounds, Map<String, ToDoubleFunction<Running>> jobs) {
    var seen = new LinkedHashMap<String, List<double[]>>();
    for (int round = 0; round < 2 * rounds; round++) {
      jobs.forEach(
          (name, job) ->
              seen.computeIfAbsent(name, unused -> new ArrayList<>())
                  .add(sites.stream().mapToDouble(job).toArray()));
    }
    seen.forEach(
        (name, times) -> {
          System.out.printf("%-50s", name);
          IntStream.range(0, sites.size())
              .mapToDouble(
                  i -> BenchTable.median(times.stream().skip(rounds).mapToDouble(t -> t[i])))
              .forEach(median -> System.out.printf("%10.1f", median));
          System.out.println();
        });
  }
}
