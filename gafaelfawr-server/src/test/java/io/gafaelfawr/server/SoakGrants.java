package io.gafaelfawr.server;

import static io.gafaelfawr.server.BenchWorkload.DECISION;
import static io.gafaelfawr.testing.SiteFixture.API;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.secret.Secret;
import io.gafaelfawr.server.SoakRequests.Failed;
import io.gafaelfawr.testing.Client;
import io.gafaelfawr.testing.Client.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** An application that keeps refreshing its users' grants, which are revoked now and then. */
final class SoakGrants {
  private static final int USERS = 5;

  /** This shares no factor with the number of users, so each has a turn. */
  private static final int STEPS_PER_REVOCATION = 23;

  private static final String LOGIN = "/auth/openid/login";
  private static final String CALLBACK = "https://application.example/callback";
  private static final String VERIFIER = "v".repeat(43);
  private static final Pattern HIDDEN =
      Pattern.compile("<input type=\"hidden\" name=\"(\\w+)\" value=\"([^\"]*)\"");

  private final SoakRequests requests;
  private final String id;
  private final Client application;
  private final List<Client> browsers = new ArrayList<>();
  private final String[] refreshTokens = new String[USERS];
  private int steps;

  /** A public client has no secret, and each refresh replaces its refresh token. */
  SoakGrants(SoakRequests requests, boolean isPublic) throws Failed {
    this.requests = requests;
    id = isPublic ? "public" : "confidential";
    String fields =
        """
        {'id': '%s', 'public': %s, 'redirect_uris': ['%s'], 'scopes': ['read:all'],
         'grant_types': ['authorization_code', 'refresh_token']}
        """
            .formatted(id, isPublic, CALLBACK);
    JsonNode client =
        requests
            .expect(
                "registration",
                requests.admin,
                "POST",
                API + "/oidc-clients",
                fields,
                SoakRequests::isSuccess)
            .json();
    Client anonymous = posting(new Client(""));
    application =
        isPublic
            ? anonymous
            : anonymous.with("Authorization", Client.basic(id, client.get("secret").asText()));
    for (int i = 0; i < USERS; i++) {
      browsers.add(requests.logIn(id + i));
    }
  }

  /** Gets the next user a new access token, and uses it. One thread calls this. */
  void step() throws Failed {
    int user = ++steps % USERS;
    String refreshToken = refreshTokens[user];
    // After a failure the user starts afresh, so that it is counted once.
    refreshTokens[user] = null;
    JsonNode tokens =
        refreshToken == null ? authorize(browsers.get(user)) : refresh(refreshToken, 200);
    String latest = tokens.path("refresh_token").asText(refreshToken);
    String accessToken = tokens.get("access_token").asText();
    Client bearer = SoakRequests.stranger().bearer(accessToken);
    requests.passesEverywhere("access token", bearer, DECISION);
    if (steps % STEPS_PER_REVOCATION != 0) {
      refreshTokens[user] = latest;
      return;
    }
    String grant = API + "/users/" + id + user + "/tokens/" + TestSite.key(accessToken);
    requests.expect("revocation", requests.admin, "DELETE", grant, null, SoakRequests::isSuccess);
    SoakRequests.allowASecond();
    requests.refusedEverywhere("revoked grant", bearer, DECISION, 401);
    refresh(latest, 400);
  }

  private JsonNode authorize(Client browser) throws Failed {
    String query =
        Client.query(
            "client_id",
            id,
            "redirect_uri",
            CALLBACK,
            "response_type",
            "code",
            "scope",
            "openid read:all",
            "code_challenge",
            Secret.of(VERIFIER).digest(),
            "code_challenge_method",
            "S256");
    Reply reply =
        requests.expect(
            "consent", browser, "GET", LOGIN + "?" + query, null, status -> status < 400);
    if (reply.status() == 200) {
      var form = new StringBuilder("decision=allow");
      HIDDEN
          .matcher(reply.text())
          .results()
          .forEach(field -> form.append('&').append(Client.query(field.group(1), field.group(2))));
      reply =
          requests.expect(
              "consent",
              posting(browser),
              "POST",
              LOGIN,
              form.toString(),
              SoakRequests::isRedirect);
    }
    String code = reply.redirectQuery().get("code");
    return post(
        "code",
        200,
        "grant_type",
        "authorization_code",
        "code",
        code,
        "redirect_uri",
        CALLBACK,
        "code_verifier",
        VERIFIER);
  }

  private JsonNode refresh(String token, int expected) throws Failed {
    return post(id + " refresh", expected, "grant_type", "refresh_token", "refresh_token", token);
  }

  private JsonNode post(String kind, int expected, String... fields) throws Failed {
    String form = Client.query(fields) + "&client_id=" + id;
    return requests
        .expect(kind, application, "POST", "/auth/openid/token", form, status -> status == expected)
        .json();
  }

  private static Client posting(Client client) {
    return client.with("Content-Type", "application/x-www-form-urlencoded");
  }
}
