package io.gafaelfawr.adapters.mail;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import javax.net.SocketFactory;

/**
 * One socket, which is closed when its time is up. The library's limits are for each read, so a
 * server that drips its replies would outlast them.
 */
final class Line extends SocketFactory implements AutoCloseable {
  private final Socket socket = new Socket(Proxy.NO_PROXY);
  private final CompletableFuture<Boolean> timedOut = new CompletableFuture<>();

  @SuppressWarnings("FutureReturnValueIgnored") // Hanging up cannot fail.
  Line(Duration limit) {
    timedOut.completeOnTimeout(true, limit.toMillis(), MILLISECONDS).thenRun(this::hangUp);
  }

  boolean hasTimedOut() {
    return timedOut.getNow(false);
  }

  private void hangUp() {
    try {
      socket.close();
    } catch (IOException ignored) {
      // Nothing more is sent or expected.
    }
  }

  @Override
  public void close() {
    timedOut.complete(false);
  }

  @Override
  public Socket createSocket() {
    return socket;
  }

  @Override
  public Socket createSocket(String host, int port) {
    throw onlyUnconnected();
  }

  @Override
  public Socket createSocket(String host, int port, InetAddress local, int localPort) {
    throw onlyUnconnected();
  }

  @Override
  public Socket createSocket(InetAddress host, int port) {
    throw onlyUnconnected();
  }

  @Override
  public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
    throw onlyUnconnected();
  }

  private static UnsupportedOperationException onlyUnconnected() {
    return new UnsupportedOperationException("The library connects the socket itself");
  }
}
