package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.token.Caller;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.Username;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import org.junit.jupiter.api.Test;
import org.springframework.boot.SpringApplication;

class AppTest {
  @Test
  void aTokenWithTheScopePassesUntilItIsRevoked() throws Exception {
    try (var app = SpringApplication.run(App.class, "--server.port=0")) {
      var data =
          URI.create(
              "http://127.0.0.1:"
                  + app.getEnvironment().getProperty("local.server.port")
                  + "/data");
      var tokens = app.getBean(Gafaelfawr.class).tokens();
      Username bot = Username.of("bot-ingest");
      Token reader = tokens.createService(bot, Scopes.of("read:tap"));
      assertEquals("Hello, bot-ingest", get(data, reader).body());
      assertEquals(403, get(data, tokens.createService(bot, Scopes.of("user:token"))).statusCode());
      assertEquals(403, get(data.resolve("/admin/report"), reader).statusCode());
      assertEquals(400, get(URI.create(data + "/../admin/report"), reader).statusCode());
      Token admin = tokens.createService(bot, Scopes.of("admin:token"));
      assertEquals("For administrators", get(data.resolve("/admin/report"), admin).body());

      tokens.revokeAll(Caller.internal(), bot);
      assertEquals(401, get(data, reader).statusCode());
      assertEquals("ok", get(data.resolve("/health"), reader).body());
    }
  }

  private static HttpResponse<String> get(URI uri, Token token) throws Exception {
    var request = HttpRequest.newBuilder(uri).header("Authorization", "Bearer " + token.reveal());
    return HttpClient.newHttpClient().send(request.build(), HttpResponse.BodyHandlers.ofString());
  }
}
