package io.gafaelfawr.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.gafaelfawr.testing.Daemon;
import io.gafaelfawr.testing.RawHttp;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A server with a pod's memory, beside clients that never finish. */
class FloodIT {
  private static final String BEGUN = "GET /health/live HTTP/1.1\r\nHost: a\r\n";

  @Test
  void bothPortsOutliveUnfinishedHeaders(@TempDir Path folder) throws IOException {
    try (var site =
        new TestSite(folder, "").withDecisionPort().set("JAVA_OPTS", "-XX:MaxRAM=400m")) {
      site.own(
          new Daemon(
              site.port,
              folder.resolve("log"),
              site.environment,
              TestSite.ROOT.resolve("gafaelfawr"),
              "run",
              "--port",
              site.port,
              "--decision-port",
              site.decisionPort()));
      for (int port : List.of(site.port, site.decisionPort())) {
        // The first hides its many lines behind a request that is answered.
        for (String text :
            List.of(
                BEGUN + "\r\n" + BEGUN + "a:b\r\n".repeat(1600),
                BEGUN + "A: " + "x".repeat(60_000))) {
          var flood = new ArrayList<Socket>();
          for (int i = 0; i < 1000; i++) {
            flood.add(new Socket(InetAddress.getLoopbackAddress(), port));
            flood.get(i).getOutputStream().write(text.getBytes(ISO_8859_1));
          }
          assertThat(RawHttp.get(port, "/health/live")).isEqualTo(200);
          for (Socket socket : flood) {
            socket.close();
          }
        }
      }
      assertThat(site.client().get("/health").status()).isEqualTo(200);
    }
  }
}
