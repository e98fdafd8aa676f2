package io.gafaelfawr.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;

/** A small HTTP server that answers with a function. */
public final class Stub implements AutoCloseable {
  /** A request, with its headers under any case of their names. */
  public record Seen(String method, URI uri, com.sun.net.httpserver.Headers headers, String body) {
    public Map<String, String> query() {
      return Client.parameters(uri.getRawQuery());
    }

    public Map<String, String> form() {
      return Client.parameters(body);
    }
  }

  /** A reply, whose body is sent as JSON unless it is null. */
  public record Answer(int status, Object body, Map<String, String> headers) {
    public static Answer ok(Object body) {
      return new Answer(200, body, Map.of());
    }

    public static Answer status(int status) {
      return new Answer(status, null, Map.of());
    }
  }

  public final int port = Daemon.freePort();
  public final String url = "http://127.0.0.1:" + port;
  public final List<Seen> requests = new CopyOnWriteArrayList<>();
  private final HttpServer server;

  public Stub(Function<Seen, Answer> handler) {
    System.setProperty("sun.net.httpserver.nodelay", "true");
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext(
        "/",
        exchange -> {
          var seen =
              new Seen(
                  exchange.getRequestMethod(),
                  exchange.getRequestURI(),
                  exchange.getRequestHeaders(),
                  new String(exchange.getRequestBody().readAllBytes(), UTF_8));
          requests.add(seen);
          Answer answer = handler.apply(seen);
          exchange.getResponseHeaders().set("Content-Type", "application/json");
          answer.headers.forEach(exchange.getResponseHeaders()::set);
          byte[] body =
              answer.body == null ? new byte[0] : Client.JSON.writeValueAsBytes(answer.body);
          exchange.sendResponseHeaders(answer.status, body.length == 0 ? -1 : body.length);
          try (OutputStream out = exchange.getResponseBody()) {
            out.write(body);
          }
        });
    server.start();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
