package io.gafaelfawr.server;

import static com.google.common.util.concurrent.Uninterruptibles.sleepUninterruptibly;

import com.google.common.base.Ascii;
import com.google.common.base.Throwables;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import java.time.Duration;
import java.util.concurrent.CompletionException;
import java.util.function.IntPredicate;

/** Sends a soak's requests to its replicas, and counts them and their failures. */
final class SoakRequests {
  /** A request that was broken off or wrongly answered, which the tally already has. */
  static final class Failed extends Exception {
    private static final long serialVersionUID = 1;
  }

  final Client admin;
  final SoakReplicas replicas;
  final SoakTally tally;
  private final String base;

  SoakRequests(String base, String adminToken, SoakReplicas replicas, SoakTally tally) {
    this.base = base;
    this.admin = new Client("").bearer(adminToken);
    this.replicas = replicas;
    this.tally = tally;
  }

  static Client stranger() {
    return new Client("").with("X-Original-URL", "https://site.example/app");
  }

  /** Returns a browser that has a new session. */
  Client logIn(String username) throws Failed {
    Client browser = stranger();
    String begin = "/login?" + Client.query("rd", base + "/app");
    String state =
        expect("login", browser, "GET", begin, null, SoakRequests::isRedirect)
            .redirectQuery()
            .get("state");
    String finish = "/login?" + Client.query("code", username, "state", state);
    expect("login", browser, "GET", finish, null, SoakRequests::isRedirect);
    return browser;
  }

  /** Expects a pass from every replica, which also puts the credential in their caches. */
  void passesEverywhere(String kind, Client client, String path) throws Failed {
    for (BenchProcess replica : replicas.rotation()) {
      String url = SoakReplicas.url(replica, path);
      Reply reply = send(kind, client, "GET", url, null);
      if (reply.status() != 200) {
        throw failure(kind, url, reply);
      }
    }
  }

  /** Expects a refusal from every replica, of access that ended over a second ago. */
  void refusedEverywhere(String kind, Client client, String path, int status) throws Failed {
    for (BenchProcess replica : replicas.rotation()) {
      String url = SoakReplicas.url(replica, path);
      Reply reply = send(kind, client, "GET", url, null);
      tally.lateTry(reply.status() == 200, kind + " at " + url);
      if (reply.status() != 200 && reply.status() != status) {
        throw failure(kind, url, reply);
      }
    }
  }

  /** Waits for as long as a change may take to reach every replica. */
  static void allowASecond() {
    sleepUninterruptibly(Duration.ofSeconds(1));
  }

  Reply expect(
      String kind, Client client, String method, String path, String body, IntPredicate right)
      throws Failed {
    String url = SoakReplicas.url(replicas.any(), path);
    Reply reply = send(kind, client, method, url, body);
    if (!right.test(reply.status())) {
      throw failure(kind, url, reply);
    }
    return reply;
  }

  Reply send(String kind, Client client, String method, String url, String body) throws Failed {
    tally.request(kind);
    try {
      return client.send(method, url, body);
    } catch (CompletionException e) {
      throw failure(kind, url, Throwables.getRootCause(e).toString());
    }
  }

  Failed failure(String kind, String url, Reply reply) {
    return failure(kind, url, reply.status() + " " + reply.text());
  }

  private Failed failure(String kind, String url, String outcome) {
    tally.failure(
        kind + " at " + url + ": " + Ascii.truncate(outcome.replace('\n', ' '), 300, "..."));
    return new Failed();
  }

  static boolean isSuccess(int status) {
    return status / 100 == 2;
  }

  static boolean isRedirect(int status) {
    return status / 100 == 3;
  }
}
