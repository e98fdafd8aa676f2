package example;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.gafaelfawr.client.GafaelfawrClient;
import io.gafaelfawr.token.Token;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Random;
import org.junit.jupiter.api.Test;

class WhoAmITest {
  private final Random random = new Random(1);
  private final Token ada = Token.random(random);

  @Test
  void aRefusalIsToldFromAnOutage() throws IOException {
    HttpServer gateway =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    gateway.createContext(
        "/auth/api/v1/token-info",
        call ->
            answer(
                call,
                """
        {"token": "%s", "username": "ada", "token_type": "user",
         "scopes": ["read:tap"], "created": 1800000000}
        """
                    .formatted(ada.key())));
    gateway.createContext(
        "/auth/api/v1/user-info",
        call ->
            answer(
                call,
                """
        {"username": "ada", "groups": [{"name": "astro", "id": 5000}]}
        """));
    gateway.start();
    var client = GafaelfawrClient.of("http://127.0.0.1:" + gateway.getAddress().getPort());
    try {
      assertEquals("ada is in [astro] and may read:tap", WhoAmI.describe(client, ada));
      assertEquals("Refused: INVALID_TOKEN", WhoAmI.describe(client, Token.random(random)));
    } finally {
      gateway.stop(0);
    }
    assertTrue(WhoAmI.describe(client, Token.random(random)).startsWith("Try again later."));
  }

  private void answer(HttpExchange call, String json) throws IOException {
    try (call) {
      if (("Bearer " + ada.reveal()).equals(call.getRequestHeaders().getFirst("Authorization"))) {
        call.sendResponseHeaders(200, 0);
        call.getResponseBody().write(json.getBytes(UTF_8));
      } else {
        call.sendResponseHeaders(401, -1);
      }
    }
  }
}
