package io.gafaelfawr.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.function.UnaryOperator;

/** Relays TCP connections to a loopback port, and cuts or stalls them on demand. */
public final class FaultyProxy implements AutoCloseable {
  /** What happens to traffic. */
  public enum Mode {
    PASS,
    /** Connections are closed, and new ones too. */
    CUT,
    /** Bytes are held back, and delivered late even if their sender has gone. */
    STALL
  }

  public final int port = Daemon.freePort();
  private final ServerSocket listener;
  private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
  private final Set<Socket> silenced = ConcurrentHashMap.newKeySet();
  private volatile Mode mode = Mode.PASS;

  private final UnaryOperator<String> replies;

  public FaultyProxy(int target) {
    this(target, UnaryOperator.identity());
  }

  /** Makes a proxy that also rewrites what the server sends. */
  public FaultyProxy(int target, UnaryOperator<String> replies) {
    this.replies = replies;
    try {
      listener = new ServerSocket(port, 100, InetAddress.getLoopbackAddress());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    background(
        () -> {
          while (true) {
            Socket client = listener.accept();
            background(() -> relay(client, target));
          }
        });
  }

  public synchronized void set(Mode mode) {
    this.mode = mode;
    if (mode == Mode.CUT) {
      sockets.forEach(this::discard);
    }
    notifyAll();
  }

  /** Makes today's connections swallow everything, as a firewall that forgot them would. */
  public void forgetConnections() {
    silenced.addAll(sockets);
  }

  private void relay(Socket client, int target) throws IOException, InterruptedException {
    try (client;
        var server = new Socket(InetAddress.getLoopbackAddress(), target)) {
      for (Socket socket : List.of(client, server)) {
        socket.setTcpNoDelay(true);
        sockets.add(socket);
      }
      background(() -> copy(server, client, replies));
      copy(client, server, UnaryOperator.identity());
    }
  }

  private void copy(Socket from, Socket to, UnaryOperator<String> rewrite)
      throws IOException, InterruptedException {
    try {
      byte[] buffer = new byte[16_384];
      for (int size; mode != Mode.CUT && (size = from.getInputStream().read(buffer)) >= 0; ) {
        waitOutStall();
        if (!silenced.contains(from)) {
          to.getOutputStream()
              .write(rewrite.apply(new String(buffer, 0, size, ISO_8859_1)).getBytes(ISO_8859_1));
        }
      }
      waitOutStall();
    } finally {
      discard(from);
      discard(to);
    }
  }

  private synchronized void waitOutStall() throws InterruptedException {
    while (mode == Mode.STALL) {
      wait();
    }
  }

  private void discard(Socket socket) {
    sockets.remove(socket);
    try {
      socket.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private interface Task {
    void run() throws IOException, InterruptedException;
  }

  private static void background(Task task) {
    // The future swallows the exception with which every closed connection ends.
    var thread =
        new Thread(
            new FutureTask<>(
                () -> {
                  task.run();
                  return true;
                }));
    thread.setDaemon(true);
    thread.start();
  }

  @Override
  public void close() throws IOException {
    set(Mode.CUT);
    listener.close();
  }
}
