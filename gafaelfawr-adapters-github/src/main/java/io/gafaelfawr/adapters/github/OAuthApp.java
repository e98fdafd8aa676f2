package io.gafaelfawr.adapters.github;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.secret.Secret;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;

/** The two calls that an OAuth app makes with its own secret, which github-api does not cover. */
final class OAuthApp {
  private static final ObjectMapper JSON = new ObjectMapper();

  private final Transport http;
  private final URI tokenUrl;
  private final URI grantUrl;
  private final String clientId;
  private final Secret clientSecret;

  OAuthApp(Transport http, WebUrl url, WebUrl apiUrl, String clientId, Secret clientSecret) {
    this.http = http;
    this.tokenUrl = URI.create(url.resolve("/login/oauth/access_token").toString());
    this.grantUrl =
        URI.create(apiUrl.resolve("/applications/" + encode(clientId) + "/grant").toString());
    this.clientId = clientId;
    this.clientSecret = clientSecret;
  }

  /** Returns the access token for a code. GitHub reports a refusal with status 200. */
  Secret redeem(Secret code) {
    String form =
        "client_id="
            + encode(clientId)
            + "&client_secret="
            + encode(clientSecret.reveal())
            + "&code="
            + encode(code.reveal());
    HttpResponse<byte[]> reply =
        http.exchange(
            HttpRequest.newBuilder(tokenUrl)
                .header("Accept", "application/json")
                .header("Content-Type", "application/x-www-form-urlencoded")
                .POST(HttpRequest.BodyPublishers.ofString(form)));
    JsonNode body;
    try {
      body = JSON.readTree(reply.body());
    } catch (IOException e) {
      body = JSON.missingNode();
    }
    if (reply.statusCode() != 200 || !body.path("access_token").isTextual()) {
      throw Transport.failure(
          "refused the login's code: " + body.path("error").asText("status " + reply.statusCode()));
    }
    return Secret.of(body.path("access_token").asText());
  }

  /** Deletes the user's grant to this app. One that is already gone is no failure. */
  void revoke(Secret accessToken) {
    String basic =
        Base64.getEncoder()
            .encodeToString((clientId + ":" + clientSecret.reveal()).getBytes(UTF_8));
    String body = JSON.createObjectNode().put("access_token", accessToken.reveal()).toString();
    int status =
        http.exchange(
                HttpRequest.newBuilder(grantUrl)
                    .header("Authorization", "Basic " + basic)
                    .header("Accept", "application/vnd.github+json")
                    .header("Content-Type", "application/json")
                    .method("DELETE", HttpRequest.BodyPublishers.ofString(body)))
            .statusCode();
    if (status != 204 && status != 404) {
      throw Transport.failure("answered the revocation of a grant with status " + status);
    }
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8);
  }
}
