package io.gafaelfawr.server;

import static io.gafaelfawr.server.BenchWorkload.DECISION;
import static io.gafaelfawr.testing.SiteFixture.API;

import io.gafaelfawr.server.SoakRequests.Failed;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import java.time.Duration;
import java.util.List;
import java.util.Queue;
import java.util.Random;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicReferenceArray;

/**
 * A soak's requests with tokens and sessions, and the judgement of each answer. The number of live
 * credentials stays the same, since each new one takes the place of one that is then revoked.
 */
final class SoakTraffic {
  static final String CONFIG =
      """
      github: {clientId: client-id}
      groupMapping: {"read:all": [{github: {organization: Lab, team: science}}]}
      quota: {default: {api: {scarce: 5}}}
      oidcServer: {enabled: true}
      knownScopes:
        {"admin:token": Tokens, "admin:userinfo": Users, "user:token": Own tokens,
         "read:all": Data, "read:image": Images}
      """;

  /** Even slots hold user tokens, and odd ones hold sessions. */
  static final int SLOTS = 200;

  private static final int USERS = 100;
  private static final long SECOND = Duration.ofSeconds(1).toNanos();
  private static final String DELEGATION = DECISION + "&delegate_to=portal&delegate_scope=read:all";
  private static final String LIMITED = DECISION + "&service=scarce";
  private static final List<String> ROUTES =
      List.of(DECISION, API + "/user-info", API + "/token-info");

  /** How far the revocation of a token, and so of its children, has come. */
  private static final class Revocation {
    volatile boolean sent;
    volatile Long returnedAt;
  }

  /** A header that proves who is asking. A user token also has the path at which to delete it. */
  private record Credential(String header, String value, String path, Revocation revocation) {
    Client client() {
      return new Client("").with("X-Original-URL", "https://site.example/app").with(header, value);
    }
  }

  private final SoakRequests requests;
  private final Client admin;
  private final SoakReplicas replicas;
  private final SoakTally tally;
  private final AtomicReferenceArray<Credential> live = new AtomicReferenceArray<>(SLOTS);
  private final AtomicReferenceArray<Credential> revoked = new AtomicReferenceArray<>(SLOTS);
  private final Queue<List<Credential>> justRevoked = new ConcurrentLinkedQueue<>();

  SoakTraffic(SoakRequests requests) {
    this.requests = requests;
    admin = requests.admin;
    replicas = requests.replicas;
    tally = requests.tally;
  }

  /** Does one thing that a user or a service might, which is mostly one request. */
  void step() throws Failed {
    Random random = ThreadLocalRandom.current();
    int slot = random.nextInt(SLOTS);
    int choice = random.nextInt(100);
    Credential credential = live.get(slot);
    if (credential == null || choice < 2) {
      replace(slot);
    } else if (choice < 55) {
      ask(slot % 2 == 0 ? "bearer" : "cookie", credential, replicas.any(), DECISION);
    } else if (choice < 65) {
      ask("delegated", credential, replicas.any(), DELEGATION);
    } else if (choice < 75) {
      ask("limited", credential, replicas.any(), LIMITED);
    } else if (choice < 85) {
      ask("user_info", credential, replicas.any(), API + "/user-info");
    } else if (choice < 95) {
      ask("token_info", credential, replicas.any(), API + "/token-info");
    } else if (revoked.get(slot) != null) {
      ask("revoked", revoked.get(slot), replicas.any(), ROUTES.get(random.nextInt(ROUTES.size())));
    }
  }

  /** Tries everywhere each token whose second of grace has just ended. One thread calls this. */
  void tryJustRevoked() {
    while (!justRevoked.isEmpty() && isLate(justRevoked.element().get(0), System.nanoTime())) {
      askEverywhere("revoked", justRevoked.remove());
    }
  }

  private void replace(int slot) throws Failed {
    String username = "user" + slot % USERS;
    Credential old = live.getAndSet(slot, slot % 2 == 0 ? createToken(username) : logIn(username));
    if (old == null) {
      return;
    }
    String child =
        requests
            .expect("delegated", old.client(), "GET", DELEGATION, null, status -> status == 200)
            .header("X-Auth-Request-Token");
    // A logout revokes the session alone, so that running jobs survive.
    List<Credential> family =
        old.path() == null
            ? List.of(old)
            : List.of(
                old, new Credential("Authorization", "Bearer " + child, null, old.revocation()));
    // Only a replica that has a token in its caches could pass it late.
    askEverywhere("before revocation", family);
    old.revocation().sent = true;
    if (old.path() == null) {
      requests.expect("logout", old.client(), "GET", "/logout", null, SoakRequests::isRedirect);
    } else {
      requests.expect("revocation", admin, "DELETE", old.path(), null, status -> status == 204);
    }
    old.revocation().returnedAt = System.nanoTime();
    revoked.set(slot, old);
    justRevoked.add(family);
  }

  private Credential createToken(String username) throws Failed {
    String body =
        "{'username':'%s','token_type':'user','uid':77,'token_name':'%s','scopes':['read:all']}"
            .formatted(username, UUID.randomUUID());
    String token =
        requests
            .expect("creation", admin, "POST", API + "/tokens", body, status -> status == 201)
            .json()
            .get("token")
            .asText();
    return new Credential(
        "Authorization",
        "Bearer " + token,
        API + "/users/" + username + "/tokens/" + TestSite.key(token),
        new Revocation());
  }

  private Credential logIn(String username) throws Failed {
    Client browser = requests.logIn(username);
    return new Credential(
        "Cookie", "gafaelfawr=" + browser.cookies.get("gafaelfawr"), null, new Revocation());
  }

  private void askEverywhere(String kind, List<Credential> family) {
    for (BenchProcess replica : replicas.rotation()) {
      for (Credential credential : family) {
        for (String route : ROUTES) {
          try {
            if (replicas.rotation().contains(replica)) {
              ask(kind, credential, replica, route);
            }
          } catch (Failed counted) {
            // The other routes and replicas are still worth asking.
          }
        }
      }
    }
  }

  private void ask(String kind, Credential credential, BenchProcess replica, String route)
      throws Failed {
    boolean late = isLate(credential, System.nanoTime());
    String url = SoakReplicas.url(replica, route);
    Reply reply = requests.send(kind, credential.client(), "GET", url, null);
    boolean overQuota =
        route.equals(LIMITED)
            && (reply.status() == 429 || "429".equals(reply.header("X-Error-Status")));
    if (late) {
      tally.lateTry(reply.status() == 200, credential.header() + " at " + url);
    }
    if (overQuota) {
      tally.overQuota();
    } else if (reply.status() != 200 && !(reply.status() == 401 && credential.revocation().sent)) {
      throw requests.failure(kind, url, reply);
    }
  }

  private static boolean isLate(Credential credential, long now) {
    Long returnedAt = credential.revocation().returnedAt;
    return returnedAt != null && now - returnedAt > SECOND;
  }
}
