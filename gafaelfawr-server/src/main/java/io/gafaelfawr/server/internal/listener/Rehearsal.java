package io.gafaelfawr.server.internal.listener;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static java.util.stream.Collectors.joining;

import com.google.common.util.concurrent.MoreExecutors;
import io.gafaelfawr.Gafaelfawr;
import io.gafaelfawr.GafaelfawrBuilder;
import io.gafaelfawr.adapters.http.Guard;
import io.gafaelfawr.adapters.http.Header;
import io.gafaelfawr.adapters.http.WebRequest;
import io.gafaelfawr.adapters.storage.Storage;
import io.gafaelfawr.internal.Futures;
import io.gafaelfawr.server.internal.log.LogSink;
import io.gafaelfawr.site.internal.WiredSite;
import io.gafaelfawr.token.Grant;
import io.gafaelfawr.token.Token;
import io.gafaelfawr.token.TokenData;
import io.gafaelfawr.token.TokenType;
import io.gafaelfawr.user.Scopes;
import io.gafaelfawr.user.UserMetadata;
import io.gafaelfawr.user.Username;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Runs the code of a token's first decision a few hundred times, so that it is loaded and compiled
 * before a rolling update sends this replica its share of the traffic. It writes nothing. Redis and
 * the directory are only asked for names that they do not have, and decisions are made by a second
 * gateway in memory.
 */
public final class Rehearsal implements AutoCloseable {
  /** Well over the calls after which Java compiles a method. */
  private static final int ROUNDS = 260;

  private static final Logger log = LoggerFactory.getLogger(Rehearsal.class);
  private static final Username USER = Username.of("gafaelfawr-warm-up");
  private static final Scopes SCOPES = Scopes.of("read:all");

  private record Question(@Override List<Header> headers) implements WebRequest {
    @Override
    public String method() {
      return "GET";
    }

    @Override
    public String origin() {
      return "http://127.0.0.1";
    }

    @Override
    public String path() {
      return "/ingress/auth";
    }

    @Override
    public Optional<String> query() {
      return Optional.of("scope=read:all");
    }

    @Override
    public Optional<InetAddress> peer() {
      return Optional.of(InetAddress.getLoopbackAddress());
    }
  }

  private final WiredSite site;
  private final ExecutorService thread = Futures.boundedPool("rehearsal", 1, 2);
  private final Random random = new Random();
  private final CompletableFuture<Boolean> listening = new CompletableFuture<>();
  private volatile boolean held;

  public Rehearsal(WiredSite site) {
    this.site = site;
  }

  /** Runs the part that needs no port for this long, and then holds it until {@link #finish}. */
  public void begin(Duration patience) {
    attempt(this::decide).completeOnTimeout(false, patience.toMillis(), MILLISECONDS).join();
    held = true;
  }

  /** Goes on, in the background, with requests to the server's own port. */
  public void finish(InetSocketAddress own) {
    listening.complete(true);
    var unused = attempt(() -> ask(own));
  }

  private CompletableFuture<Boolean> attempt(Runnable part) {
    return Futures.submit(
            thread,
            () -> {
              part.run();
              return true;
            })
        .exceptionally(
            failure -> {
              // A service that is down is reported by the first real request.
              log.atDebug()
                  .addKeyValue("error", Futures.unwrap(failure).getMessage())
                  .log("Stopped warming up");
              return false;
            });
  }

  /** Real requests, which alone find anything in the cache, warm a server better. */
  private boolean goesOn(int round) {
    if (held) {
      listening.join();
    }
    return round < ROUNDS && !thread.isShutdown() && site.storage().cacheStats().hits() == 0;
  }

  private void decide() {
    var token =
        new TokenData(
            Token.random(random),
            USER,
            TokenType.SESSION,
            new Grant(SCOPES, Optional.of(Instant.now().plus(Duration.ofHours(1)))),
            Instant.now(),
            UserMetadata.NONE,
            Optional.empty(),
            Optional.empty(),
            Optional.empty());
    var question = new Question(headers(token.token()));
    GafaelfawrBuilder builder = Gafaelfawr.builder().scopes(SCOPES);
    site.directory().ifPresent(builder::directory);
    try (var storage = Storage.inMemory();
        var gate = builder.storage(storage).build();
        var sink = LogSink.discarding()) {
      Guard guard =
          Guard.builder(gate).observer(new DecisionLog(sink, new Metrics(site, sink))).build();
      storage.tokens().create(token);
      for (int round = 0; goesOn(round); round++) {
        Futures.await(site.gate().tokens().verify(Token.random(random)));
        // Asked first and apart, since the guard would report a failure as an error.
        gate.users().invalidate(USER);
        Futures.await(gate.users().membership(token));
        storage.tokens().update(token.key(), same -> same);
        Futures.await(guard.answerProxy(question).orElseThrow());
      }
    }
  }

  /** The anonymous route reads no store and logs nothing. */
  private void ask(InetSocketAddress own) {
    byte[] request =
        headers(Token.random(random)).stream()
            .map(header -> header.name() + ": " + header.value() + "\r\n")
            .collect(joining("", "GET /ingress/anonymous HTTP/1.1\r\n", "\r\n"))
            .getBytes(UTF_8);
    try (var socket = new Socket(Proxy.NO_PROXY)) {
      socket.connect(own, 1000);
      socket.setSoTimeout(1000);
      byte[] reply = new byte[4096];
      for (int round = 0; goesOn(round); round++) {
        socket.getOutputStream().write(request);
        if (socket.getInputStream().read(reply) < 0) {
          return;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static List<Header> headers(Token token) {
    return List.of(
        new Header("Host", "127.0.0.1"),
        new Header("Authorization", "Bearer " + token.reveal()),
        new Header("X-Original-URL", "https://example.org/"),
        new Header("X-Original-Method", "GET"),
        new Header("X-Forwarded-For", "192.0.2.1"));
  }

  @Override
  public void close() {
    thread.shutdown();
    listening.complete(false);
    MoreExecutors.shutdownAndAwaitTermination(thread, Duration.ofSeconds(1));
  }
}
