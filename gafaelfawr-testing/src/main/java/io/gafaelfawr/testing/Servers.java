package io.gafaelfawr.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import redis.embedded.RedisServer;

/** Real PostgreSQL and Redis servers, from Maven artifacts. */
public final class Servers {
  private static final AtomicInteger DATABASES = new AtomicInteger();
  private static EmbeddedPostgres postgres;

  private Servers() {}

  /** A database on the one PostgreSQL server that this JVM starts. */
  public record Postgres(int port, String name) {
    public String url() {
      return urlVia(port);
    }

    public String urlVia(int otherPort) {
      return "postgresql://postgres@127.0.0.1:" + otherPort + "/" + name;
    }

    /** Runs statements, and returns the first column of a query's rows. */
    public List<String> sql(String statements) {
      try (Connection connection =
              DriverManager.getConnection(
                  "jdbc:postgresql://127.0.0.1:" + port + "/" + name, "postgres", "");
          Statement statement = connection.createStatement()) {
        var values = new ArrayList<String>();
        for (boolean query = statement.execute(statements);
            query && statement.getResultSet().next(); ) {
          values.add(statement.getResultSet().getString(1));
        }
        return values;
      } catch (SQLException e) {
        throw new IllegalStateException(e);
      }
    }
  }

  /** Returns a new, empty database. */
  public static synchronized Postgres postgres() {
    try {
      postgres =
          postgres != null
              ? postgres
              : EmbeddedPostgres.builder()
                  .setPort(Daemon.freePort())
                  .setPGStartupWait(Duration.ofMinutes(1))
                  .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String name = "test" + DATABASES.incrementAndGet();
    new Postgres(postgres.getPort(), "postgres").sql("CREATE DATABASE " + name);
    return new Postgres(postgres.getPort(), name);
  }

  /** A Redis server of the test's own. */
  public static final class Redis implements AutoCloseable {
    public final int port = Daemon.freePort();
    private final RedisServer server;

    public Redis(String... settings) {
      try {
        var builder =
            RedisServer.newRedisServer().bind("127.0.0.1").port(port).setting("save \"\"");
        Arrays.stream(settings).forEach(builder::setting);
        server = builder.build();
        server.start();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    public String url() {
      return "redis://127.0.0.1:" + port + "/0";
    }

    /** Sends a command as another program would, and returns a reply of one value. */
    public String command(String line) {
      return redis(port, line);
    }

    @Override
    public void close() {
      try {
        server.stop();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Sends a command to any Redis, and returns a reply of one value. */
  public static String redis(int port, String line) {
    try (var socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      socket.getOutputStream().write((line + "\r\n").getBytes(UTF_8));
      var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      String first = in.readLine();
      return first.equals("$-1")
          ? null
          : first.startsWith("$") ? in.readLine() : first.substring(1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
