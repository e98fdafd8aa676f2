package io.gafaelfawr.client;

import static java.util.concurrent.CompletableFuture.failedFuture;
import static java.util.concurrent.TimeUnit.MILLISECONDS;

import com.fasterxml.jackson.databind.JsonNode;
import io.gafaelfawr.access.WebUrl;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.error.UnavailableException.Source;
import java.net.ProtocolException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeoutException;
import javax.net.ssl.SSLContext;

/** Puts questions to a gateway's API without blocking, each within limits of time and size. */
final class Api {
  private static final int MAX_REPLY = 1 << 20;
  private static final int MAX_LISTING = 64 << 20;
  private static final int MAX_WAITING = 512;

  private final HttpClient http;
  private final WebUrl root;
  private final Duration timeout;
  private final Semaphore room = new Semaphore(MAX_WAITING);

  Api(WebUrl url, Duration timeout, Optional<SSLContext> tls) {
    // A redirect would take the credential elsewhere, and not every proxy passes an upgrade to
    // HTTP/2.
    HttpClient.Builder builder =
        HttpClient.newBuilder()
            .followRedirects(HttpClient.Redirect.NEVER)
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(timeout);
    tls.ifPresent(builder::sslContext);
    this.http = builder.build();
    this.root = url.resolve("/auth/api/v1");
    this.timeout = timeout;
  }

  CompletableFuture<Reply> getAnonymously(String path) {
    return send(path, request(path), MAX_REPLY);
  }

  CompletableFuture<Reply> get(String path, Credential asker) {
    return send(path, request(path, asker), MAX_REPLY);
  }

  CompletableFuture<Reply> list(String path, Credential asker) {
    return send(path, request(path, asker), MAX_LISTING);
  }

  CompletableFuture<Reply> post(String path, Credential asker, JsonNode body) {
    return send(
        path,
        request(path, asker)
            .header("Content-Type", "application/json")
            .POST(HttpRequest.BodyPublishers.ofString(body.toString())),
        MAX_REPLY);
  }

  private HttpRequest.Builder request(String path, Credential asker) {
    return request(path).header(asker.header(), asker.value().reveal());
  }

  private HttpRequest.Builder request(String path) {
    return HttpRequest.newBuilder(URI.create(root + path))
        .headers("Accept", "application/json", "Cache-Control", "no-cache, no-store");
  }

  private CompletableFuture<Reply> send(String path, HttpRequest.Builder builder, int limit) {
    HttpRequest request = builder.build();
    if (!room.tryAcquire()) {
      return failedFuture(
          new UnavailableException(
              Source.OVERLOAD, "Too many requests are waiting for the gateway"));
    }
    CompletableFuture<HttpResponse<byte[]>> exchange =
        http.sendAsync(request, unused -> new BoundedBody(limit));
    // A request's own time limit would end with the headers, and leave the body with none.
    return exchange
        .copy()
        .orTimeout(timeout.toMillis(), MILLISECONDS)
        .handle(
            (response, failure) -> {
              room.release();
              if (response == null) {
                exchange.cancel(true);
                throw explain(failure);
              }
              return Reply.of(path, response.statusCode(), response.body());
            });
  }

  private UnavailableException explain(Throwable failure) {
    Throwable cause = unwrap(failure);
    if (cause instanceof UnavailableException known) {
      return known;
    }
    if (cause instanceof TimeoutException || cause instanceof HttpTimeoutException) {
      return Reply.unavailable(
          "at " + root + " did not answer within " + timeout.toMillis() + " ms");
    }
    // This one's message quotes what was received, which may be an echo of what was sent.
    return cause instanceof ProtocolException
        ? Reply.unavailable("at " + root + " did not answer in HTTP")
        : new UnavailableException(
            Source.PROVIDER, "The gateway at " + root + " cannot be reached", cause);
  }

  /** Waits for an answer, and throws its failure unwrapped. */
  static <T> T await(CompletableFuture<T> answer) {
    try {
      return answer.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw Reply.unavailable("had not answered when the thread was interrupted");
    } catch (ExecutionException e) {
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }

  private static Throwable unwrap(Throwable failure) {
    return failure instanceof CompletionException && failure.getCause() != null
        ? failure.getCause()
        : failure;
  }
}
