package io.gafaelfawr.junit;

import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.javalin.GafaelfawrPlugin;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.user.Scopes;
import io.javalin.Javalin;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.channels.ServerSocketChannel;
import java.time.Clock;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.ServerConnector;

/** The stores, the services and the server of one {@link TestGateway}. */
final class RunningGateway implements AutoCloseable {
  private static final String HOST = "127.0.0.1";

  /** Above the IDs that tests usually choose for themselves. */
  private static final long FIRST_ID = 900_000;

  private final Deque<AutoCloseable> opened = new ArrayDeque<>();
  private final Map<String, Long> ids = new HashMap<>();
  private final Clock clock;
  private final URI url;
  private final Logins logins;
  private final Guard guard;
  private final ServerSocketChannel socket;
  private boolean serving;

  /** Takes the port if it is free, and otherwise any. */
  RunningGateway(int port, Scopes scopes, Clock clock, Consumer<GafaelfawrBuilder> settings) {
    this.clock = clock;
    try {
      // The services must know their address before the server can be given them.
      socket = own(ServerSocketChannel.open());
      InetAddress host = InetAddress.getAllByName(HOST)[0];
      try {
        socket.bind(new InetSocketAddress(host, port));
      } catch (BindException e) {
        socket.bind(new InetSocketAddress(host, 0));
      }
      url = URI.create("http://" + HOST + ":" + socket.socket().getLocalPort());
      logins = new Logins(url);
      GafaelfawrBuilder builder =
          Gafaelfawr.builder()
              .storage(own(Storage.inMemory(clock)))
              .baseUrl(WebUrl.parse(url.toString()))
              .scopes(scopes)
              .provider(logins)
              .groupMapping(Logins.mapping(scopes));
      settings.accept(builder);
      guard = Guard.of(own(builder.build()));
    } catch (IOException e) {
      close();
      throw new UncheckedIOException("The test gateway cannot listen on " + HOST, e);
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  private <T extends AutoCloseable> T own(T resource) {
    opened.push(resource);
    return resource;
  }

  /** Starts the server, which a test that only wants a principal need not wait for. */
  synchronized RunningGateway serving() {
    if (!serving) {
      opened.push(serve(guard, socket)::stop);
      serving = true;
    }
    return this;
  }

  private static Javalin serve(Guard guard, ServerSocketChannel socket) {
    return Javalin.create(
            config -> {
              config.startup.showJavalinBanner = false;
              config.startup.showOldJavalinVersionWarning = false;
              config.registerPlugin(GafaelfawrPlugin.builder(guard).wholeServer(true).build());
              config.jetty.addConnector(
                  (server, http) -> {
                    var connector =
                        new ServerConnector(server, 1, 1, new HttpConnectionFactory(http));
                    connector.setHost(HOST);
                    try {
                      connector.open(socket);
                    } catch (IOException e) {
                      throw new UncheckedIOException(e);
                    }
                    return connector;
                  });
            })
        .start();
  }

  /** Returns the same UID or GID for a name each time. */
  synchronized long idOf(String name) {
    return ids.computeIfAbsent(name, unused -> FIRST_ID + ids.size());
  }

  Clock clock() {
    return clock;
  }

  URI url() {
    return url;
  }

  Logins logins() {
    return logins;
  }

  Guard guard() {
    return guard;
  }

  @Override
  @SuppressWarnings("try") // Each is closed after those that were opened later, even if they fail.
  public void close() {
    if (!opened.isEmpty()) {
      try (AutoCloseable unused = opened.removeLast()) {
        close();
      } catch (Exception e) {
        throw new IllegalStateException("The test gateway did not stop", e);
      }
    }
  }
}
