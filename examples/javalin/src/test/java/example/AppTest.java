package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import io.javalin.Javalin;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;

class AppTest {
  private final HttpClient browser = HttpClient.newHttpClient();
  private String cookie = "theme=dark";

  @Test
  void aUserPassesFromLoginUntilRevocation() throws Exception {
    int port;
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    String url = "http://127.0.0.1:" + port;
    Guard guard = App.guard(url);
    Javalin app = App.create(guard).start("127.0.0.1", port);
    try (Gafaelfawr gate = guard.gate()) {
      assertEquals("ok", get(url + "/health").body());
      assertEquals("/login", redirectOf(url + "/data"));

      get(guard.signInLink(Username.of("bob"), Scopes.of("user:token")).toString());
      assertEquals(403, get(url + "/data").statusCode());

      get(guard.signInLink(Username.of("ada"), Scopes.of("read:tap")).toString());
      assertEquals("Hello, ada", get(url + "/data").body());

      gate.tokens().revokeAll(Caller.internal(), Username.of("ada"));
      assertEquals("/login", redirectOf(url + "/data"));
    } finally {
      app.stop();
    }
  }

  private String redirectOf(String url) throws Exception {
    return URI.create(get(url).headers().firstValue("Location").orElseThrow()).getPath();
  }

  private HttpResponse<String> get(String url) throws Exception {
    var request =
        HttpRequest.newBuilder(URI.create(url))
            .headers("Cookie", cookie, "Accept", "text/html", "User-Agent", "Mozilla/5.0")
            .build();
    var response = browser.send(request, HttpResponse.BodyHandlers.ofString());
    response.headers().firstValue("Set-Cookie").ifPresent(set -> cookie = set.split(";", 2)[0]);
    return response;
  }
}
