package io.gafaelfawr.adapters.github;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;

import com.google.common.base.Suppliers;
import io.gafaelfawr.error.UnavailableException;
import io.gafaelfawr.internal.Futures;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.kohsuke.github.connector.GitHubConnector;
import org.kohsuke.github.connector.GitHubConnectorRequest;
import org.kohsuke.github.connector.GitHubConnectorResponse;

/** Sends this adapter's requests, and github-api's, with a time limit that the library lacks. */
final class Transport implements GitHubConnector {
  private static final Duration TIMEOUT = Duration.ofSeconds(10);

  private final Supplier<HttpClient> client =
      Suppliers.memoize(
          () ->
              HttpClient.newBuilder()
                  .version(HttpClient.Version.HTTP_1_1)
                  .connectTimeout(Duration.ofSeconds(2))
                  .build());

  /** Fails unchecked, which github-api does not answer with retries and sleeps. */
  HttpResponse<byte[]> exchange(HttpRequest.Builder builder) {
    HttpRequest request = builder.build();
    CompletableFuture<HttpResponse<byte[]>> reply =
        client.get().sendAsync(request, HttpResponse.BodyHandlers.ofByteArray());
    try {
      return reply.orTimeout(TIMEOUT.toSeconds(), SECONDS).join();
    } catch (CompletionException e) {
      throw failure(
          "could not be reached at "
              + request.uri().getHost()
              + " ("
              + Futures.unwrap(e).getClass().getSimpleName()
              + ")");
    }
  }

  static UnavailableException failure(String what) {
    return new UnavailableException(UnavailableException.Source.PROVIDER, "GitHub " + what);
  }

  /** A secondary rate limit may be a 403 that says so only in its message. */
  private static boolean isRateLimit(HttpResponse<byte[]> reply) {
    return reply.statusCode() == 429
        || (reply.statusCode() == 403
            && (reply.headers().firstValue("Retry-After").isPresent()
                || reply.headers().allValues("X-RateLimit-Remaining").contains("0")
                || new String(reply.body(), UTF_8).contains("rate limit")));
  }

  @Override
  public GitHubConnectorResponse send(GitHubConnectorRequest request) {
    HttpRequest.Builder builder =
        HttpRequest.newBuilder(URI.create(request.url().toString())).timeout(TIMEOUT);
    request
        .allHeaders()
        .forEach(
            (name, values) -> {
              if (!name.equalsIgnoreCase("Accept-Encoding")) {
                values.forEach(value -> builder.header(name, value));
              }
            });
    HttpResponse<byte[]> reply = exchange(builder);
    // The library would sleep until a rate limit resets, with a person waiting.
    if (isRateLimit(reply)) {
      throw failure("is limiting the rate of this account's requests; try again later");
    }
    if (reply.statusCode() != 200) {
      throw failure("answered " + request.url().getPath() + " with status " + reply.statusCode());
    }
    return new GitHubConnectorResponse(request, reply.statusCode(), reply.headers().map()) {
      @Override
      public InputStream bodyStream() {
        return new ByteArrayInputStream(reply.body());
      }

      @Override
      public void close() {}
    };
  }
}
