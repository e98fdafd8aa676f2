package io.gafaelfawr.adapters.netty;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.testing.RawHttp;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class DecisionPortTest {
  @AutoClose private final Storage storage = Storage.inMemory();
  @AutoClose private final Gafaelfawr gate = Gafaelfawr.builder().storage(storage).build();

  @Test
  void closingFinishesARequestThatIsUnderWayAndDropsIdleConnections() throws IOException {
    DecisionPort port = DecisionPort.builder(Guard.of(gate)).start();
    try (var idle = new Socket(InetAddress.getLoopbackAddress(), port.port());
        var busy = new Socket(InetAddress.getLoopbackAddress(), port.port())) {
      // Its first reply shows that the port has also read the beginning of the second request.
      busy.getOutputStream()
          .write(
              "GET /health/live HTTP/1.1\r\nHost: a\r\n\r\nGET /ingress/anonymous HTTP/1.1\r\nHo"
                  .getBytes(UTF_8));
      assertThat(busy.getInputStream().read()).isEqualTo('H');
      CompletableFuture<?> closed = CompletableFuture.runAsync(port::close);
      assertThat(idle.getInputStream().read()).isEqualTo(-1);
      busy.getOutputStream().write("st: a\r\n\r\n".getBytes(UTF_8));
      assertThat(new String(busy.getInputStream().readAllBytes(), UTF_8))
          .contains("Connection: close")
          .endsWith("{\"status\":\"ok\"}");
      closed.join();
    }
  }

  @Test
  void aClientThatReadsNothingIsNoLongerReadAndHoldsUpNobody() throws IOException {
    try (DecisionPort port = DecisionPort.builder(Guard.of(gate)).start();
        var deaf =
            SocketChannel.open(
                new InetSocketAddress(InetAddress.getLoopbackAddress(), port.port()))) {
      deaf.configureBlocking(false);
      var request =
          ByteBuffer.wrap(
              ("GET /ingress/anonymous HTTP/1.1\r\nHost: a\r\nCookie: a="
                      + "x".repeat(4000)
                      + "\r\n\r\n")
                  .getBytes(UTF_8));
      await()
          .pollInterval(Duration.ofMillis(200))
          .until(
              () -> {
                long sent = 0;
                for (int size = 1; size > 0; sent += size) {
                  size = deaf.write(request.hasRemaining() ? request : request.rewind());
                }
                return sent == 0;
              });
      assertThat(RawHttp.get(port.port(), "/health/live")).isEqualTo(200);
    }
  }

  @Test
  void aPortThatIsTakenIsAnError() throws IOException {
    try (DecisionPort first = DecisionPort.builder(Guard.of(gate)).start()) {
      assertThatThrownBy(() -> DecisionPort.builder(Guard.of(gate)).port(first.port()).start())
          .isInstanceOf(IOException.class)
          .hasMessageContaining("in use");
    }
  }
}
