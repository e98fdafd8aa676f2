package io.gafaelfawr.server;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gafaelfawr.testing.Daemon;
import io.javalin.Javalin;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class CaddyIT extends ProxyContract {
  @Override
  void startProxy(TestSite site) throws IOException {
    deploy(site, "caddy");
    site.write("protect.caddy", generated(site, "caddy", "--scope read:all --service demo"));
    site.write("anonymous.caddy", generated(site, "caddy", "--anonymous"));
    startCaddy(site);
  }

  private void startCaddy(TestSite site) {
    site.own(
        new Daemon(
            proxyPort,
            folder.resolve("caddy.log"),
            Map.of("XDG_CONFIG_HOME", folder.toString(), "XDG_DATA_HOME", folder.toString()),
            "caddy",
            "run",
            "--config",
            folder.resolve("Caddyfile")));
  }

  @Test
  void aWebSocketIsGuardedEvenByARuleWithNoParameters() throws Exception {
    try (var site = new TestSite(folder, "").set("BASE_URL", base).start()) {
      Javalin echo =
          Javalin.create(
                  config ->
                      config.routes.ws(
                          "/ws",
                          socket ->
                              socket.onConnect(
                                  peer ->
                                      peer.send(
                                          peer.header("X-Auth-Request-User")
                                              + "/"
                                              + peer.header("X-Auth-Request-Token")))))
              .start("127.0.0.1", 0);
      site.own(echo::stop);
      deploy(site, "caddy");
      site.write(
          "Caddyfile",
          Files.readString(folder.resolve("Caddyfile"))
              .replace(":" + application.port, ":" + echo.port()));
      List.of("protect.caddy", "anonymous.caddy")
          .forEach(file -> site.write(file, generated(site, "caddy", "--satisfy all")));
      startCaddy(site);
      var greeting = new CompletableFuture<String>();
      Function<String, WebSocket> connect =
          token ->
              HttpClient.newHttpClient()
                  .newWebSocketBuilder()
                  .header("Authorization", "Bearer " + token)
                  .header("X-Auth-Request-User", "forged")
                  .buildAsync(
                      URI.create("ws://127.0.0.1:" + proxyPort + "/ws?notebook=true"),
                      new WebSocket.Listener() {
                        @Override
                        public CompletionStage<?> onText(
                            WebSocket socket, CharSequence text, boolean last) {
                          return completedFuture(greeting.complete(text.toString()));
                        }
                      })
                  .join();
      assertThatThrownBy(() -> connect.apply(TestSite.BOOTSTRAP))
          .hasCauseInstanceOf(WebSocketHandshakeException.class);
      WebSocket socket = connect.apply(site.token("bot-socket"));
      assertThat(greeting.get(20, SECONDS)).isEqualTo("bot-socket/");
      socket.abort();
    }
  }
}
