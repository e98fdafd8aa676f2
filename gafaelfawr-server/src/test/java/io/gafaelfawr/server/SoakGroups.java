package io.gafaelfawr.server;

import static io.gafaelfawr.testing.SiteFixture.API;

import io.gafaelfawr.server.SoakRequests.Failed;
import io.gafaelfawr.testing.Client;
import java.util.ArrayList;
import java.util.List;

/** People who join a managed group and leave it again, while their sessions go on. */
final class SoakGroups {
  private static final int PEOPLE = 5;
  private static final String GROUPS = API + "/managed-groups";
  private static final String OWED = "/ingress/auth?scope=read:image";
  private static final String DELEGATION = OWED + "&delegate_to=viewer&delegate_scope=read:image";

  private final SoakRequests requests;
  private final List<Client> browsers = new ArrayList<>();
  private int turn;

  SoakGroups(SoakRequests requests) throws Failed {
    this.requests = requests;
    change("POST", GROUPS, "{'name':'imaging','scopes':['read:image']}");
    for (int i = 0; i < PEOPLE; i++) {
      browsers.add(requests.logIn("member" + i));
    }
  }

  /** Gives the next person the group's scope, and takes it back. One thread calls this. */
  void step() throws Failed {
    turn = (turn + 1) % PEOPLE;
    Client browser = browsers.get(turn);
    String membership = GROUPS + "/imaging/members/member" + turn;
    change("PUT", membership, "{}");
    SoakRequests.allowASecond();
    String child =
        requests
            .expect("member", browser, "GET", DELEGATION, null, SoakRequests::isSuccess)
            .header("X-Auth-Request-Token");
    List<Client> family = List.of(browser, SoakRequests.stranger().bearer(child));
    for (Client client : family) {
      requests.passesEverywhere("member", client, OWED);
    }
    change("DELETE", membership, null);
    SoakRequests.allowASecond();
    for (Client client : family) {
      requests.refusedEverywhere("former member", client, OWED, 403);
    }
    requests.passesEverywhere("cookie", browser, BenchWorkload.DECISION);
  }

  private void change(String method, String path, String body) throws Failed {
    requests.expect("change of group", requests.admin, method, path, body, SoakRequests::isSuccess);
  }
}
